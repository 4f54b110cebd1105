import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

export const publicPackages = readdirSync(join(root, 'packages'))
  .map((folder) => ({ folder, manifest: readJson(root, 'packages', folder, 'package.json') }))
  .filter(({ manifest }) => !manifest.private);

/** A path in a manifest, as it lies below the package's compiled output. */
export const belowDist = (path) => path.replace('./dist/', '');

/** Each entry point that packages can import from each other, by its specifier: its folder and its export conditions. */
export const entryPoints = new Map(
  publicPackages.flatMap(({ folder, manifest }) =>
    Object.entries(manifest.exports)
      .filter(([, conditions]) => conditions.default !== undefined)
      .map(([subpath, conditions]) => [manifest.name + subpath.slice(1), { folder, conditions }]),
  ),
);
