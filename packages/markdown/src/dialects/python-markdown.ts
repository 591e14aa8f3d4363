import { maskSpacedDestinations } from '../host-syntax/spaced-destinations.ts';
import type { Dialect } from './dialect.ts';

export const pythonMarkdown: Dialect = {
  mask: maskSpacedDestinations,
  lastDefinitionWins: true,
  forgiving: true,
  listIndent: 4,
};
