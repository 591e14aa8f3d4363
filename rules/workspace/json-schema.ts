import {
  isRecord,
  lazyImport,
  messageOf,
  nearest,
  parseData,
  paths,
  percentDecode,
  quote,
  UserError,
  type Workspace,
} from '@kblint/core';
import type { Ajv, ErrorObject, ValidateFunction } from 'ajv';
import { pointerStep } from './key-places.ts';

const DRAFTS = [
  { name: /2020-12/, load: lazyImport<{ default: typeof Ajv }>('ajv/dist/2020.js') },
  { name: /2019-09/, load: lazyImport<{ default: typeof Ajv }>('ajv/dist/2019.js') },
];
const draft7 = lazyImport<{ default: typeof Ajv }>('ajv');
const formats = lazyImport<{ default: (ajv: Ajv) => void }>('ajv-formats');

function readSchema(workspace: Workspace, path: string): Record<string, unknown> {
  const text = workspace.readText(path);
  if (text === undefined) throw new Error(`cannot read ${path}`);
  const schema = parseData(/\.ya?ml$/i.test(path) ? 'yaml' : 'json', text);
  if (!isRecord(schema)) throw new Error(`${path} holds no schema object`);
  return schema;
}

/** Compiles a schema, or the file that `source` names, with the files beside it that it refers to. */
export function compileSchema(workspace: Workspace, base: string, source: unknown): ValidateFunction {
  try {
    const path = typeof source === 'string' ? paths.join(base, source) : undefined;
    const { $schema, $id, ...schema } = path ? readSchema(workspace, path) : (source as Record<string, unknown>);
    const Draft = (DRAFTS.find(({ name }) => name.test(String($schema)))?.load ?? draft7)().default;
    const ajv = new Draft({
      strict: false,
      allErrors: true,
      verbose: true,
      logger: false,
      ownProperties: true,
      addUsedSchema: false,
    });
    formats().default(ajv);
    const own = { ...schema, $id: `file:/${encodeURI(paths.relative('/', path ?? paths.join(base, 'config')))}` };
    for (const loaded = new Set<string>(); ; ) {
      try {
        return ajv.compile({ ...own });
      } catch (error) {
        const { missingSchema = '' } = error as { missingSchema?: string };
        if (!missingSchema.startsWith('file:') || loaded.has(missingSchema)) throw error;
        loaded.add(missingSchema);
        const other = readSchema(
          workspace,
          percentDecode(missingSchema)
            .replace(/^file:\/*(?:(?=[A-Za-z]:)|(?=\/))/, '')
            .replace(/^\/+/, '/'),
        );
        ajv.addSchema({ ...other, $schema: undefined, $id: missingSchema });
      }
    }
  } catch (error) {
    const name = typeof source === 'string' ? source : 'in the config';
    throw new UserError(
      `frontmatter-schema: the schema ${name} cannot be used: ${messageOf(error)}. Mend the schema, or its path from the config's folder.`,
    );
  }
}

const show = (value: unknown) =>
  typeof value === 'string' ? quote(value) : (JSON.stringify(value)?.slice(0, 60) ?? '');

/** What is wrong, and a pointer to the key at which to say it. */
export function describeError({
  keyword,
  instancePath,
  params,
  message,
  data,
  parentSchema,
}: ErrorObject): [string, string] {
  const name = instancePath.slice(1).replaceAll('/', '.').replaceAll('~1', '/').replaceAll('~0', '~');
  const subject = name ? `Key ${quote(name)}` : 'The front matter';
  if (keyword === 'required')
    return [instancePath, `${subject} lacks the required key ${quote(params.missingProperty)}`];
  const extra: string | undefined = params.additionalProperty ?? params.unevaluatedProperty;
  if (extra !== undefined) {
    const likely = nearest(extra, Object.keys(parentSchema?.properties ?? {}));
    return [
      instancePath + pointerStep(extra),
      `Key ${quote(extra)} is not in the schema${likely ? `; did you mean ${quote(likely)}?` : ''}`,
    ];
  }
  const allowed: unknown[] | undefined = keyword === 'const' ? [params.allowedValue] : params.allowedValues;
  const expected = allowed ? `expected ${allowed.map(show).join(' or ')}` : `it ${message}`;
  return [instancePath, `${subject} is ${show(data)}; ${expected}`];
}

/** Leaves out why each alternative failed, since the choice as a whole is reported. */
export function mainErrors(errors: readonly ErrorObject[]): ErrorObject[] {
  const main: ErrorObject[] = [];
  for (const error of errors) {
    const { keyword, instancePath, schemaPath } = error;
    const isAlternative = (other?: ErrorObject) =>
      other?.schemaPath.startsWith(`${schemaPath}/`) ||
      (other?.schemaPath.includes('def') && other.instancePath === instancePath);
    if (keyword === 'anyOf' || keyword === 'oneOf') while (isAlternative(main.at(-1))) main.pop();
    if (keyword !== 'if') main.push(error);
  }
  return main;
}
