import { definePlugin } from 'kblint';
import noPlaceholders from './no-placeholders.js';

export default definePlugin({
  name: '__NAME__',
  rules: [noPlaceholders],
  presets: {
    recommended: { rules: { '__NAME__/no-placeholders': 'warn' } },
  },
});
