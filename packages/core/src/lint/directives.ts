import type { Document } from '../document/document.ts';
import type { Place } from '../document/source.ts';
import type { Comment } from '../plugin/language.ts';
import type { Registry } from '../plugin/registry.ts';

export type DirectiveAction =
  | `${'disable' | 'enable'}${'' | '-file'}`
  | 'disable-line'
  | 'disable-next-line'
  | 'capture'
  | 'restore'
  | 'configure-file';

/** A `kblint-…` comment. Plain data, so that workspace rules can honour it after the tree is gone. */
export interface Directive extends Place {
  action: DirectiveAction;
  /** What follows the action, as written. */
  argument: string;
  /** The rules and formatters that it names; absent when it means all. */
  names?: string[];
  /** The formatters among those. */
  formatters?: string[];
  /** One of its words, such as a tag, stands for several rules. */
  namesGroup?: boolean;
  /** The rules that it has silenced so far. */
  used: string[];
  /** It stands for a setting, and no comment says it in these words. */
  implied?: boolean;
}

const DIRECTIVE =
  /^\s*kblint-(disable-next-line|disable-line|disable-file|enable-file|configure-file|disable|enable|capture|restore)(?:\s|$)/i;

function commentsOf(document: Document): readonly Comment[] {
  return (
    document.language.comments?.(document) ??
    document.nodes('comment').map(({ start, end, value }) => ({ start, end, text: value }))
  );
}

function namesIn(argument: string, registry: Registry): Pick<Directive, 'names' | 'formatters' | 'namesGroup'> {
  // What follows " -- " is the author's reason.
  const words = argument.replace(/(?:^|\s)--(?:\s.*)?$/s, '').match(/[^\s,]+/g);
  if (!words) return {};
  const groups = words.map((word) => registry.findRules(word).map((rule) => rule.name));
  const formatters = words.filter((word) => registry.formatters.has(word));
  return { names: groups.flat().concat(formatters), formatters, namesGroup: groups.some(({ length }) => length > 1) };
}

export function readDirectives(document: Document, registry: Registry): Directive[] {
  const directives: Directive[] = [];
  for (const comment of commentsOf(document)) {
    const match = DIRECTIVE.exec(comment.text);
    if (!match) continue;
    const action = (match[1] as string).toLowerCase() as DirectiveAction;
    const argument = comment.text.slice(match[0].length).trim();
    const names = action === 'configure-file' ? {} : namesIn(argument, registry);
    // Whether it silences such a rule, only a request could tell.
    const used = names.names?.filter((name) => registry.rules.get(name)?.needsNetwork) ?? [];
    directives.push({ ...document.place(comment), action, argument, ...names, used });
  }
  return directives;
}
