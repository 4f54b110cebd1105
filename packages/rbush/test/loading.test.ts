import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';

const USE = `
  const items = Array.from({ length: 5000 }, (_, i) => ({ minX: i, minY: 0, maxX: i + 1, maxY: 1 }));
  const tree = new (class extends RBush {})().load(items);
  console.log(RBush.name, tree.search({ minX: 10, minY: 0, maxX: 12, maxY: 0 }).length, tree.toJSON().maxX);`;

// Before 20.19, Node cannot require an ES module.
const asOlderNode = process.features.require_module ? ['--no-experimental-require-module'] : [];

it.each([
  ['module', "import RBush from '@quoin/rbush';"],
  ['commonjs', "const RBush = require('@quoin/rbush');"],
])('gives the class to a program of type %s', (type, load) => {
  const args = [...asOlderNode, `--input-type=${type}`, '--eval', load + USE];
  const options = { cwd: new URL('..', import.meta.url), encoding: 'utf8', env: {} };
  expect(execFileSync(process.execPath, args, options)).toBe('RBush 4 5000\n');
});
