import type { Document, Range } from '@kblint/core';
import { type Mark, marksOf } from '../host-syntax/mask.ts';

/** The range is the value's, without its quotes. */
export interface Argument extends Range {
  /** Empty for one that is given by its place. */
  name: string;
  value: string;
  quoted: boolean;
}

/** A tag of any template language: `{% name a b=c %}`, `{{< name a >}}`, `{{ name(a) }}` or `{{ "a" | filter }}`. */
export interface Tag {
  mark: Mark;
  /** Empty if it starts with a string, closes another tag, or is escaped. */
  name: string;
  /** It writes a value, as `{{ … }}` does. */
  isOutput: boolean;
  arguments: Argument[];
}

const OPENING = /^\{(?:\{[<%]|[{%])[-+]?\s*([A-Za-z_][\w./-]*)?/;
const CLOSING = /\s*\/?-?(?:[>%]\}\}|[%}]\})/;
const ARGUMENT = /(?:([\w-]+)\s*=\s*)?(?:"([^"]*)"|'([^']*)'|`([^`]*)`|([^\s"'`=,()]+))/dg;

function readTag(mark: Mark, source: string): Tag | undefined {
  const opening = OPENING.exec(source);
  if (!opening) return undefined;
  const [{ length }, name = ''] = opening;
  const rest = source.slice(length);
  const found = Array.from(rest.slice(0, rest.search(CLOSING)).matchAll(ARGUMENT), (match): Argument => {
    const [from = 0, to = 0] = match.indices?.slice(2).find(Boolean) ?? [];
    const [start, end] = [mark.start + length + from, mark.start + length + to];
    return { start, end, name: match[1] ?? '', value: rest.slice(from, to), quoted: match[5] === undefined };
  });
  return { mark, name, isOutput: /^\{\{(?![<%])/.test(source), arguments: found };
}

/** A view: the template tags that the host acts on. */
export const tagsOf = (document: Document): Tag[] =>
  marksOf(document).flatMap((mark) =>
    mark.node?.type === 'raw' && mark.node.name === 'template' ? (readTag(mark, document.slice(mark)) ?? []) : [],
  );
