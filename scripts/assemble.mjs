// Builds the package `quoin`, which holds all the public packages, into dist/. npm runs this when it installs from a
// git URL. It knows nothing of the pnpm workspace then, so imports between the packages are resolved here.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative, sep } from 'node:path';
import { bundle, STANDALONE } from './packaging/bundles.mjs';
import { belowDist, entryPoints, publicPackages, readJson, root } from './packaging/packages.mjs';

const dist = join(root, 'dist');

/** Where a file of a package's manifest lies below dist/, and its source below packages/. */
const placeOf = (folder, path) => `${folder}/src/${belowDist(path)}`;

const privateName = (specifier) => specifier.replace('@quoin/', '#');

function compile() {
  const project = join(dist, 'tsconfig.json');
  const paths = Object.fromEntries(
    [...entryPoints].map(([specifier, { folder, conditions }]) => [
      specifier,
      [`../packages/${placeOf(folder, conditions.default).replace(/\.js$/, '.ts')}`],
    ]),
  );
  const compilerOptions = { rootDir: '../packages', outDir: '.', composite: false, declaration: true, paths };
  const include = publicPackages.map(({ folder }) => `../packages/${folder}/src`);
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

/** Code reaches another package through a subpath import, which has that package's export conditions. */
function writeScope() {
  const imports = [...entryPoints].map(([specifier, { folder, conditions }]) => [
    privateName(specifier),
    Object.fromEntries(Object.entries(conditions).map(([name, path]) => [name, `./${placeOf(folder, path)}`])),
  ]);
  const { version, sideEffects } = readJson(root, 'package.json');
  const scope = {
    type: 'module',
    version,
    sideEffects: sideEffects.map((path) => `./${belowDist(path)}`),
    imports: Object.fromEntries(imports),
  };
  writeFileSync(join(dist, 'package.json'), JSON.stringify(scope, undefined, 2));
}

/** Makes the drop-in's folder a package, so that `npm pack` in an install gives the tarball that an override needs. */
function writeStandalone() {
  const { folder, manifest } = publicPackages.find((each) => each.manifest.name === STANDALONE);
  const text = JSON.stringify({ ...manifest, devDependencies: undefined }, undefined, 2);
  writeFileSync(join(dist, folder, 'package.json'), text.replaceAll('dist/bundle', 'src/bundle'));
}

function relink(file) {
  const fromHere = (path) => `./${relative(dirname(file), join(dist, path)).replaceAll(sep, '/')}`;
  const local = (specifier) => {
    const { folder, conditions } = entryPoints.get(specifier);
    return file.endsWith('.d.ts') ? fromHere(placeOf(folder, conditions.default)) : privateName(specifier);
  };
  const imports = /(?<=\b(?:from |import\(?\s*)['"])@quoin\/[^'"]+/g;
  const text = readFileSync(file, 'utf8').replace(imports, local);
  writeFileSync(file, text.replace(/'(\.\.\/)+package\.json'/, `'${fromHere('package.json')}'`));
}

rmSync(dist, { recursive: true, force: true });
mkdirSync(dist);
compile();
for (const each of publicPackages) await bundle(each, (folder) => join(dist, folder, 'src'));
for (const file of readdirSync(dist, { recursive: true })) {
  if (/\.[jt]s$/.test(file)) relink(join(dist, file));
}
writeScope();
writeStandalone();
writeFileSync(join(dist, 'quoin.js'), "#!/usr/bin/env node\nimport './cli/src/main.js';\n", { mode: 0o755 });
