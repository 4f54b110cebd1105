import { randomUUID } from 'node:crypto';
import { fstatSync, openSync, unlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Liveness } from './registry.js';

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

let marked: [number, number] | undefined;

/**
 * Node closes a worker's file descriptors however the worker ends, `terminate()` included, and any thread can test a
 * descriptor at once. So each thread holds one open, on a nameless empty file.
 */
export const descriptorLiveness: Liveness = {
  mark(): [number, number] {
    if (marked === undefined) {
      const descriptor = openUnique();
      marked = [descriptor, identity(descriptor)];
    }
    return marked;
  },

  isAlive(descriptor: number, expected: number): boolean {
    try {
      return identity(descriptor) === expected;
    } catch {
      return false;
    }
  },
};
