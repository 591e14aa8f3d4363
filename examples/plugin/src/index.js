import { definePlugin } from 'kblint';
import gemtext from './gemtext.js';
import httpsLinks from './https-links.js';
import ruleLength from './rule-length.js';

export default definePlugin({
  name: 'example',
  rules: [httpsLinks],
  formatters: [ruleLength],
  languages: [gemtext],
  presets: {
    recommended: { rules: { 'example/https-links': 'warn' }, formatters: { 'example/rule-length': true } },
  },
});
