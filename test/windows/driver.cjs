// Runs on Windows: calls the function in a job's file, and writes what it returns beside it. Node under Wine cannot use
// the pipes of a Linux parent, so nothing goes through them.
const childProcess = require('node:child_process');
const fs = require('node:fs');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');

const CLI = join(__dirname, '../../dist/cli.js');
const job = process.argv[2];

function kblint(args, options) {
  const { status, stdout, stderr } = childProcess.spawnSync(process.execPath, [CLI, ...args], {
    encoding: 'utf8',
    ...options,
  });
  return { status, stdout, stderr };
}

/** Starts kblint. `until` waits for a text in what it prints from then on, and returns all of that. */
function start(args) {
  const child = childProcess.spawn(process.execPath, [CLI, ...args]);
  let output = '';
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (chunk) => {
      output += chunk;
    });
  process.on('exit', () => child.kill());
  async function until(text) {
    for (let tries = 0; tries < 1500 && !output.includes(text); tries++) await new Promise((go) => setTimeout(go, 20));
    const seen = output;
    output = '';
    return seen;
  }
  return { until, send: (text) => child.stdin.write(text) };
}

Promise.resolve()
  .then(() => require(job)({ kblint, start, fs, pathToFileURL }))
  .then(
    (value) => ({ value }),
    (error) => ({ error: error.stack }),
  )
  .then((result) => {
    fs.writeFileSync(`${job}.json`, JSON.stringify(result));
    process.exit();
  });
