// Node loads a module in about a millisecond however small it is, so under the `node` export condition each entry point
// is a few bundled files. Other bundlers get the separate modules, of which they can drop more. Rollup makes the
// bundles because it keeps `const` and the names of classes; a `var` would stop V8 from folding constants in hot loops.
import { existsSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, isAbsolute, join } from 'node:path';
import { belowDist, entryPoints, readJson, root } from './packages.mjs';
import { writeRBushTypes } from './rbush-types.mjs';

/** The package that replaces rbush through an override, which can name only one package. So it holds all that it needs. */
export const STANDALONE = '@quoin/rbush';

/** FlatBuffers gives Node only CommonJS, which alone takes longer to import than rbush. So its ES modules go inside. */
function flatBuffers() {
  const from = [join(root, 'packages/core'), root].find((folder) =>
    existsSync(join(folder, 'node_modules/flatbuffers')),
  );
  const folder = realpathSync(join(from, 'node_modules/flatbuffers'));
  return { folder, module: join(folder, readJson(folder, 'package.json').module) };
}

/** An export `./dist/bundle/PATH` is made from `./dist/PATH`. A worker's file lies beside the code that starts it. */
function inputsOf({ name, exports }, dist) {
  if (name === STANDALONE) return { index: join(dist, 'index.js') };
  const paths = Object.values(exports).flatMap(({ node }) => node?.match(/^\.\/dist\/bundle\/(.*)\.js$/)?.[1] ?? []);
  if (paths.length === 0) return undefined;
  const workers = readdirSync(dist, { recursive: true }).filter((path) => /^(?!bundle).*worker\.js$/.test(path));
  return Object.fromEntries([
    ...paths.map((path) => [path, join(dist, `${path}.js`)]),
    ...workers.map((path) => [basename(path, '.js'), join(dist, path)]),
  ]);
}

/** Puts all that the kit and its companion reach in one file, which is then all of the core that an index loads. */
function coreChunks(dist) {
  let reached;
  return (id, { getModuleInfo }) => {
    if (reached === undefined) {
      reached = new Set(['kit.js', 'composite.js'].flatMap((file) => getModuleInfo(join(dist, file)).importedIds));
      for (const module of reached) for (const next of getModuleInfo(module).importedIds) reached.add(next);
    }
    return reached.has(id) ? 'core' : undefined;
  };
}

/**
 * Writes a package's bundles, if it has any, and returns the files that they were made from. `distOf` gives the folder
 * of each package's compiled modules.
 */
export async function bundle({ folder, manifest }, distOf) {
  const dist = distOf(folder);
  const input = inputsOf(manifest, dist);
  if (input === undefined) return [];
  const standalone = manifest.name === STANDALONE;
  const inlined = flatBuffers();
  const resolveId = (specifier) => {
    if (specifier === 'flatbuffers') return inlined.module;
    if (specifier.startsWith('.') || isAbsolute(specifier)) return null;
    const entry = standalone ? entryPoints.get(specifier) : undefined;
    return entry ? join(distOf(entry.folder), belowDist(entry.conditions.default)) : false;
  };
  const { rollup } = createRequire(import.meta.url)('rollup');
  const build = await rollup({
    input,
    plugins: [{ name: 'quoin', resolveId }],
    treeshake: { moduleSideEffects: false },
    onwarn(warning) {
      throw new Error(`Bundling ${manifest.name}: ${warning.message}`);
    },
  });
  const dir = join(dist, 'bundle');
  rmSync(dir, { recursive: true, force: true });
  const manualChunks = folder === 'core' ? coreChunks(dist) : undefined;
  await build.write({ dir, chunkFileNames: 'chunk-[name].js', minifyInternalExports: false, manualChunks });
  if (standalone) {
    await build.write({ dir, entryFileNames: '[name].cjs', format: 'cjs', exports: 'default' });
    writeRBushTypes(join(distOf('zr-tree'), 'rbush'), dir);
  }
  if (build.watchFiles.includes(inlined.module)) {
    const notice = 'These files include parts of FlatBuffers, by Google and contributors, under this licence.\n\n';
    writeFileSync(join(dir, 'LICENSE-flatbuffers.txt'), notice + readFileSync(join(inlined.folder, 'LICENSE'), 'utf8'));
  }
  await build.close();
  return [...build.watchFiles, dir];
}
