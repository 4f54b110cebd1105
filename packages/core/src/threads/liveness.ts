import { randomUUID } from 'node:crypto';
import { fstatSync, openSync, readFileSync, unlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Liveness } from './registry.js';

/** Fields of a task's `stat` file on Linux, counted from the one after its name. */
const enum Stat {
  Flags = 6,
  StartTime = 19,
}

/** Set before a thread can be joined, which is a moment before it leaves `/proc`. */
const PF_EXITING = 4;

const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;

function readTask(folder: string): { id: number; started: number; exiting: boolean } {
  const text = readFileSync(`${folder}/stat`, 'latin1');
  const fields = text.slice(text.lastIndexOf(')') + 2).split(' ');
  const exiting = (Number(fields[Stat.Flags]) & PF_EXITING) !== 0;
  return { id: Number.parseInt(text, 10), started: Number(fields[Stat.StartTime]) | 0, exiting };
}

/** Minus the thread's id, and when it started, since ids are reused. */
function markTask(): [number, number] | undefined {
  try {
    const { id, started } = readTask('/proc/thread-self');
    return isTaskAlive(id, started) ? [-id, started] : undefined;
  } catch {
    return undefined;
  }
}

function isTaskAlive(id: number, started: number): boolean {
  try {
    const task = readTask(`/proc/self/task/${id}`);
    return task.started === started && !task.exiting;
  } catch (error) {
    // A process that is out of descriptors learns nothing.
    return codeOf(error) !== 'ENOENT' && codeOf(error) !== 'ESRCH';
  }
}

/** Inode numbers are reused at once, so the creation time is part of a file's identity. */
function identity(descriptor: number): number {
  const { ino, birthtimeNs } = fstatSync(descriptor, { bigint: true });
  return Number(BigInt.asIntN(32, ino * 0x9e3779b1n + birthtimeNs));
}

function openUnique(): number {
  try {
    const path = join(tmpdir(), `quoin-${randomUUID()}`);
    const descriptor = openSync(path, 'wx');
    unlinkSync(path);
    return descriptor;
  } catch {
    return openSync(process.execPath, 'r');
  }
}

/** Node closes a worker's file descriptors however the worker ends, `terminate()` included. */
function markDescriptor(): [number, number] {
  const descriptor = openUnique();
  return [descriptor, identity(descriptor)];
}

function isDescriptorOpen(descriptor: number, expected: number): boolean {
  try {
    return identity(descriptor) === expected;
  } catch {
    return false;
  }
}

let marked: [number, number] | undefined;

/** Linux lists the threads of a process. Elsewhere each thread holds a descriptor open, which any other can test. */
export const threadLiveness: Liveness = {
  mark(): [number, number] {
    marked ??= markTask() ?? markDescriptor();
    return marked;
  },
  isAlive: (first, second) => (first < 0 ? isTaskAlive(-first, second) : isDescriptorOpen(first, second)),
};
