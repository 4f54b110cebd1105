import { createHash, randomBytes } from 'node:crypto';
import { closeSync, existsSync, openSync, readdirSync, realpathSync, rmSync, symlinkSync, unlinkSync } from 'node:fs';
import { connect, createServer, type Server } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { locked, systemCode } from '../failures.js';

/** The shortest limit among systems is 104 bytes, and Node cuts a longer path without a word. */
const MAX_SOCKET_PATH = 100;
const ROUNDS = 20;
const MAX_BACKOFF_MS = 20;

const PREFIX = 'quoin.lock-';

const uniqueId = (): string => randomBytes(8).toString('hex');
const uniqueName = (): string => PREFIX + uniqueId();

export const isLockName = (name: string): boolean => /^quoin\.lock-[0-9a-f]{16}$/.test(name);

export interface OwnerSocket {
  readonly id: string;
  close(): void;
}

function listen(path: string): Promise<Server> {
  return new Promise((resolve, reject) => {
    const server = createServer((socket) => socket.destroy());
    // The listener stays, since a failed accept must not end the process. Any user may have to find the socket stale.
    server.on('error', reject);
    server.listen({ path, exclusive: true, writableAll: process.platform !== 'win32' }, () => resolve(server.unref()));
  });
}

/** Resolves with the code of the failure, if there is one. The kernel answers for an owner whose event loop is busy. */
function knock(path: string): Promise<string | undefined> {
  return new Promise((resolve) => {
    const socket = connect(path, () => {
      socket.destroy();
      resolve(undefined);
    });
    socket.on('error', (error) => resolve(systemCode(error)));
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
async function hasRival(short: string, refused: Set<string>, own?: string): Promise<boolean> {
  for (const name of readdirSync(short)) {
    if (name === own || !isLockName(name)) continue;
    const failure = await knock(join(short, name));
    // In doubt, the owner counts as alive.
    if (failure !== 'ECONNREFUSED' && failure !== 'ENOENT') return true;
    if (failure === 'ECONNREFUSED') refused.add(name.slice(PREFIX.length));
    if (own !== undefined) rmSync(join(short, name), { force: true });
  }
  return false;
}

/**
 * Each contender listens on a socket of its own and then looks for others. Of two that overlap, at least the later sees
 * the earlier, so they never both win. If both give way, they try again after a random pause.
 */
async function lockBySocket(directory: string, short: string, refused: Set<string>): Promise<OwnerSocket> {
  for (let round = 0; round < ROUNDS && !(await hasRival(short, refused)); round++) {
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
      won = !(await hasRival(short, refused, own)) && existsSync(join(directory, own));
    } finally {
      if (!won) release();
    }
    if (won) return { id: own.slice(PREFIX.length), close: release };
    await sleep(Math.random() * MAX_BACKOFF_MS);
  }
  throw locked(directory);
}

async function lockByPipe(directory: string): Promise<OwnerSocket> {
  const name = createHash('sha256').update(realpathSync.native(directory).toLowerCase()).digest('hex');
  const server = await listen(`\\\\.\\pipe\\quoin-${name}`);
  return { id: uniqueId(), close: () => void server.close() };
}

/**
 * Listens on a socket in the directory, or on a named pipe on Windows. Either dies with its owner. The ids of the
 * sockets that were found silent are added to `refused`.
 */
export function listenAsOwner(directory: string, refused: Set<string>): Promise<OwnerSocket> {
  if (process.platform === 'win32') return lockByPipe(directory);
  return withShortPath(directory, (short) => lockBySocket(directory, short, refused));
}
