import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('../..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'quoin-release-'));
const manifestOf = (folder) => JSON.parse(readFileSync(join(root, folder, 'package.json'), 'utf8'));
const folders = readdirSync(join(root, 'packages'))
  .map((name) => `packages/${name}`)
  .filter((folder) => !manifestOf(folder).private);

/** pnpm passes its own settings down as npm's, which a user's shell would not. */
const env = Object.fromEntries(Object.entries(process.env).filter(([key]) => !/^npm_config_(?!registry)/.test(key)));

function run(cwd, command, ...args) {
  try {
    return execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
  } catch (error) {
    throw new Error(`${command} ${args.join(' ')} failed:\n${error.stdout}${error.stderr}`);
  }
}

function install(name, ...specifiers) {
  const project = join(scratch, name);
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true }');
  run(project, 'npm', 'install', '--no-audit', '--no-fund', '@types/node@20', ...specifiers);
  return project;
}

function assertWorks(project, prefix) {
  const source = readFileSync(new URL('consumer.mts', import.meta.url), 'utf8');
  writeFileSync(join(project, 'consumer.mts'), source.replaceAll("'@quoin/", `'${prefix}`));
  const flags = ['--strict', '--module', 'nodenext', '--target', 'es2022', '--types', 'node'];
  run(project, join(root, 'node_modules/.bin/tsc'), ...flags, 'consumer.mts');
  assert.equal(run(project, process.execPath, 'consumer.mjs'), 'ok\n');

  const quoin = (...args) => run(project, join(project, 'node_modules/.bin/quoin'), ...args);
  writeFileSync(join(project, 'towns.csv'), 'id,lon,lat\nSuva,178.44,-18.14\nApia,-171.77,-13.83\n');
  quoin('load', 'towns.csv', '--store', 'towns.quoin');
  assert.equal(JSON.parse(quoin('nearest', 'towns.quoin', '--point', '-170,-14')).id, 'Apia');
  assert.match(quoin('--version'), /\d+\.\d+\.\d+/);
}

after(() => rmSync(scratch, { recursive: true }));

describe('the packed packages', () => {
  let tarballs;
  let project;
  before(() => {
    for (const folder of folders)
      run(join(root, folder), process.env.npm_execpath, 'pack', '--pack-destination', scratch);
    tarballs = readdirSync(scratch).map((file) => join(scratch, file));
    project = install('packed', ...tarballs);
  });

  it('pass publint and arethetypeswrong', () => {
    assert.equal(tarballs.length, folders.length);
    for (const tarball of tarballs) {
      run(scratch, 'publint', 'run', tarball, '--strict');
      run(scratch, 'attw', tarball, '--profile', 'esm-only');
    }
  });

  it('compile and run outside the checkout', () => assertWorks(project, '@quoin/'));

  const TREES = ['zr-tree', 'hb-tree', 'sfc-tree'];
  // ZRTree's limit stops it from growing unnoticed. The aim is 30,000 bytes: see docs/benchmarks.md.
  for (const [name, from, others, limit] of [
    ['ZRTree', 'zr-tree', [], 38_000],
    ['default', 'zr-tree/rbush', []],
    ['HBTree', 'hb-tree', []],
    ['SFCTree', 'sfc-tree', []],
    ['Dime', 'moving', TREES],
    ['Tracker', 'moving', TREES],
    ['createStore', 'core', []],
  ]) {
    it(`bundle ${name} of ${from} for a browser with nothing that it does not need`, async (context) => {
      const stdin = { contents: `export { ${name} } from '@quoin/${from}';`, resolveDir: project };
      const { outputFiles, metafile } = await build({
        stdin,
        bundle: true,
        minify: true,
        format: 'esm',
        write: false,
        metafile: true,
      });
      const used = Object.keys(metafile.inputs).flatMap((path) => path.match(/@quoin\/([^/]+)/)?.[1] ?? []);
      assert.deepEqual(new Set(used), new Set(['core', from.split('/')[0], ...others]));
      const bytes = gzipSync(outputFiles[0].contents, { level: 9 }).length;
      context.diagnostic(`${(bytes / 1000).toFixed(1)} KB minified and gzipped`);
      if (limit !== undefined) assert.ok(bytes < limit, `${bytes} bytes`);
    });
  }
});

describe('the package quoin', () => {
  it('has the dependencies and the public entry points of the packages that it holds', () => {
    const manifests = folders.map(manifestOf);
    const outside = manifests
      .flatMap(({ dependencies }) => Object.entries(dependencies))
      .filter(([name]) => !name.startsWith('@quoin/'));
    const entries = manifests.flatMap(({ name, exports }) =>
      Object.keys(exports).map((path) => name.replace('@quoin', '.') + path.slice(1)),
    );
    assert.deepEqual(manifestOf('.').dependencies, Object.fromEntries(outside));
    assert.deepEqual(
      new Set(Object.keys(manifestOf('.').exports)),
      new Set(entries.filter((path) => !/internal|kit|composite|testing|readers/.test(path))),
    );
  });

  it('installs from a git URL at the last commit, and runs', () => {
    assertWorks(install('git', `git+${pathToFileURL(root)}`), 'quoin/');
  });
});
