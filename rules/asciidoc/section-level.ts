import { chaptersOf } from '@kblint/asciidoc';
import { defineRule } from '@kblint/core';

export default defineRule({
  name: 'section-level',
  languages: ['asciidoc'],
  kind: 'workspace',
  description: 'Sections are in sequence once includes and level offsets are applied',
  check({ workspace, files, report }) {
    for (const file of files) {
      const faults = chaptersOf(file, workspace).flatMap(({ levelFaults }) => levelFaults);
      const byHeading = new Map(faults.map(({ anchor, message }) => [anchor, message]));
      for (const [anchor, message] of byHeading) report(file.path, anchor, message);
    }
  },
});
