import { isTerminal } from './output.ts';

export const COLOR_MODES = ['always', 'never', 'auto'];

/** A flag wins over FORCE_COLOR, and that over NO_COLOR, as in Node itself. A file has no descriptor. */
export function useColor(flags: { color?: string; 'no-color'?: boolean }, descriptor?: 1 | 2): boolean {
  const mode = flags['no-color'] ? 'never' : flags.color === '' ? 'always' : (flags.color ?? 'auto');
  if (mode !== 'auto' || !descriptor) return mode === 'always';
  const { FORCE_COLOR, NO_COLOR, TERM } = process.env;
  if (FORCE_COLOR) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return !NO_COLOR && TERM !== 'dumb' && isTerminal(descriptor);
}

/** In columns, if the descriptor is a terminal. */
export function terminalWidth(descriptor: 1 | 2): number | undefined {
  return isTerminal(descriptor) ? (descriptor === 1 ? process.stdout : process.stderr).columns || 80 : undefined;
}

const STYLES = { bold: [1, 22], dim: [2, 22], red: [31, 39], green: [32, 39], yellow: [33, 39], cyan: [36, 39] };

export const paint = (color: boolean, style: keyof typeof STYLES, text: string): string =>
  color ? `\x1b[${STYLES[style][0]}m${text}\x1b[${STYLES[style][1]}m` : text;
