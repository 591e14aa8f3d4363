import { STATUS_CODES } from 'node:http';
import { quote, type WebProblem } from '@kblint/core';
import type { DeadUrlOptions } from '@kblint/rules';
import { type Answer, hasSecret, isSuccess, type Response, withoutSecrets } from '@kblint/web';
import type { Use } from './gather.ts';

/** With neither, the link is good. */
export interface Verdict {
  finding?: WebProblem;
  /** Why it could not be judged. */
  unchecked?: string;
}

export const shown = (url: string): string => quote(withoutSecrets(url), 200);

function isAmong(classes: DeadUrlOptions['dead'], answer: Answer): boolean {
  const names = 'fault' in answer ? [answer.fault] : [`${answer.status}`, `${Math.floor(answer.status / 100)}xx`];
  return classes.some((each) => names.includes(String(each)));
}

const describe = (answer: Answer) =>
  'fault' in answer
    ? answer.reason
    : `the server answered ${answer.status} ${STATUS_CODES[answer.status] ?? ''}`.trim();

function judgePage({ written, url }: Use, answer: Response, options: DeadUrlOptions): Verdict {
  const lacksFragment = options.fragments && answer.missing?.includes(url.hash.slice(1));
  if (lacksFragment && !answer.isCutShort) {
    const message = `The page of ${shown(written)} has no such id in its HTML; correct the fragment, or leave it out`;
    return { finding: { message, minor: true } };
  }
  const unchecked = lacksFragment ? 'the page is there, but could not be read to its end for the fragment' : undefined;
  if (!options.redirects || !answer.movedTo) return { unchecked };
  // As in a browser, a fragment that the redirect gives wins.
  const target = answer.movedTo.includes('#') ? answer.movedTo : answer.movedTo + url.hash;
  const message = `${shown(written)} has moved for good to ${shown(target)}; link to that`;
  // A fix would write a secret into the document, or print one in its patch.
  const movedTo = hasSecret(target) || hasSecret(written) ? undefined : target;
  return { finding: { message, minor: true, movedTo }, unchecked };
}

/** `namesResolve` tells a host that is gone from a network that finds none. */
export function judgeAnswer(use: Use, answer: Answer, options: DeadUrlOptions, namesResolve: boolean): Verdict {
  const isAlive = isAmong(options.alive, answer);
  if (!isAlive && 'fault' in answer && answer.fault === 'no-host' && !namesResolve)
    return { unchecked: 'its host was not found, but nor was any other' };
  if (!isAlive && isAmong(options.dead, answer))
    return { finding: { message: `${shown(use.written)} is dead: ${describe(answer)}; update or remove the link` } };
  if (isSuccess(answer)) return judgePage(use, answer, options);
  return isAlive ? {} : { unchecked: describe(answer) };
}
