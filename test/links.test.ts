import { describe } from 'vitest';
import { testCases } from './support/cases.ts';

describe('cases', () => testCases('links', { parsers: ['native', 'remark'] }));
