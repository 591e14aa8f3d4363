import type { Feature } from '../editor.ts';
import { codeActions } from './code-actions.ts';
import { completion } from './completion.ts';
import { definition } from './definition.ts';
import { documentSymbols } from './document-symbols.ts';
import { folding } from './folding.ts';
import { formatting } from './formatting.ts';
import { hover } from './hover.ts';
import { inlayHints } from './inlay-hints.ts';
import { references } from './references.ts';
import { rename } from './rename.ts';
import { workspaceSymbols } from './workspace-symbols.ts';

export const FEATURES: readonly Feature[] = [
  formatting,
  codeActions,
  definition,
  references,
  documentSymbols,
  workspaceSymbols,
  hover,
  folding,
  inlayHints,
  completion,
  rename,
];
