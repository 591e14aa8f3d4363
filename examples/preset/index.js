import { defineConfig } from 'kblint';

export default defineConfig({
  extends: ['recommended'],
  // Looked up from this file, so the projects that use the preset install nothing else.
  plugins: ['./house.js'],
  rules: {
    'house/short-headings': 'warn',
    'no-alt-text': 'error',
  },
  overrides: [{ files: ['CHANGELOG.md'], rules: { 'house/short-headings': 'off' } }],
});
