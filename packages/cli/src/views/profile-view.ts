import { describeProfile } from '@kblint/knowledge';
import type { MarkspecProject } from '@kblint/markspec';
import { section, type TraceView } from './trace-views.ts';

const KEY_HEADER = ['Of', 'Key', 'Takes', 'Count', 'Required'];

/** Describes the profile that a project has. */
export function profileView(project: MarkspecProject): TraceView {
  const json = describeProfile(project);
  const { chain, types, attributes, labels } = json;
  const rowsOf = (owner: string, keys: typeof attributes, required: readonly string[] = []) =>
    keys.map((key) => [
      owner,
      key.name,
      (key.targets ?? key.values ?? [key.type]).join(', '),
      key.cardinality,
      key.required || required.includes(key.name) ? 'yes' : 'no',
    ]);
  const ofAttributes = [
    ...rowsOf('every type', attributes),
    ...types.flatMap((each) => rowsOf(each.name, each.attributes, each.required)),
  ];
  const ofRelations = types.flatMap((each) => rowsOf(each.name, each.relations, each.required));
  const ofTypes = types.map((each) => [each.name, each.extends, each.pattern ?? '', each.description ?? '']);
  const typeHeader = ['Type', 'Extends', 'Pattern', 'Description'];
  return {
    json,
    rows: [typeHeader, ...ofTypes],
    markdown: [
      '# Profile\n',
      section(
        'Chain',
        ['ID', 'Version', 'Description'],
        chain.map(({ id, version, description = '' }) => [id, version, description]),
      ),
      section('Types', typeHeader, ofTypes),
      section('Attributes', KEY_HEADER, ofAttributes),
      section('Relations', KEY_HEADER, ofRelations),
      section(
        'Labels',
        ['Label'],
        labels.map((label) => [label]),
      ),
    ].join(''),
  };
}
