import { onTestFinished, vi } from 'vitest';
import { folder } from './index.ts';
import { Client } from './lsp-client.js';

/** A running server on a temporary folder that holds `files`. */
export async function editorOn(files, { args, ...initialization } = {}) {
  const client = new Client(folder(files), args);
  onTestFinished(() => client.stop());
  return client.initialize(initialization);
}

/** Retries an assertion about something that happens by itself. */
export const eventually = (assertion) => vi.waitFor(assertion, { timeout: 20_000, interval: 10 });

export const codes = (diagnostics) => diagnostics?.map(({ range, code }) => `${range.start.line + 1} ${code}`);
