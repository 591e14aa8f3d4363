import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { configSchema } from './config-schema.js';
import { REPORT_SCHEMA } from './report-schema.js';

const MARKER = '<!-- The rest is written by `npm run generate`. -->\n';

const code = (text) => `\`${text}\``;
const row = (cells) => `| ${cells.join(' | ')} |\n`.replaceAll('  ', ' ');
const prose = (text) => text.replace(/[\\|<>*_[\]`]/g, '\\$&');

/** The presets that turn a rule on themselves, and not through one that they extend. */
const presetsOf = ({ name }, presets) =>
  Object.keys(presets).filter((preset) => ![undefined, 'off'].includes([presets[preset].rules?.[name]].flat()[0]));

function rulesTable({ rules, presets }, pages) {
  const rows = rules
    .toSorted((a, b) => (a.name < b.name ? -1 : 1))
    .map((rule) => [
      `[${code(rule.name)}](../${pages.get(rule.name)})`,
      Object.values(rule.codes ?? {}).join(', '),
      rule.languages?.join(', ') ?? 'all',
      presetsOf(rule, presets).join(', '),
      rule.fix ?? '',
      prose(rule.description),
    ]);
  const header = ['Rule', 'Codes', 'Languages', 'Presets', 'Fix', 'Checks that'];
  return [header, header.map(() => '---'), ...rows].map(row).join('');
}

const json = (value) => `${JSON.stringify(value, undefined, 2)}\n`;

/** The checked-in files that follow from the source, by their path from the root. */
export function generatedFiles({ builtIn, CONFIG_SCHEMA }) {
  const root = new URL('..', import.meta.url);
  const names = readdirSync(new URL('rules', root), { recursive: true }).filter((name) => name.endsWith('.md'));
  const pages = new Map(names.map((name) => [basename(name, '.md'), `rules/${name.replaceAll('\\', '/')}`]));
  const [introduction] = readFileSync(new URL('docs/rules.md', root), 'utf8').split(MARKER);
  return {
    'schemas/config.json': json(configSchema(CONFIG_SCHEMA, builtIn)),
    'schemas/report.json': json(REPORT_SCHEMA),
    'docs/rules.md': `${introduction}${MARKER}\n${rulesTable(builtIn, pages)}`,
  };
}
