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

const TSC_FLAGS = ['--strict', '--module', 'nodenext', '--target', 'es2022', '--types', 'node'];

function run(cwd, command, ...args) {
  try {
    return execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
  } catch (error) {
    throw new Error(`${command} ${args.join(' ')} failed:\n${error.stdout}${error.stderr}`);
  }
}

function install(name, specifiers, manifest = {}) {
  const project = join(scratch, name);
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), JSON.stringify({ private: true, ...manifest }));
  run(project, 'npm', 'install', '--no-audit', '--no-fund', '@types/node@20', ...specifiers);
  return project;
}

function assertWorks(project, prefix) {
  const programs = ['consumer.mts', 'consumer.cts'];
  for (const file of programs) {
    const source = readFileSync(new URL(file, import.meta.url), 'utf8');
    writeFileSync(join(project, file), source.replaceAll("'@quoin/", `'${prefix}`));
  }
  run(project, join(root, 'node_modules/.bin/tsc'), ...TSC_FLAGS, ...programs);
  for (const file of programs) assert.equal(run(project, process.execPath, file.replace(/ts$/, 'js')), 'ok\n');

  const quoin = (...args) => run(project, join(project, 'node_modules/.bin/quoin'), ...args);
  writeFileSync(join(project, 'towns.csv'), 'id,lon,lat\nSuva,178.44,-18.14\nApia,-171.77,-13.83\n');
  quoin('load', 'towns.csv', '--store', 'towns.quoin');
  assert.equal(JSON.parse(quoin('nearest', 'towns.quoin', '--point', '-170,-14')).id, 'Apia');
  assert.match(quoin('--version'), /\d+\.\d+\.\d+/);
}

/** A name that is refused before any connection is made, which shows that all the code has loaded. */
const STATUS = ['status', '--nats', 'unused', '--name', 'no good'];

function assertClusterLoads(project, prefix) {
  const program = `
    import assert from 'node:assert/strict';
    import { type ClusterClient, connect, serve } from '${prefix}cluster';
    const address = { servers: [], name: 'fleet' };
    const client: Promise<ClusterClient<string>> = connect<string>(address);
    await assert.rejects(client, /Option servers/);
    await assert.rejects(serve({ ...address, path: 'node', tracker: { ids: 'string' } }), /Option servers/);`;
  writeFileSync(join(project, 'cluster.mts'), program);
  run(project, join(root, 'node_modules/.bin/tsc'), ...TSC_FLAGS, 'cluster.mts');
  run(project, process.execPath, 'cluster.mjs');
  assert.throws(() => run(project, join(project, 'node_modules/.bin/quoin'), ...STATUS), /cluster's name/);
}

function assertNoNats(project, advice) {
  assert.ok(!readdirSync(join(project, 'node_modules')).includes('@nats-io'));
  assert.throws(() => run(project, join(project, 'node_modules/.bin/quoin'), ...STATUS), advice);
}

/** Importing costs by the file. The time itself is a row of the everyday benchmarks. */
function assertFewFiles(project, specifier) {
  const coverage = join(project, 'coverage');
  const options = { cwd: project, env: { ...env, NODE_V8_COVERAGE: coverage } };
  execFileSync(process.execPath, ['--input-type=module', '--eval', `import '${specifier}';`], options);
  const { result } = JSON.parse(readFileSync(join(coverage, readdirSync(coverage)[0]), 'utf8'));
  const files = result.map(({ url }) => url).filter((url) => url.includes('/node_modules/'));
  assert.ok(files.length > 0 && files.length <= 5, files.join('\n'));
}

function assertReplacesRBush(name, tarball) {
  const user = install(name, ['concaveman@2'], { overrides: { rbush: `file:${tarball}` } });
  const program = `
      import { createRequire } from 'node:module';
      import concaveman from 'concaveman';
      const grid = Array.from({ length: 10_000 }, (_, i) => [i % 100, Math.floor(i / 100)]);
      const hull = concaveman(grid.filter(([x, y]) => x < 50 || y < 50), 1.5);
      const area = hull.slice(1).reduce((sum, [x, y], i) => sum + (hull[i][0] * y - x * hull[i][1]) / 2, 0);
      const RBush = createRequire(import.meta.resolve('concaveman'))('rbush');
      console.log(JSON.stringify({ area: Math.abs(area), ours: 'knn' in new RBush() }));`;
  const { area, ours } = JSON.parse(run(user, process.execPath, '--input-type=module', '--eval', program));
  assert.ok(ours);
  // An L of 99 by 99, less a square of 50, where the convex hull has 1,250 more.
  assert.ok(Math.abs(area - (99 ** 2 - 50 ** 2)) < 30, `The hull's area is ${area}.`);
}

after(() => rmSync(scratch, { recursive: true }));

describe('the packed packages', () => {
  let tarballs;
  let project;
  before(() => {
    for (const folder of folders)
      run(join(root, folder), process.env.npm_execpath, 'pack', '--pack-destination', scratch);
    tarballs = readdirSync(scratch).map((file) => join(scratch, file));
    project = install('packed', tarballs);
  });

  it('pass publint and arethetypeswrong', () => {
    assert.equal(tarballs.length, folders.length);
    for (const tarball of tarballs) {
      run(scratch, 'publint', 'run', tarball, '--strict');
      run(scratch, 'attw', tarball, '--profile', tarball.includes('quoin-rbush-') ? 'strict' : 'esm-only');
    }
  });

  it('compile and run outside the checkout', () => assertWorks(project, '@quoin/'));

  it('give the cluster and its commands', () => assertClusterLoads(project, '@quoin/'));

  it('install no NATS client without the cluster', () => {
    const others = tarballs.filter((tarball) => !tarball.includes('quoin-cluster-'));
    assertNoNats(install('embedded', others), /needs the package @quoin\/cluster/);
  });

  it('give Node ZRTree in a few files', () => assertFewFiles(project, '@quoin/zr-tree'));

  it('replace rbush inside concaveman, through an override', () =>
    assertReplacesRBush(
      'override',
      tarballs.find((tarball) => tarball.includes('quoin-rbush-')),
    ));

  /** What `ZRTree` weighs, in bytes. It may only be lowered: growth has to be paid for by a saving. */
  const RECORDED_SIZE = 53_000;
  /** A saving of more than this must be recorded, so that it cannot be spent unnoticed. */
  const UNRECORDED_SAVING = 500;

  const TREES = ['zr-tree', 'hb-tree', 'sfc-tree'];
  for (const [name, from, others, target] of [
    ['ZRTree', 'zr-tree', [], 30_000],
    ['default', 'zr-tree/rbush', []],
    ['HBTree', 'hb-tree', []],
    ['SFCTree', 'sfc-tree', []],
    ['FeatureIndex', 'features', ['geometry', 'zr-tree']],
    ['VersionedIndex', 'tsb-tree', ['zr-tree']],
    ['Dime', 'moving', [...TREES, 'geometry']],
    ['Tracker', 'moving', [...TREES, 'geometry']],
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
      // As in the benchmarks, a missed target is printed but is no failure. docs/benchmarks.md says what bounds it.
      if (target === undefined) return;
      context.diagnostic(`The target of ${target / 1000} KB is ${bytes <= target ? 'met' : 'MISSED'}.`);
      assert.ok(bytes <= RECORDED_SIZE, `${name} has grown to ${bytes} bytes, past the recorded ${RECORDED_SIZE}.`);
      assert.ok(bytes >= RECORDED_SIZE - UNRECORDED_SAVING, `${name} has shrunk: lower RECORDED_SIZE to ${bytes}.`);
    });
  }
});

