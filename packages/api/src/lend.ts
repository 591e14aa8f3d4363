import { lendModules } from '@kblint/config';

// Configs and plugins get the kblint that is running, which need not be installed where they lie.
lendModules(async () => ({
  kblint: await import('./exports.ts'),
  'kblint/host': await import('./host.ts'),
  'kblint/markdown': await import('./markdown.ts'),
}));
