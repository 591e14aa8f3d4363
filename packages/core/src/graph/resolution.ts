import type { LinkForm, Resolution } from '../plugin/language.ts';

// The released type spells an unchecked link `unknown`. Other code goes through these helpers, and never says so.

type WithStatus<Status> = Extract<Resolution, { status: Status }>;

/** This stands for a link that cannot be judged, where there is no reason to give. */
export const UNCHECKED: Resolution = Object.freeze({ status: 'unknown' });

/** Says that a link cannot be judged. The reason is a clause in lower case. */
export const unchecked = (reason: string, form?: LinkForm): Resolution =>
  form ? { status: 'unknown', reason, form } : { status: 'unknown', reason };

/** Says that a link is sent on to a place that cannot be checked. */
export const redirected = (reason: string): Resolution => ({ status: 'unknown', reason, isRedirect: true });

/** Tells whether the link could not be judged. */
export const isUnchecked = (resolution: Resolution): resolution is WithStatus<'unknown'> =>
  resolution.status === 'unknown';

/** Tells whether the link's file or anchor is missing. */
export const isBroken = (resolution: Resolution): resolution is WithStatus<'missing-file' | 'missing-anchor'> =>
  resolution.status === 'missing-file' || resolution.status === 'missing-anchor';
