// The second step of a build, after tsc: bundles each package whose compiled modules have changed.
// With --quick it leaves an existing @quoin/rbush as it is: that holds the core and ZRTree again, and doubles the time.
import { existsSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bundle, STANDALONE } from './packaging/bundles.mjs';
import { publicPackages, readJson, root } from './packaging/packages.mjs';

const record = join(root, 'node_modules/.cache/bundles.json');
const recipe = fileURLToPath(new URL('packaging/bundles.mjs', import.meta.url));
const timeOf = (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs;

/** For each package, the files that its bundles were made from, with their times then. */
const sources = existsSync(record) ? readJson(record) : {};

const quick = process.argv.includes('--quick');

for (const each of publicPackages) {
  if (quick && each.manifest.name === STANDALONE && existsSync(join(root, 'packages/rbush/dist/bundle'))) continue;
  // A copied checkout brings a record of the original's files, which say nothing of its own.
  const isOwn = sources[each.folder]?.some(([file]) => file === recipe);
  if (isOwn && sources[each.folder].every(([file, time]) => timeOf(file) === time)) continue;
  const files = await bundle(each, (folder) => join(root, 'packages', folder, 'dist'));
  const manifest = join(root, 'packages', each.folder, 'package.json');
  sources[each.folder] = [...files, manifest, recipe].map((file) => [file, timeOf(file)]);
  mkdirSync(dirname(record), { recursive: true });
  writeFileSync(record, JSON.stringify(sources));
}
