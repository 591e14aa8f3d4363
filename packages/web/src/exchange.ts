import type { Dispatcher } from 'undici';
import type { Failure, Limits } from './answer.ts';
import type { Connections } from './connections.ts';
import { failureOf, timedOut } from './faults.ts';
import { readHtml } from './page-ids.ts';

/** `READ` is a GET whose body is read, if that is HTML. */
export type Method = 'HEAD' | 'GET' | 'READ';

export interface Request {
  url: URL;
  method: Method;
  allowPrivate: boolean;
  cookie?: string;
}

export interface Reply {
  status: number;
  location?: string;
  retryAfterMs?: number;
  cookies?: string[];
  page?: { ids: Set<string>; refresh?: string; isCutShort: boolean };
}

/** Seconds, or a date. */
function waitIn(header = ''): number | undefined {
  const wait = /^\d+(?:\.\d+)?$/.test(header.trim()) ? 1000 * Number(header) : Date.parse(header) - Date.now();
  return Number.isNaN(wait) ? undefined : Math.max(0, wait);
}

/** A header is read byte by byte, but servers write UTF-8 into this one. */
const percentEncoded = (location?: string) =>
  location?.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);

async function readPage(body: AsyncIterable<Buffer>, contentType: string, maxBytes: number): Promise<Reply['page']> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of body) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > maxBytes) break;
  }
  return { ...readHtml(Buffer.concat(chunks).subarray(0, maxBytes), contentType), isCutShort: size > maxBytes };
}

async function replyOf(response: Dispatcher.ResponseData, method: Method, maxBytes: number): Promise<Reply> {
  const { statusCode: status, headers, body } = response;
  const header = (name: string) => [headers[name]].flat()[0];
  const reply: Reply = {
    status,
    location: percentEncoded(header('location')),
    cookies: [headers['set-cookie'] ?? []].flat(),
  };
  const contentType = header('content-type') ?? '';
  if (status >= 400) reply.retryAfterMs = waitIn(header('retry-after'));
  body.on('error', () => {});
  if (method === 'HEAD') body.resume();
  else if (method === 'GET' || status !== 200 || !/html/i.test(contentType)) body.destroy();
  else if ((header('content-encoding') ?? 'identity') === 'identity')
    reply.page = await readPage(body, contentType, maxBytes);
  else {
    body.destroy();
    reply.page = { ids: new Set(), isCutShort: true };
  }
  return reply;
}

/** One request, from the lookup to the last byte, within the time limit. It never rejects. */
export async function exchange(
  connections: Connections,
  { url, method, allowPrivate, cookie }: Request,
  { timeoutMs, maxBytes }: Limits,
): Promise<Reply | Failure> {
  const request = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  // undici heeds a signal only once it has a connection.
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => {
      reject(timedOut());
      request.abort();
    }, timeoutMs).unref();
  });
  try {
    const sent = connections.send(url, method === 'HEAD' ? 'HEAD' : 'GET', allowPrivate, request.signal, cookie);
    return await Promise.race([late, sent.then((response) => replyOf(response, method, maxBytes))]);
  } catch (error) {
    return failureOf(error);
  } finally {
    clearTimeout(timer);
  }
}
