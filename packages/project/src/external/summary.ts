import { appendTo, groupBy, type Summary, type UncheckedAddress, type WebSummary } from '@kblint/core';

/** How the requests of a run ended. */
export interface WebOutcome {
  isInterrupted: boolean;
  /** The reasons for unchecked links that one of the run's failures gives already. */
  explained: ReadonlySet<string>;
}

export function sumWebLinks(parts: readonly WebSummary[]): WebSummary {
  const sum = (key: 'checked' | 'unchecked' | 'skipped') => parts.reduce((total, part) => total + part[key], 0);
  const uncheckedLinks = parts.flatMap((part) => part.uncheckedLinks);
  return { checked: sum('checked'), unchecked: sum('unchecked'), skipped: sum('skipped'), uncheckedLinks };
}

function addressLines(links: readonly UncheckedAddress[]): string[] {
  const byUrl = groupBy(links, (link) => link.url);
  return Array.from(byUrl.values(), (all) => {
    const { url, path, line } = all[0] as UncheckedAddress;
    return `  ${url} (${path}:${line}${all.length > 1 ? ` and ${all.length - 1} more` : ''})`.replaceAll('\n', ' ');
  });
}

/** Each address that was not judged, once, under its reason, and then the counts. */
export function webNotices({ external }: Summary, outcome?: WebOutcome): string[] {
  if (!external) return [];
  const { checked, unchecked, skipped, uncheckedLinks } = external;
  const byReason = new Map<string, UncheckedAddress[]>();
  for (const link of uncheckedLinks) if (!outcome?.explained.has(link.reason)) appendTo(byReason, link.reason, link);
  return [
    ...Array.from(byReason, ([reason, links]) => [`Not checked, since ${reason}:`, ...addressLines(links)].join('\n')),
    `Web links: ${checked} checked, ${unchecked} unchecked, ${skipped} passed over.`,
  ];
}
