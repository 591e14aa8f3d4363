import type { Link } from '@kblint/core';
import type { Setting } from '@kblint/data';
import type { Miss } from '../description.ts';
import { folderOf } from './names.ts';

/** Tells whether a link is a URL from the top of the site, as `/guide/` is, and a menu's URL with or without its slash. */
export const startsAtSiteRoot = ({ path, syntax }: Link): boolean => path.startsWith('/') || syntax === 'site-url';

/** Tells whether a missing file was expected in a folder that the sources lack, as those of generated pages are. */
export const isInNewFolder = ({ path, files }: Miss): boolean => !files.kind(folderOf(path));

/** Returns the base path that a config may give. Of `isPreview ? '/' : '/docs/'`, links must bear the longer one. */
export const baseIn = (setting: Setting | undefined): string | undefined =>
  setting?.possibleTexts.toSorted((a, b) => b.length - a.length)[0];

/** Tells whether a link reaches the browser as it is written, as that of `<a>` does, and not that of `<Link>`. */
export const isRawHtml = ({ syntax, routed }: Link): boolean => syntax === 'html' && !routed;
