// Installs kblint as its users do. It needs the npm registry and pre-commit, so `npm test` leaves it out.
import assert from 'node:assert/strict';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { commit, pack, ROOT, run, WORK, write } from './support.js';

const DOCUMENTS = {
  'docs/a.md': '# A\n\n### B\n',
  'docs/b.adoc': '= A\n\n== B\n\n==== C\n',
  'docs/c.iatf': ':::IATF\n@title: C\n\n===CONTENT===\n\n{#one}\n# One\nText.\n{/one}\n',
  'docs/d.xi': 'Title @\n\n  Text. \n\n[gone]\n',
};

/** The working tree as a repository of its own, so that uncommitted work is tested too. */
async function snapshot() {
  const source = join(WORK, 'source');
  const { stdout } = await run(ROOT, ['git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  for (const name of stdout.split('\0')) {
    if (name && existsSync(join(ROOT, name))) cpSync(join(ROOT, name), join(source, name));
  }
  await run(source, ['git', 'init']);
  await commit(source);
  return { url: pathToFileURL(source).href, rev: (await run(source, ['git', 'rev-parse', 'HEAD'])).stdout.trim() };
}

async function install(name, ...args) {
  const cwd = write(name, { 'package.json': '{ "type": "module" }', ...DOCUMENTS });
  await run(cwd, ['npm', 'install', ...args]);
  return cwd;
}

const kblint = (cwd, args) => run(cwd, [join(cwd, 'node_modules/.bin/kblint'), ...args]);

async function reportedRules(cwd, args) {
  const { files } = JSON.parse((await kblint(cwd, [...args, '--format', 'json'])).stdout);
  return files.flatMap(({ path, diagnostics }) => diagnostics.map(({ rule }) => `${path} ${rule}`));
}

async function lintsAndFixes(cwd) {
  assert.deepEqual(await reportedRules(cwd, ['docs']), [
    'docs/a.md heading-increment',
    'docs/b.adoc heading-increment',
    'docs/c.iatf iatf-index',
    'docs/d.xi broken-link',
  ]);
  assert.deepEqual(await reportedRules(cwd, ['docs', '--fix']), ['docs/d.xi broken-link']);
  for (const [name, text] of Object.entries(DOCUMENTS)) assert.notEqual(readFileSync(join(cwd, name), 'utf8'), text);
}

async function importsWithTypes(cwd) {
  cpSync(join(import.meta.dirname, 'consumer.ts'), join(cwd, 'consumer.ts'));
  const strict = ['--strict', '--module', 'nodenext', '--target', 'es2023'];
  await run(cwd, [join(ROOT, 'node_modules/.bin/tsc'), ...strict, 'consumer.ts']);
  const { seen } = await import(pathToFileURL(join(cwd, 'consumer.js')).href);
  assert.deepEqual(seen, ['own/setext', 4, true, true]);
}

async function loadsPreset(cwd) {
  write(cwd, { 'long.md': '# One 2 3 4 5 6 7 8 9\n' });
  const args = ['long.md', '--preset', 'kblint-preset-example'];
  assert.deepEqual(await reportedRules(cwd, args), ['long.md house/short-headings']);
}

const [source, tarball, preset] = await Promise.all([snapshot(), pack(ROOT), pack(join(ROOT, 'examples/preset'))]);

describe('the package', { concurrency: true }, () => {
  test('is small, and holds no sources, tests or examples', () => {
    assert.ok(tarball.size < 900_000, `${tarball.size} bytes`);
    const shipped = /^(?:dist\/|schemas\/|scripts\/prepare\.js$|[^/]+$)/;
    assert.deepEqual(
      tarball.files.filter(({ path }) => !shipped.test(path)),
      [],
    );
  });

  for (const [name, spec] of Object.entries({ tarball: tarball.path, git: `git+${source.url}` })) {
    test(`works when installed from ${name}`, async () => {
      const cwd = await install(name, spec, preset.path);
      for (const check of [lintsAndFixes, importsWithTypes, loadsPreset]) await check(cwd);
    });
  }

  test('works without its native parser', async () => {
    const cwd = await install('portable', tarball.path, '--omit=optional');
    assert.deepEqual(
      readdirSync(join(cwd, 'node_modules'), { recursive: true }).filter((name) => name.endsWith('.node')),
      [],
    );
    await lintsAndFixes(cwd);
  });

  test('starts a plugin that builds, tests, packs and loads; the example plugin passes its tests', async () => {
    const cwd = await install('author', tarball.path);
    await kblint(cwd, ['init', '--plugin', 'house']);
    await run(join(cwd, 'house'), ['npm', 'install']);
    assert.match((await run(join(cwd, 'house'), ['npm', 'test'])).stdout, /pass 1/);
    await run(cwd, ['npm', 'install', (await pack(join(cwd, 'house'))).path]);
    const config = { plugins: ['kblint-plugin-house'], extends: 'house/recommended' };
    write(cwd, { '.kblintrc.json': JSON.stringify(config), 'draft.md': 'TODO\n' });
    assert.deepEqual(await reportedRules(cwd, ['draft.md']), ['draft.md house/no-placeholders']);

    cpSync(join(ROOT, 'examples/plugin'), join(cwd, 'example'), { recursive: true });
    assert.match((await run(join(cwd, 'example'), ['npm', 'test'])).stdout, /pass 2/);
  });

  test('stops a commit that breaks a link, under pre-commit', async () => {
    const example = readFileSync(join(ROOT, 'examples/ci/pre-commit-config.yaml'), 'utf8');
    const cwd = write('hooked', {
      '.pre-commit-config.yaml': example.replace('KBLINT_GIT_URL', source.url).replace('COMMIT', source.rev),
      'kblint.config.mjs': "import { defineConfig } from 'kblint';\nexport default defineConfig({});\n",
      'a.md': '# A\n\n[B](b.md#b)\n',
      'b.md': '# B\n',
    });
    await run(cwd, ['git', 'init']);
    await run(cwd, ['pre-commit', 'install']);
    assert.match((await commit(cwd)).stderr, /kblint\.+Passed/);
    write(cwd, { 'b.md': '# Renamed\n' });
    assert.match((await commit(cwd, 1)).stderr, /a\.md\n.*broken-anchor/);
    await run(cwd, ['git', 'rm', '--force', 'b.md']);
    assert.match((await commit(cwd, 1)).stderr, /a\.md\n.*broken-link/);
  });
});
