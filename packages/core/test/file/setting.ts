import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

export const subject = {
  module: new URL('../../../conformance/dist/list-index.js', import.meta.url).href,
  className: 'ListIndex',
  boxes: true,
};

/** A path in a folder that is removed after the test. Nothing is there yet. */
export function freshPath(name = 'store') {
  const folder = mkdtempSync(join(tmpdir(), 'quoin-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return join(folder, name);
}

/** The bytes of each ordinary file in a directory. */
export function filesIn(path) {
  const files = readdirSync(path, { withFileTypes: true }).filter((entry) => entry.isFile());
  return Object.fromEntries(files.map(({ name }) => [name, readFileSync(join(path, name))]));
}
