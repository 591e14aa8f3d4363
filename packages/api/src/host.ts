// `import … from 'kblint/host'` gives the kit that the built-in hosts are made with.
// Every name in it is a promise to keep it working, so add with care.

export * from '@kblint/sites/kit';
