import { createHash, randomBytes } from 'node:crypto';
import { closeSync, existsSync, openSync, readdirSync, realpathSync, rmSync, symlinkSync, unlinkSync } from 'node:fs';
import { connect, createServer, type Server } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { QuoinError } from '../errors.js';
import { diskError, systemCode } from './failures.js';

/** The shortest limit among systems is 104 bytes, and Node cuts a longer path without a word. */
const MAX_SOCKET_PATH = 100;
const ROUNDS = 20;
const MAX_BACKOFF_MS = 20;

const uniqueName = (): string => `quoin.lock-${randomBytes(8).toString('hex')}`;

export const isLockName = (name: string): boolean => /^quoin\.lock-[0-9a-f]{16}$/.test(name);

const locked = (directory: string): QuoinError =>
  new QuoinError('QUOIN_LOCKED', `The store at ${JSON.stringify(directory)} is already open.`);

function listen(path: string): Promise<Server> {
  return new Promise((resolve, reject) => {
    const server = createServer((socket) => socket.destroy());
    // The listener stays, since a failed accept must not end the process. Any user may have to find the socket stale.
    server.on('error', reject);
    server.listen({ path, exclusive: true, writableAll: process.platform !== 'win32' }, () => resolve(server.unref()));
  });
}

/** The kernel answers for an owner whose event loop is busy. In doubt, the owner counts as alive. */
function isListening(path: string): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(path, () => {
      socket.destroy();
      resolve(true);
    });
    socket.on('error', (error) => resolve(systemCode(error) !== 'ECONNREFUSED' && systemCode(error) !== 'ENOENT'));
  });
}

/** Runs `work` with a name for the directory that is short enough for socket paths. */
async function withShortPath<T>(directory: string, work: (short: string) => Promise<T>): Promise<T> {
  if (Buffer.byteLength(join(directory, uniqueName())) <= MAX_SOCKET_PATH) return work(directory);
  if (existsSync('/proc/self/fd')) {
    const descriptor = openSync(directory, 'r');
    return work(`/proc/self/fd/${descriptor}`).finally(() => closeSync(descriptor));
  }
  const link = join('/tmp', uniqueName());
  symlinkSync(directory, link);
  return work(link).finally(() => unlinkSync(link));
}

/** Whether any socket but `own` is alive. Those of dead owners are removed: a name is never used twice. */
async function hasRival(short: string, own?: string): Promise<boolean> {
  for (const name of readdirSync(short)) {
    if (name === own || !isLockName(name)) continue;
    if (await isListening(join(short, name))) return true;
    if (own !== undefined) rmSync(join(short, name), { force: true });
  }
  return false;
}

/**
 * Each contender listens on a socket of its own and then looks for others. Of two that overlap, at least the later sees
 * the earlier, so they never both win. If both give way, they try again after a random pause.
 */
async function lockBySocket(directory: string, short: string): Promise<() => void> {
  for (let round = 0; round < ROUNDS && !(await hasRival(short)); round++) {
    const own = uniqueName();
    const server = await listen(join(short, own)).catch((error) => {
      // A rival that looks between `bind` and `listen` takes the socket for stale, and removes it.
      if (systemCode(error) !== 'ENOENT') throw error;
    });
    const release = (): void => {
      server?.close();
      rmSync(join(directory, own), { force: true });
    };
    let won = false;
    try {
      won = !(await hasRival(short, own)) && existsSync(join(directory, own));
    } finally {
      if (!won) release();
    }
    if (won) return release;
    await sleep(Math.random() * MAX_BACKOFF_MS);
  }
  throw locked(directory);
}

async function lockByPipe(directory: string): Promise<() => void> {
  const name = createHash('sha256').update(realpathSync.native(directory).toLowerCase()).digest('hex');
  const server = await listen(`\\\\.\\pipe\\quoin-${name}`);
  return () => void server.close();
}

/** Ownership is a listening socket in the directory, or a named pipe on Windows. Either dies with its owner. */
export async function lockDirectory(directory: string): Promise<() => void> {
  try {
    if (process.platform === 'win32') return await lockByPipe(directory);
    return await withShortPath(directory, (short) => lockBySocket(directory, short));
  } catch (error) {
    if (error instanceof QuoinError) throw error;
    throw systemCode(error) === 'EADDRINUSE' ? locked(directory) : diskError('lock', directory, error);
  }
}
