import type { SyntaxExtension } from '@kblint/core';
import type { MarkdownLinkSyntax } from '@kblint/markdown';
import type * as Described from '../description.ts';

/** A link's syntax is one that Markdown makes, `nav` in a navigation file, or one that its host names. */
type Syntax<Own> = MarkdownLinkSyntax | 'nav' | Own;

export type Lookup<Own extends string = never> = Described.Lookup<Syntax<Own>>;
export type NavigationEntry<Own extends string = never> = Described.NavigationEntry<Syntax<Own>>;
export type NavigationFile<Own extends string = never> = Described.NavigationFile<Syntax<Own>>;
export type SiteDescription<Own extends string = never> = Described.SiteDescription<Syntax<Own>, SyntaxExtension>;
export type PageFolder = Described.PageFolder<SyntaxExtension>;

/** Types a host. One with link syntaxes of its own names them, as in `defineHost<'post_url'>(…)`. */
export const defineHost = <Own extends string = never>(
  host: Described.HostDefinition<Syntax<NoInfer<Own>>, SyntaxExtension>,
): Described.HostDefinition => host;

export type { Link, Slugs } from '@kblint/core';
export type { Setting } from '@kblint/data';
export type {
  Authoring,
  Gap,
  IdGap,
  Miss,
  Page,
  Redirect,
  Relocation,
  SiteFiles,
  SiteSource,
} from '../description.ts';
