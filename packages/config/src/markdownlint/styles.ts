import type { Settings } from './settings.ts';

const without = (...names: string[]): Settings => Object.fromEntries(names.map((name) => [name, false]));
const codes = (...numbers: number[]) => numbers.map((number) => `MD${String(number).padStart(3, '0')}`);

const STYLES: Record<string, Settings> = {
  all: { default: true },
  cirosantilli: {
    default: true,
    MD003: { style: 'atx' },
    MD004: { style: 'dash' },
    MD007: { indent: 4 },
    MD030: { ul_multi: 3, ol_multi: 2 },
    MD033: false,
    MD035: { style: '---' },
  },
  prettier: without(...codes(3, 5, 7, 9, 10, 12, 13, 18, 19, 20, 21, 22, 23, 27, 28, 29, 30, 31, 32, 35, 48, 49, 50)),
  relaxed: { default: true, ...without('whitespace', 'line_length', ...codes(7, 33, 34, 40, 41)) },
};

/** What one of the styles in markdownlint's package says, for a project that has uninstalled it. */
export function packagedStyle(specifier: string): Settings | undefined {
  const name = /(?:^|node_modules\/)markdownlint\/style\/(\w+)(?:\.json)?$/.exec(specifier)?.[1];
  return name && Object.hasOwn(STYLES, name) ? STYLES[name] : undefined;
}
