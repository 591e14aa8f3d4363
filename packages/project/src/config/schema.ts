const strings = { type: 'array', items: { type: 'string', minLength: 1 } };
const oneOrMoreStrings = { ...strings, type: ['string', 'array'], minLength: 1 };

export const LEVELS = ['off', 'warn', 'error'] as const;

const layer = {
  flavor: {
    type: 'string',
    description: 'The host that the documents are written for. By default, found from marker files.',
  },
  rules: { type: 'object', description: 'A level, or a level and options, by rule name, code or tag.' },
  formatters: {
    type: 'object',
    description: 'true, false or options, by formatter name.',
    additionalProperties: { type: ['boolean', 'object'] },
  },
};

/** The shape of a config. Which rules and options exist depends on its plugins, and is checked once they are loaded. */
export const CONFIG_SCHEMA = {
  type: 'object',
  additionalProperties: false,
  properties: {
    $schema: { type: 'string' },
    version: { enum: [1], description: 'The version of the config format.' },
    extends: { ...oneOrMoreStrings, description: 'Presets, config files or packages. By default, "recommended".' },
    plugins: {
      type: 'array',
      items: { type: ['string', 'object'] },
      description: 'Files or packages that export a plugin.',
    },
    remarkPlugins: { type: 'array', description: 'remark plugins and presets, each a name or [name, options].' },
    ignore: { ...strings, description: 'Globs of files that are not checked.' },
    ...layer,
    overrides: {
      type: 'array',
      description: 'Settings for some files. Later ones win.',
      items: {
        type: 'object',
        additionalProperties: false,
        required: ['files'],
        properties: { files: oneOrMoreStrings, ...layer },
      },
    },
  },
};
