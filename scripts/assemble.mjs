// Builds the package `quoin`, which holds all the public packages, into dist/. npm runs this when it installs from a
// git URL. It knows nothing of the pnpm workspace then, so imports between the packages are resolved here.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const dist = join(root, 'dist');
const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

const packages = readdirSync(join(root, 'packages'))
  .map((folder) => ({ folder, manifest: readJson(root, 'packages', folder, 'package.json') }))
  .filter(({ manifest }) => !manifest.private);

/** Each entry point's specifier, and its module below packages/ or dist/, without the extension. */
const entries = new Map(
  packages.flatMap(({ folder, manifest }) =>
    Object.entries(manifest.exports).map(([subpath, target]) => [
      manifest.name + subpath.slice(1),
      target.default.replace(/^\.\/dist\/(.*)\.js$/, `${folder}/src/$1`),
    ]),
  ),
);

function compile() {
  const project = join(dist, 'tsconfig.json');
  const paths = Object.fromEntries(
    [...entries].map(([specifier, module]) => [specifier, [`../packages/${module}.ts`]]),
  );
  const compilerOptions = { rootDir: '../packages', outDir: '.', composite: false, declaration: true, paths };
  const include = packages.map(({ folder }) => `../packages/${folder}/src`);
  const config = {
    extends: '../tsconfig.base.json',
    compilerOptions: { ...compilerOptions, tsBuildInfoFile: null },
    include,
  };
  writeFileSync(project, JSON.stringify(config));
  const typescript = dirname(createRequire(import.meta.url).resolve('typescript/package.json'));
  const tsc = join(typescript, readJson(typescript, 'package.json').bin.tsc);
  execFileSync(process.execPath, [tsc, '--project', project, '--noCheck'], { stdio: 'inherit' });
  rmSync(project);
}

function relink(file) {
  const local = (specifier) => {
    // This entry point depends on export conditions, so it goes through the package's own exports.
    if (specifier === '@quoin/core') return 'quoin/core';
    return `./${relative(dirname(file), join(dist, `${entries.get(specifier)}.js`)).replaceAll(sep, '/')}`;
  };
  const imports = /(?<=\b(?:from |import\(?\s*)['"])@quoin\/[^'"]+/g;
  const manifest = "'../../../package.json'";
  writeFileSync(file, readFileSync(file, 'utf8').replace(imports, local).replace("'../package.json'", manifest));
}

rmSync(dist, { recursive: true, force: true });
mkdirSync(dist);
compile();
for (const file of readdirSync(dist, { recursive: true })) {
  if (/\.[jt]s$/.test(file)) relink(join(dist, file));
}
writeFileSync(join(dist, 'quoin.js'), "#!/usr/bin/env node\nimport './cli/src/main.js';\n", { mode: 0o755 });
