import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { QuoinError, type Store } from '@quoin/core';
import { openStore } from '@quoin/core/node';
import { Exit, Failure } from './failures.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Whether the path holds the files of a store, sound or not. A creation that was cut short has left none. */
function holdsStore(path: string): boolean {
  const has = (name: string): boolean => existsSync(join(path, `quoin.${name}`));
  return has('header') || (has('pages') && !has('creating'));
}

export async function withStore<T>(path: string, work: (store: Store) => Promise<T>, readOnly = false): Promise<T> {
  const store = await openStore(path, { readOnly }).catch((error) => {
    if (!(error instanceof QuoinError) || error.code !== 'QUOIN_CORRUPT' || holdsStore(path)) throw error;
    throw new Failure(Exit.unavailable, `${path} is not a store; give a store, an empty folder or a new path.`);
  });
  try {
    return await work(store);
  } finally {
    await store.close();
  }
}

/** For the commands that only read. They take no lock, so any number can run at once. */
export async function withExistingStore<T>(path: string, work: (store: Store) => Promise<T>): Promise<T> {
  if (!holdsStore(path)) {
    throw new Failure(Exit.unavailable, `There is no store at ${path}; quoin load FILE --store PATH makes one.`);
  }
  return withStore(path, work, true);
}

async function syncFolder(path: string): Promise<void> {
  // Windows cannot open a folder.
  if (process.platform === 'win32') return;
  const folder = await open(path);
  await folder.sync().finally(() => folder.close());
}

/** Builds a store beside `path` and then moves it there, so that it appears whole or not at all. */
export async function withNewStore<T>(path: string, work: (store: Store) => Promise<T>): Promise<T> {
  const parent = dirname(resolve(path));
  mkdirSync(parent, { recursive: true });
  const scratch = join(parent, `${basename(path)}.partial-${randomBytes(6).toString('hex')}`);
  const cleanUp = (): void => {
    for (const signal of SIGNALS) process.off(signal, interrupt);
    rmSync(scratch, { recursive: true, force: true });
  };
  const interrupt = (signal: NodeJS.Signals): void => {
    cleanUp();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    // Only now, so that no signal finds the folder without a handler that removes it.
    mkdirSync(scratch);
    const result = await withStore(join(scratch, 'store'), work);
    renameSync(join(scratch, 'store'), resolve(path));
    await syncFolder(parent);
    return result;
  } finally {
    cleanUp();
  }
}
