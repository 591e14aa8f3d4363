const ref = (name) => ({ $ref: `#/definitions/${name}` });

/** `regex` is kblint's own keyword. */
const optionsOf = ({ options = {} }) => ({
  type: 'object',
  additionalProperties: false,
  properties: Object.fromEntries(Object.entries(options).map(([key, { regex: _, ...schema }]) => [key, schema])),
});

const setting = (options) => ({
  anyOf: [ref('level'), { type: 'array', minItems: 1, maxItems: 2, items: [ref('level'), options] }],
});

/** An editor offers these, and takes any other string too. */
const offering = (names) => ({ anyOf: [{ enum: names }, { type: 'string' }] });

/** A code that several rules share, a tag and a plugin's rule get the general shape. */
function rulesSchema(rules) {
  const words = rules.flatMap((rule) =>
    [...new Set([rule.name, ...Object.values(rule.codes ?? {}), ...(rule.aliases ?? [])])].map((word) => [word, rule]),
  );
  const meansOne = ([word, rule]) => word === rule.name || words.filter(([other]) => other === word).length === 1;
  return {
    properties: Object.fromEntries(words.filter(meansOne).map(([word, rule]) => [word, ref(`rule-${rule.name}`)])),
    additionalProperties: setting({ type: 'object' }),
  };
}

/** The config's shape, with every built-in name and option filled in, for editors. */
export function configSchema(shape, { rules, formatters, presets, languages }) {
  const { properties } = shape;
  const preset = offering(Object.keys(presets));
  const layer = { flavor: ref('flavor'), rules: ref('rules'), formatters: ref('formatters') };
  const override = properties.overrides.items;
  const formatterSetting = (each) => ({ description: each.description, anyOf: [{ type: 'boolean' }, optionsOf(each)] });
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'kblint config',
    ...shape,
    properties: {
      ...properties,
      ...layer,
      extends: { description: properties.extends.description, anyOf: [preset, { type: 'array', items: preset }] },
      overrides: { ...properties.overrides, items: { ...override, properties: { ...override.properties, ...layer } } },
    },
    definitions: {
      level: { enum: ['off', 'warn', 'error'] },
      flavor: {
        ...properties.flavor,
        ...offering([...new Set(languages.flatMap(({ hosts = [] }) => hosts.map(({ name }) => name)))]),
      },
      rules: { ...properties.rules, ...rulesSchema(rules) },
      formatters: {
        ...properties.formatters,
        properties: Object.fromEntries(formatters.map((each) => [each.name, formatterSetting(each)])),
      },
      ...Object.fromEntries(
        rules.map((rule) => [`rule-${rule.name}`, { description: rule.description, ...setting(optionsOf(rule)) }]),
      ),
    },
  };
}
