import type { Diagnostic } from '@kblint/core';

export interface Summary {
  files: number;
  errors: number;
  warnings: number;
  fixed: number;
}

export function summarise(files: readonly { diagnostics: Diagnostic[] }[], checked: number, fixed: number): Summary {
  const summary = { files: checked, errors: 0, warnings: 0, fixed };
  for (const { diagnostics } of files) {
    for (const { severity } of diagnostics) {
      if (severity === 'error') summary.errors++;
      else summary.warnings++;
    }
  }
  return summary;
}
