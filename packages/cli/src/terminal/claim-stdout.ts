import { Writable } from 'node:stream';

/** Returns the only way left to stdout, for a server's protocol. What a plugin logs goes to stderr from now on. */
export function claimStdout(): Writable {
  const { stdout, stderr } = process;
  const write = stdout.write.bind(stdout);
  stdout.write = stderr.write.bind(stderr);
  // A client that has gone away closes stdin too, which ends the server.
  for (const stream of [stdout, stderr]) stream.on('error', () => {});
  return new Writable({ write: (chunk, _, done) => void write(chunk, () => done()) });
}
