/** An address to ask about. */
export interface Question {
  /** Without a fragment. */
  url: string;
  /** The places to look for, if it is a page of HTML. */
  fragments?: readonly string[];
  /** Whether loopback, private and link-local addresses may be contacted for it. */
  allowPrivate?: boolean;
}

export interface Limits {
  /** Requests under way, in all and to one host. */
  concurrency: number;
  perHost: number;
  /** For one request, and for all of them. */
  timeoutMs: number;
  totalMs: number;
  retries: number;
  /** The wait before the first retry. It doubles with each. */
  backoffMs: number;
  maxRetryAfterMs: number;
  maxRedirects: number;
  /** Of a page that is read for its fragments. */
  maxBytes: number;
}

/** Why there is no status. `private` was not contacted, and `unasked` was given up. */
export type FaultKind = 'no-host' | 'timeout' | 'reset' | 'refused' | 'tls' | 'private' | 'unasked' | 'other';

export interface Response {
  status: number;
  /** Where its permanent redirects lead. */
  movedTo?: string;
  /** The fragments that the page lacks, or may lack if it was not read to its end. */
  missing?: string[];
  isCutShort?: boolean;
}

export interface Failure {
  fault: FaultKind;
  /** A clause in lower case, which holds no secret. */
  reason: string;
}

export type Answer = Response | Failure;

export const isSuccess = (answer: Answer): answer is Response =>
  'status' in answer && answer.status >= 200 && answer.status < 300;

export const faultOf = (answer: Answer): FaultKind | undefined => ('fault' in answer ? answer.fault : undefined);