describe('the package quoin', () => {
  it('has the dependencies and the public entry points of the packages that it holds', () => {
    const manifests = folders.map(manifestOf);
    const outside = manifests
      .flatMap(({ dependencies }) => Object.entries(dependencies ?? {}))
      .filter(([name]) => !name.startsWith('@quoin/'));
    const entries = manifests.flatMap(({ name, exports }) =>
      Object.keys(exports).map((path) => name.replace('@quoin', '.') + path.slice(1)),
    );
    const { dependencies, peerDependencies } = manifestOf('.');
    assert.deepEqual({ ...dependencies, ...peerDependencies }, Object.fromEntries(outside));
    assert.deepEqual(
      new Set(Object.keys(manifestOf('.').exports)),
      new Set(entries.filter((path) => !/internal|kit|composite|testing|experiments|readers/.test(path))),
    );
  });

  it('installs from a git URL at the last commit, and runs, with every example of the manual', () => {
    const project = install('git', [`git+${pathToFileURL(root)}`]);
    assertWorks(project, 'quoin/');
    assertFewFiles(project, 'quoin/zr-tree');
    assert.equal(run(project, process.execPath, '--print', "new (require('quoin/zr-tree').ZRTree)().size"), '0\n');
    const tarball = run(project, 'npm', 'pack', './node_modules/quoin/dist/rbush').trim();
    assertReplacesRBush('override-from-git', join(project, tarball));
    assertNoNats(project, /npm install @nats-io/);
    const clients = Object.entries(manifestOf('.').peerDependencies).map((pair) => pair.join('@'));
    run(project, 'npm', 'install', '--no-audit', '--no-fund', ...clients);
    assertClusterLoads(project, 'quoin/');
    env.QUOIN_INSTALLED = project;
    run(root, join(root, 'node_modules/.bin/vitest'), 'run', 'docs/test/manual.test.ts');
  });
});
