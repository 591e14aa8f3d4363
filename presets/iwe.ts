import type { Config } from '@kblint/core';

/** As IWE's own formatting has it: a note starts at level 1, and a link shows the first heading of its target. */
export default {
  extends: ['recommended'],
  flavor: 'iwe',
  formatters: { 'heading-levels': { top: 1 }, 'link-titles': { scope: 'all', key: '' } },
} satisfies Config;
