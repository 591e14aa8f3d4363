import {
  isUnchecked,
  type Link,
  type LinkForm,
  type Resolution,
  type Workspace,
  type WorkspaceSubject,
  words,
} from '@kblint/core';

// Which links the link rules judge, and how many they could not.

export const IGNORE_OPTION = {
  ignore: words([], 'Globs of destinations, as written, to take on trust'),
} as const;

type Destination = Pick<Link, 'path' | 'fragment'>;

export const destinationOf = ({ path, fragment }: Destination): string => (fragment ? `${path}#${fragment}` : path);

const WILDCARDS: Readonly<Record<string, string>> = {
  '**/': '(?:.*/)?',
  '/**': '(?:/.*)?',
  '**': '.*',
  '*': '[^/]*',
  '?': '[^/]',
};

/** A destination is no file path: `**` takes `..` too, and a glob without `#` fits a link with any fragment. */
export function trusting(globs: readonly string[]): (link: Destination) => boolean {
  if (globs.length === 0) return () => false;
  const sources = globs.map((glob) =>
    glob.replace(/^\*\*\/|\/\*\*$|\*\*|[^\w/]/g, (part) => WILDCARDS[part] ?? `\\${part}`),
  );
  const pattern = new RegExp(`^(?:${sources.join('|')})$`);
  return (link) =>
    [link.path, link.path.replaceAll(' ', '%20'), destinationOf(link)].some(
      (each) => each !== '' && pattern.test(each),
    );
}

/** Why a link was not judged, if it was not. */
export function whyUnchecked(resolution: Resolution): string | undefined {
  if (isUnchecked(resolution)) return resolution.reason ?? 'only a build could tell';
  return resolution.status === 'found' ? resolution.unchecked : undefined;
}

export interface LinkTally {
  checked: number;
  unchecked: number;
  /** For each unchecked link that is of a form. */
  forms: (LinkForm & { reason: string })[];
  /** What was inferred to judge the links. */
  notes: string[];
}

/** `undefined` if no link rule is on. Call it inside `workspace.settle`. */
export function tallyLinks({ file, rules }: WorkspaceSubject, workspace: Workspace): LinkTally | undefined {
  const active = rules.filter(({ rule }) => rule.name === 'broken-link' || rule.name === 'broken-anchor');
  if (active.length === 0) return undefined;
  const isTrusted = trusting(active.flatMap(({ options }) => options.ignore as string[]));
  const tally: LinkTally = { checked: 0, unchecked: 0, forms: [], notes: [] };
  for (const link of file.facts.links) {
    if (link.optional) continue;
    const resolution = workspace.resolve(link, file);
    const reason = whyUnchecked(resolution);
    const isSettled = isTrusted(link);
    if (reason || (isSettled && resolution.status !== 'found')) tally.unchecked++;
    else tally.checked++;
    if (isUnchecked(resolution) && resolution.form && reason && !isSettled)
      tally.forms.push({ ...resolution.form, reason });
    if (resolution.status === 'found' && resolution.note && !tally.notes.includes(resolution.note))
      tally.notes.push(resolution.note);
  }
  return tally;
}
