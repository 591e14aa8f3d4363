import type { Config } from '@kblint/core';

/** For a vault, also one whose `.obsidian` folder is not checked in. */
export default {
  extends: ['recommended'],
  flavor: 'obsidian',
  // The plugin writes these, and reads them back line by line.
  ignore: ['*.excalidraw.md'],
} satisfies Config;
