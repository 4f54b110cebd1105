import * as fs from 'node:fs';
import type { Disk, File } from './disk.js';
import { diskError, systemCode } from './failures.js';
import { lockDirectory } from './ownership/lock.js';

function attempt<T>(doing: string, path: string, call: () => T, excuses: Record<string, T> = {}): T {
  try {
    return call();
  } catch (error) {
    const code = systemCode(error) ?? '';
    if (code in excuses) return excuses[code];
    throw diskError(doing, path, error);
  }
}

class LocalFile implements File {
  private readonly path: string;
  private descriptor: number;

  constructor(path: string, flags: string) {
    this.path = path;
    this.descriptor = attempt('open', path, () => fs.openSync(path, flags));
  }

  size(): number {
    return attempt('measure', this.path, () => fs.fstatSync(this.descriptor).size);
  }

  identity(): string {
    const { dev, ino } = attempt('identify', this.path, () => fs.fstatSync(this.descriptor, { bigint: true }));
    return `${dev}:${ino}`;
  }

  read(words: Int32Array, offset: number): boolean {
    return this.transfer('read', fs.readSync, words, offset);
  }

  write(words: Int32Array, offset: number): void {
    if (this.transfer('write', fs.writeSync, words, offset)) return;
    throw diskError('write', this.path, new Error('no byte was accepted'));
  }

  truncate(size: number): void {
    attempt('truncate', this.path, () => fs.ftruncateSync(this.descriptor, size));
  }

  sync(): void {
    attempt('sync', this.path, () => fs.fdatasyncSync(this.descriptor));
  }

  close(): void {
    const { descriptor } = this;
    // The number will name some other file.
    this.descriptor = -1;
    try {
      fs.closeSync(descriptor);
    } catch {
      // Whatever had to be durable has been synced.
    }
  }

  /** The system may move fewer bytes than it is asked to. */
  private transfer(
    doing: string,
    move: (descriptor: number, words: Int32Array, from: number, length: number, position: number) => number,
    words: Int32Array,
    offset: number,
  ): boolean {
    try {
      for (let done = 0; done < words.byteLength; ) {
        const moved = move(this.descriptor, words, done, words.byteLength - done, offset + done);
        if (moved === 0) return false;
        done += moved;
      }
      return true;
    } catch (error) {
      throw diskError(doing, this.path, error);
    }
  }
}

function syncDirectory(directory: string): void {
  // Windows cannot open a directory, and journals its names itself.
  if (process.platform === 'win32') return;
  const descriptor = fs.openSync(directory, 'r');
  try {
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** A directory above the store may be closed to reading, or on a file system that has no such call. */
const UNSYNCABLE = Object.fromEntries(
  ['EACCES', 'EPERM', 'EINVAL', 'ENOTSUP', 'EROFS'].map((code) => [code, undefined]),
);

export const localDisk: Disk = {
  list: (path) =>
    attempt<ReturnType<Disk['list']>>('list', path, () => fs.readdirSync(path), { ENOENT: 'absent', ENOTDIR: 'file' }),
  makeDirectory: (path) =>
    void (fs.existsSync(path) || attempt('create', path, () => fs.mkdirSync(path), { EEXIST: undefined })),
  syncDirectory: (path) => attempt('sync', path, () => syncDirectory(path), UNSYNCABLE),
  open: (path, readOnly) => new LocalFile(path, readOnly ? 'r' : 'r+'),
  create: (path) => new LocalFile(path, 'wx+'),
  rename: (from, to) => attempt('rename', from, () => fs.renameSync(from, to)),
  remove: (path) => attempt('remove', path, () => fs.unlinkSync(path), { ENOENT: undefined }),
  lock: lockDirectory,
};
