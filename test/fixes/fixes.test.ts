import { testCases } from '../support/cases.ts';

testCases('fixes', { parsers: ['native', 'remark'] });
testCases('dialects', { parsers: ['native', 'remark'] });
