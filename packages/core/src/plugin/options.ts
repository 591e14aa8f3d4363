/** The JSON Schema of one option. */
export interface OptionSchema {
  readonly type?: string | readonly string[];
  readonly enum?: readonly unknown[];
  readonly items?: OptionSchema;
  readonly default?: unknown;
  readonly description?: string;
  readonly [keyword: string]: unknown;
}

export type OptionSchemas = Readonly<Record<string, OptionSchema>>;

type FromTypeName<Name, Schema> = Name extends 'string'
  ? string
  : Name extends 'integer' | 'number'
    ? number
    : Name extends 'boolean'
      ? boolean
      : Name extends 'null'
        ? null
        : Name extends 'array'
          ? readonly (Schema extends { items: infer Item } ? FromSchema<Item> : unknown)[]
          : Schema extends { properties: infer Properties }
            ? { readonly [Key in keyof Properties]?: FromSchema<Properties[Key]> }
            : Readonly<Record<string, unknown>>;

type FromSchema<Schema> = Schema extends { enum: readonly (infer Value)[] }
  ? Value
  : Schema extends { type: infer Type }
    ? FromTypeName<Type extends readonly (infer Name)[] ? Name : Type, Schema>
    : unknown;

/** The options that `create` receives. One with a default is always there. */
export type OptionsOf<Schemas> = {
  readonly [Key in keyof Schemas]:
    | FromSchema<Schemas[Key]>
    | (Schemas[Key] extends { default: unknown } ? never : undefined);
};

export type Options = Readonly<Record<string, unknown>>;

export function withDefaults(schemas: OptionSchemas | undefined, given: Options | undefined): Options {
  const options: Record<string, unknown> = {};
  for (const key in schemas) options[key] = given?.[key] ?? schemas[key]?.default;
  return options;
}

/** The schema of a whole options object. */
export const optionsSchema = (schemas: OptionSchemas | undefined): Record<string, unknown> => ({
  type: 'object',
  properties: schemas ?? {},
  additionalProperties: false,
});

function coerce(schema: OptionSchema, value: unknown): unknown {
  const types = [schema.type ?? []].flat();
  if (schema.enum) return schema.enum.includes(value) ? value : undefined;
  if (Array.isArray(value)) {
    if (!types.includes('array')) return undefined;
    return value.map((item) => coerce(schema.items ?? {}, item)).filter((item) => item !== undefined);
  }
  if (types.length === 0 || types.includes(typeof value)) return value;
  if (types.includes('integer') || types.includes('number')) {
    return Number.isNaN(Number(value)) || Number(value) < Number(schema.minimum) ? undefined : Number(value);
  }
  if (types.includes('boolean')) return Boolean(value);
  return types.includes('string') ? String(value || '') : undefined;
}

/** Reads options written for another tool, which took `"80"` for a number and ignored what it did not know. */
export function lenientOptions(schemas: OptionSchemas | undefined, given: Options): Options {
  const options: Record<string, unknown> = {};
  for (const [key, schema] of Object.entries(schemas ?? {})) {
    const value = given[key] === undefined ? undefined : coerce(schema, given[key]);
    if (value !== undefined) options[key] = value;
  }
  return options;
}

/** @internal Declares an option that is on or off. */
export const flag = (fallback: boolean, description: string) =>
  ({ type: 'boolean', default: fallback, description }) as const;

/** @internal Declares an option that is a whole number. */
export const count = (fallback: number, description: string, minimum = 0) =>
  ({ type: 'integer', minimum, default: fallback, description }) as const;

/** @internal Declares an option that is a list of strings. */
export const words = (fallback: readonly string[], description: string) =>
  ({ type: 'array', items: { type: 'string' }, default: fallback, description }) as const;

/** @internal Declares an option that is one of some values, by default the first. */
export const choice = <const Values extends readonly string[]>(values: Values, description: string) =>
  ({ enum: values, default: values[0] as Values[number], description }) as const;
