import { posix } from 'node:path';
import { readDirectives, readRst } from '@kblint/markdown';
import type { Page, SiteFiles } from '../description.ts';

export { docutilsId } from '@kblint/markdown';

type Name = { kind: 'label' | 'title' | 'term' | 'object'; name: string };

/** This takes the label from `(label)=`, `{#label}` and `$$ (label)`. */
const LABEL = /^[ \t>]*\((.+)\)=[ \t]*$|\{[^{}\n]*#([\w:.-]+)[^{}\n]*\}|\$\$ \((.+)\)/gm;
const HEADING = /^#{1,6} +(.+)|^(.+)\n[=-]{3,}$/gm;
/** A term stands on the line above its definition. */
const TERM = /^(\S.*)\n: /gm;

function readMyst(text: string): { names: Name[]; includes: string[] } {
  const { names, includes } = readDirectives(text);
  const found = (pattern: RegExp) => Array.from(text.matchAll(pattern), (match) => match.slice(1).find(Boolean) ?? '');
  const labels = found(LABEL).map((name): Name => ({ kind: 'label', name }));
  const titles = found(HEADING).map((name): Name => ({ kind: 'title', name: name.replace(/[`*]/g, '').trim() }));
  const terms = text.includes('.glossary') ? found(TERM).map((name): Name => ({ kind: 'term', name })) : [];
  return { includes, names: [...names, ...labels, ...titles, ...terms] };
}

function read({ path, text }: Page) {
  if (!path.endsWith('.ipynb')) return [/md$|\.myst$/.test(path) ? readMyst(text) : readRst(text)];
  // A notebook keeps each line as a string of JSON, and its cells may be in either language.
  const cells = text.replace(/^ *"|(?:\\n)?",?$/gm, '');
  return [readMyst(cells), readRst(cells)];
}

function namesWithIncludes(files: SiteFiles, start: string): Name[] {
  const parts = new Set([start]);
  const found: Name[][] = [];
  for (const part of parts) {
    for (const { names, includes } of read(files.page(part))) {
      found.push(names);
      for (const written of includes) {
        const path = posix.join(written.startsWith('/') ? '.' : posix.dirname(part), written);
        if (files.kind(path) === 'file') parts.add(path);
      }
    }
  }
  return found.flat();
}

/** Returns the labels, titles, terms and described objects of a Sphinx page, with those of the files that it includes. */
export const sphinxNames = ({ files, path }: Page): readonly Name[] => files.once(namesWithIncludes, path);
