import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Table } from '@quoin/core';
import { openStore } from '@quoin/core/node';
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

/** The bytes of each ordinary file in a directory, apart from its owner's claim. */
export function filesIn(path) {
  const files = readdirSync(path, { withFileTypes: true }).filter(
    (entry) => entry.isFile() && !entry.name.startsWith('quoin.owner-'),
  );
  return Object.fromEntries(files.map(({ name }) => [name, readFileSync(join(path, name))]));
}

export const PROGRAM = fileURLToPath(new URL('./program.mjs', import.meta.url));

/** Copies a store's files as a kill would leave them. */
export function copyOf(path) {
  const copy = freshPath();
  mkdirSync(copy);
  for (const [name, bytes] of Object.entries(filesIn(path))) writeFileSync(join(copy, name), bytes);
  return copy;
}

/** Opens a store and its table. The store is closed after the test. */
export async function open(path, options = {}) {
  const store = await openStore(path, options);
  onTestFinished(() => store.close());
  return { store, table: new Table({ store, name: 'table' }) };
}

export async function contentsOf(path) {
  const store = await openStore(path);
  try {
    store.check();
    return Object.fromEntries(new Table({ store, name: 'table' }));
  } finally {
    await store.close();
  }
}

export const bytesIn = (path) => Object.values(filesIn(path)).reduce((sum, bytes) => sum + bytes.length, 0);
