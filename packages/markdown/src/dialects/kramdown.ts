import { maskAttributes } from '../extensions/attributes.ts';
import { maskSpacedDestinations } from '../host-syntax/spaced-destinations.ts';
import type { Dialect } from './dialect.ts';

export const kramdown: Dialect = {
  mask(mask) {
    maskAttributes(mask, 'anywhere');
    maskSpacedDestinations(mask);
  },
  lastDefinitionWins: true,
  forgiving: true,
};
