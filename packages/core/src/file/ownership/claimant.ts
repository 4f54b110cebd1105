import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, readlinkSync, statSync, utimesSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { systemCode } from '../failures.js';

/** The id of the owner's socket, digests of its machine and of its mount, and its process id. */
const CLAIM_NAME = /^quoin\.owner-([0-9a-f]{16})-([0-9a-f]{8})-([0-9a-f]{8})-([1-9]\d{0,9})$/;

export const isClaimName = (name: string): boolean => CLAIM_NAME.test(name);

const digest = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 8);

/** For facts that not every system gives. */
function ifKnown<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** What tells a file or directory from every other, or nothing if the path leads nowhere. */
export function identityAt(path: string): string | undefined {
  const found = ifKnown(() => statSync(path, { bigint: true }));
  return found && `${found.dev}:${found.ino}:${found.birthtimeNs}`;
}

/** Equal for processes that see each other's process ids. */
const machine = (): string => digest(`${hostname()} ${ifKnown(() => readlinkSync('/proc/self/ns/pid'))}`);

/** Equal for processes on one Linux kernel that see one file system, and so reach each other's sockets in it. */
function mount(directory: string): string {
  const boot = ifKnown(() => readFileSync('/proc/sys/kernel/random/boot_id', 'utf8'));
  return digest(`${boot ?? Math.random()} ${statSync(directory).dev}`);
}

/** All that a claim says is in its name, so that it can be made on a full disk. */
export const claimName = (directory: string, id: string): string =>
  `quoin.owner-${id}-${machine()}-${mount(directory)}-${process.pid}`;

/** An owner that exits without closing leaves no socket to prove it. Its claim stays, as exit listeners may still write. */
export const markExited = (path: string): void => ifKnown(() => utimesSync(path, 0, 0));

export type Verdict = 'alive' | 'dead' | 'unknown';

/** An owner holds its claim open, which Linux shows to the same user. */
function judgeProcess(pid: number, directory: string, name: string): Verdict {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (systemCode(error) === 'ESRCH') return 'dead';
  }
  const folder = `/proc/${pid}/fd`;
  const trusted = ifKnown(() => readlinkSync('/proc/self')) === `${process.pid}`;
  const descriptors = trusted ? ifKnown(() => readdirSync(folder)) : undefined;
  if (descriptors === undefined) return 'unknown';
  const held = descriptors.find((descriptor) => ifKnown(() => readlinkSync(join(folder, descriptor)))?.endsWith(name));
  if (held === undefined) return 'dead';
  // A worker of this process may have ended and left the descriptor behind.
  return pid !== process.pid && identityAt(join(folder, held)) === identityAt(join(directory, name))
    ? 'alive'
    : 'unknown';
}

/** Whether the maker of a claim still lives, though its socket does not answer. `refused` has the ids of silent sockets. */
export function judgeClaimant(directory: string, name: string, refused: ReadonlySet<string>): Verdict {
  const [, id, itsMachine, itsMount, pid] = CLAIM_NAME.exec(name) as string[];
  const verdict = itsMachine === machine() ? judgeProcess(Number(pid), directory, name) : 'unknown';
  if (verdict !== 'unknown') return verdict;
  if (ifKnown(() => statSync(join(directory, name)).mtimeMs) === 0) return 'dead';
  // Linux refuses a connection only if nobody listens; for a full backlog it has another error.
  return refused.has(id) && itsMount === mount(directory) ? 'dead' : 'unknown';
}
