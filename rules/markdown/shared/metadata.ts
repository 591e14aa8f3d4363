/** What every rule taken over from markdownlint declares. */
export const markdownlint = (code: string, ...tags: string[]) => ({
  codes: { markdown: code },
  tags,
  languages: ['markdown'],
});

export const flag = (fallback: boolean, description: string) =>
  ({ type: 'boolean', default: fallback, description }) as const;

export const count = (fallback: number, description: string, minimum = 0) =>
  ({ type: 'integer', minimum, default: fallback, description }) as const;

export const words = (fallback: readonly string[], description: string) =>
  ({ type: 'array', items: { type: 'string' }, default: fallback, description }) as const;

export const choice = <const Values extends readonly string[]>(values: Values, description: string) =>
  ({ enum: values, default: values[0] as Values[number], description }) as const;

/** kblint's own addition, which lets `recommended` use a rule without its false alarms. */
export const lenient = (description: string) => flag(false, description);
