// Shipped as dist/load.js. Runs the bundle through V8's code cache, which spares a run most of its compiling.
// Node has this built in only from version 22.
const fs = require('node:fs');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { Script } = require('node:vm');

const filename = join(__dirname, 'bundle.js');
const build = fs.readFileSync(join(__dirname, 'build-id'), 'latin1');
const cachePath = join(__dirname, `${build}-${process.version}-${process.arch}.code-cache`);

/** V8 trusts a cache, and crashes on a damaged one. The file holds it twice: comparing is quicker than a checksum. */
function readCache() {
  try {
    const bytes = fs.readFileSync(cachePath);
    const first = bytes.subarray(0, bytes.length >> 1);
    return first.length > 0 && first.equals(bytes.subarray(first.length)) ? first : undefined;
  } catch {
    return undefined;
  }
}

const cachedData = readCache();
const script = new Script(fs.readFileSync(filename, 'latin1'), { filename, cachedData });
const bundle = {};
script.runInThisContext()(bundle, require, pathToFileURL(filename).href, (specifier) => import(specifier));

/** Call it after a run, so that the functions which that run compiled are in the cache. */
function saveCodeCache() {
  // A cache holds only under the flags that it was made with.
  const hasFlags = process.execArgv.length > 0 || process.env.NODE_OPTIONS;
  if (cachedData && (hasFlags || !script.cachedDataRejected)) return;
  const temporary = `${cachePath}.${process.pid}`;
  try {
    fs.accessSync(__dirname, fs.constants.W_OK);
    try {
      const data = script.createCachedData();
      fs.writeFileSync(temporary, Buffer.concat([data, data]), { flush: true });
      fs.renameSync(temporary, cachePath);
    } finally {
      fs.rmSync(temporary, { force: true });
    }
  } catch {
    // An installation that cannot be written to only starts a little slower.
  }
}

module.exports = { entries: bundle.exports, saveCodeCache };
