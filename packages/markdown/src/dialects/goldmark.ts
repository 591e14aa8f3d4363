import { maskAttributes } from '../extensions/attributes.ts';
import type { Dialect } from './dialect.ts';

export const goldmark: Dialect = { mask: (mask) => maskAttributes(mask, 'line-end') };
