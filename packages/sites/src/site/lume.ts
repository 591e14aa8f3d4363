import type { Gap, Page } from '../description.ts';
import { scriptNames } from '../kit/index.ts';

// Lume is no host of its own, since a script sets up all of it. A described or inferred site follows these habits of it.

/** Lume runs a script such as `api.page.ts`, which may yield any number of pages. */
export const PAGE_SCRIPT = /\.page\.[jt]sx?$/;

/** This takes the URL from ``url: `/api/${name}/` ``. One that starts with a value could be any, and is left out. */
const GIVEN_URL = /\burl\s*[:=]\s*[`'"](\/[\w-][^`'"\n]*)/g;
const VALUE = /\$\{[^{}]*\}/g;

/** Returns the URLs that a script gives to its pages. A value at the end of one may hold several segments. */
export const urlsGivenBy = ({ text }: Page): string[] =>
  Array.from(text.matchAll(GIVEN_URL), ([, url = '']) =>
    url
      .replace(VALUE, '*')
      .replace(/\/\*$/, '/**')
      .replace(/\/index\.html$/, '/'),
  );

/** The plugin `og_images` writes a picture beside the `index.html` of a page. */
export const DRAWN_IMAGES: Gap = {
  reason: "Lume's plugin og_images may draw it",
  urls: /\/index\.png$/,
  when: ({ files }) =>
    scriptNames('_config').some(
      (name) => files.kind(name) && files.settings(name).imports.some((each) => each.endsWith('/og_images.ts')),
    ),
};
