// All that a built-in host imports, and so all that it has over one from a plugin: nothing.

import type { HostDefinition } from '../description.ts';

export type { Link, LinkTag, Slugs } from '@kblint/core';
export type { Setting } from '@kblint/data';
export { githubSlug } from '@kblint/markdown';
export type * from '../description.ts';

export const defineHost = (host: HostDefinition): HostDefinition => host;
