/** An option is declared once, as data. The command line makes a flag of it, and the MCP server an input. */
export interface Option {
  /** The help calls its value this. An option without one is a switch. */
  value?: string;
  /** Its value is a whole number, no less than this. */
  minimum?: number;
  multiple?: boolean;
  help: string;
}

type ValueOf<Each> = Each extends { choices: readonly (infer Choice)[] }
  ? Choice
  : Each extends { minimum: number }
    ? number
    : Each extends { value: string }
      ? string
      : boolean;

/** A command gets these values for the options that it declares. */
export type OptionValues<Own> = {
  -readonly [Name in keyof Own]?: Own[Name] extends { multiple: true } ? ValueOf<Own[Name]>[] : ValueOf<Own[Name]>;
};
