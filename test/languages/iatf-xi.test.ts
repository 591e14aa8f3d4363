import { describe } from 'vitest';
import { testCases } from '../support/cases.ts';

describe('IATF', () => testCases('iatf', { parsers: ['native', 'remark'] }));
describe('Xi', () => testCases('xi'));
