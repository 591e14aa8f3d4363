import { isRecord, pathMatcher, paths } from '@kblint/core';

/** What one `scan` of Antora's collector extension brings into a component. */
export interface CollectorScan {
  /** As written: from the top of the repository, or with `./` from the component. */
  dir: string;
  /** The folder that the files arrive in. */
  into: string;
  /** Takes a path from `dir`. */
  takes(relative: string): boolean;
  /** `into` or `files` says what it is for. */
  isSpecific: boolean;
  /** A command runs first, which may write to `dir`. */
  followsCommand: boolean;
}

const listOf = (value: unknown): unknown[] => [value ?? []].flat();

/** Reads the value of `ext.collector` in the `antora.yml` at `root`. */
export function collectorScans(collector: unknown, root: string): CollectorScan[] {
  let followsCommand = false;
  return listOf(collector)
    .filter(isRecord)
    .flatMap(({ run, scan }) => {
      followsCommand ||= listOf(run).length > 0;
      return listOf(scan).flatMap((entry) => {
        // `base` is the former name of `into`.
        const { dir, files, base, into = base } = isRecord(entry) ? entry : ({ dir: entry } as Record<string, unknown>);
        if (typeof dir !== 'string') return [];
        const globs = listOf(files).map((glob) => String(glob).replace(/^(!?)(?:\.?\/)?/, '$1/'));
        const isFiltered = globs.some((glob) => glob[0] !== '!');
        const folder = paths.join(root, typeof into === 'string' ? into : '.');
        return {
          dir,
          into: folder,
          takes: globs.length > 0 ? pathMatcher(isFiltered ? globs : ['**', ...globs]) : () => true,
          isSpecific: [paths.relative(root, folder), ...globs].some((each) => /\/(?:pages|images)(?:\/|$)/.test(each)),
          followsCommand,
        };
      });
    });
}
