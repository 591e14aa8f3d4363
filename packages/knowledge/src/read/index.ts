import { appendTo, type Range, UserError } from '@kblint/core';
import type { Project } from '@kblint/project';
import { locate } from '../address.ts';
import { type Answer, contentHash, savedText } from '../documents.ts';
import { isChild, type Reference } from '../links.ts';
import type { Located } from '../located.ts';
import type { OptionValues } from '../options.ts';
import { type Position, positionOf } from '../sections.ts';
import { Reader } from './reader.ts';
import { squash } from './squash.ts';

export const READ_OPTIONS = {
  depth: { value: 'N', minimum: 0, help: 'Add this many levels of children: block references, embeds and includes' },
  context: { value: 'N', minimum: 0, help: 'Add this many levels of parents' },
  own: { help: 'Give a section without its subsections, or a document down to its first heading' },
  block: { help: 'Give the paragraph, item, row or other block on a line such as a.md#L5, and not its section' },
  links: { help: 'Add what the inline links lead to' },
  squash: { help: 'Give one document, with children in place of their references' },
} as const;

export interface ReadPart extends Position {
  address: string;
  path: string;
  title?: string;
  relation: 'requested' | 'child' | 'parent' | 'link';
  /** This address led to it. */
  via?: string;
  /** The hash is of the range as it is in the file, also when `content` is squashed. */
  hash: string;
  content: string;
}

/** Collects the parts of an answer. What lies inside an earlier part is not given again. */
class Parts {
  readonly all: ReadPart[] = [];
  readonly #ranges = new Map<string, Range[]>();
  readonly #addresses = new Set<string>();

  constructor(private readonly project: Project) {}

  /** Returns whether the place is new. */
  add(located: Located, relation: ReadPart['relation'], via?: string, content?: string): boolean {
    const { address, path, document, range, section } = located;
    const ranges = this.#ranges.get(path) ?? [];
    const isCovered = () =>
      relation !== 'requested' && ranges.some(({ start, end }) => start <= range.start && range.end <= end);
    if (this.#addresses.has(address) || isCovered()) return false;
    this.#addresses.add(address);
    appendTo(this.#ranges, path, range);
    this.all.push({
      address,
      path: this.project.relative(path),
      title: section?.title ?? document.facts.title,
      relation,
      via,
      ...positionOf(document, range),
      hash: contentHash(document, range),
      content: content ?? savedText(document, range),
    });
    return true;
  }

  /** Adds what `next` leads to, level by level. Returns the first level. */
  async spread(
    from: Located[],
    levels: number,
    relation: ReadPart['relation'],
    next: (from: Located) => Promise<Located[]>,
  ) {
    if (levels < 1 || from.length === 0) return [];
    const added: Located[] = [];
    for (const source of from) {
      for (const target of await next(source)) if (this.add(target, relation, source.address)) added.push(target);
    }
    await this.spread(added, levels - 1, relation, next);
    return added;
  }
}

async function targetsIn(reader: Reader, located: Located, isWanted: (reference: Reference) => boolean) {
  const targets: Located[] = [];
  for (const reference of (await reader.referencesIn(located)).filter(isWanted)) {
    const target = await reader.follow(reference);
    if (target) targets.push(target);
  }
  return targets;
}

/** Returns the exact source at each address, and then its children, parents and link targets. A miss is a failure. */
export async function read(
  project: Project,
  addresses: readonly string[],
  options: OptionValues<typeof READ_OPTIONS> = {},
): Promise<Answer & { parts: ReadPart[] }> {
  const { depth = 0, context = 0, links } = options;
  if (options.squash && (context > 0 || links)) {
    throw new UserError('A squashed document holds children only. Ask for parents and links without squashing.');
  }
  const reader = new Reader(project);
  const parts = new Parts(project);
  const requested: Located[] = [];
  for (const address of addresses) {
    try {
      requested.push(await locate(project, address, options));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      reader.failures.push(error.message);
    }
  }
  for (const located of requested) {
    const squashed = options.squash ? await squash(reader, located, options.depth) : undefined;
    parts.add(located, 'requested', undefined, squashed);
  }
  if (!options.squash) {
    const children = await parts.spread(requested, depth, 'child', (from) => targetsIn(reader, from, isChild));
    await parts.spread(requested, context, 'parent', (from) => reader.parentsOf(from));
    // A child's other parents often say what kind of thing it is.
    await parts.spread(children, Math.min(context, 1), 'parent', (from) => reader.parentsOf(from));
    await parts.spread(requested, links ? 1 : 0, 'link', (from) =>
      targetsIn(reader, from, ({ kind }) => kind === 'link'),
    );
  }
  return { parts: parts.all, failures: [...new Set(reader.failures)] };
}
