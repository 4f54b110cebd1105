import { basename, dirname } from 'node:path';
import { QuoinError } from '@quoin/core';
import type { Disk, File } from '@quoin/core/testing';
import type { Dice } from '../random.js';

const SECTOR_BYTES = 512;

/** A write, or without `bytes` a truncation to `offset`. */
interface Change {
  readonly offset: number;
  readonly bytes?: Uint8Array;
}

/** A file's bytes. Those beyond `size` are zeros. */
class Content {
  bytes = new Uint8Array(0);
  size = 0;

  copy(): Content {
    return Object.assign(new Content(), { bytes: this.bytes.slice(0, this.size), size: this.size });
  }

  apply({ offset, bytes }: Change): void {
    const end = offset + (bytes?.length ?? 0);
    if (end > this.bytes.length) {
      const old = this.bytes;
      this.bytes = new Uint8Array(Math.max(end, 2 * old.length));
      this.bytes.set(old);
    }
    if (bytes === undefined) this.bytes.fill(0, offset);
    else this.bytes.set(bytes, offset);
    this.size = bytes === undefined ? offset : Math.max(this.size, end);
  }
}

interface Inode {
  durable: Content;
  current: Content;
  unsynced: Change[];
}

type Node = Inode | 'directory';

/** Names that change together. Undefined removes one. */
type Relinking = [string, Node | undefined][];

function relink(names: Map<string, Node>, change: Relinking): void {
  for (const [path, node] of change) {
    if (node === undefined) names.delete(path);
    else names.set(path, node);
  }
}

/** Each unsynced sector arrives with probability `luck`. One that does not keeps its old bytes, or becomes noise. */
function afterPowerFailure({ durable, unsynced }: Inode, dice: Dice, luck: number): Inode {
  const content = durable.copy();
  for (const { offset, bytes } of unsynced) {
    if (bytes === undefined && dice.next() < luck) content.apply({ offset });
    for (let at = 0; bytes !== undefined && at < bytes.length; at += SECTOR_BYTES) {
      const sector = bytes.subarray(at, at + SECTOR_BYTES);
      if (dice.next() < luck) content.apply({ offset: offset + at, bytes: sector });
      else if (dice.next() < luck / 2) content.apply({ offset: offset + at, bytes: sector.map(() => dice.below(256)) });
    }
  }
  return { durable: content, current: content.copy(), unsynced: [] };
}

/** A disk in memory that promises only what has been synced. */
export class SimulatedDisk implements Disk {
  /** Called before each step that changes or syncs anything. It may throw, to make that step fail. */
  onStep: ((step: string, path: string) => void) | undefined = undefined;
  /** The bytes that all files together may take. A write beyond it gets as far as it can, and fails as on a full disk. */
  capacity = Infinity;
  private names = new Map<string, Node>([['/', 'directory']]);
  private durableNames = new Map(this.names);
  private unsyncedNames: Relinking[] = [];
  private readonly locked = new Set<string>();

  /** What a power failure at this moment might leave. This disk goes on undisturbed. */
  afterPowerFailure(dice: Dice): SimulatedDisk {
    const names = new Map(this.durableNames);
    for (const change of this.unsyncedNames) if (dice.next() < 0.5) relink(names, change);
    const disk = new SimulatedDisk();
    for (const [path, node] of [...names].sort(([a], [b]) => a.length - b.length)) {
      if (!disk.names.has(dirname(path))) continue;
      disk.names.set(path, node === 'directory' ? node : afterPowerFailure(node, dice, dice.pick([0, 0.5, 0.9, 1])));
    }
    disk.durableNames = new Map(disk.names);
    return disk;
  }

  /** What the death of the process would leave: everything, though a power failure can still take what is unsynced. */
  afterKill(): SimulatedDisk {
    const copies = new Map<Node | undefined, Node>();
    const copy = <N extends Node | undefined>(node: N): N => {
      if (typeof node === 'object' && !copies.has(node)) {
        copies.set(node, { durable: node.durable.copy(), current: node.current.copy(), unsynced: [...node.unsynced] });
      }
      return (copies.get(node) ?? node) as N;
    };
    const disk = new SimulatedDisk();
    disk.names = new Map([...this.names].map(([path, node]) => [path, copy(node)]));
    disk.durableNames = new Map([...this.durableNames].map(([path, node]) => [path, copy(node)]));
    disk.unsyncedNames = this.unsyncedNames.map((change) => change.map(([path, node]) => [path, copy(node)]));
    return disk;
  }

  get used(): number {
    return [...this.names.values()].reduce((sum, node) => sum + (node === 'directory' ? 0 : node.current.size), 0);
  }

  list(directory: string): string[] | 'absent' | 'file' {
    const node = this.names.get(directory);
    if (node !== 'directory') return node === undefined ? 'absent' : 'file';
    return [...this.names.keys()]
      .filter((path) => path !== '/' && dirname(path) === directory)
      .map((path) => basename(path));
  }

  makeDirectory(directory: string): void {
    if (!this.names.has(directory)) this.change('makeDirectory', [[directory, 'directory']]);
  }

  syncDirectory(directory: string): void {
    this.onStep?.('syncDirectory', directory);
    const isInside = (change: Relinking): boolean => dirname(change[0][0]) === directory;
    for (const change of this.unsyncedNames.filter(isInside)) relink(this.durableNames, change);
    this.unsyncedNames = this.unsyncedNames.filter((change) => !isInside(change));
  }

  open(path: string): File {
    const inode = this.names.get(path);
    if (typeof inode !== 'object') throw new QuoinError('QUOIN_IO', `There is no file ${path}.`);
    const alter = (step: string, change: Change): void => {
      this.onStep?.(step, path);
      inode.current.apply(change);
      inode.unsynced.push(change);
    };
    const bytesOf = (words: Int32Array): Uint8Array => new Uint8Array(words.buffer, words.byteOffset, words.byteLength);
    return {
      size: () => inode.current.size,
      read: (words, offset) => {
        if (offset + words.byteLength > inode.current.size) return false;
        bytesOf(words).set(inode.current.bytes.subarray(offset, offset + words.byteLength));
        return true;
      },
      write: (words, offset) => {
        const room = this.capacity === Infinity ? Infinity : Math.max(0, this.capacity - this.used);
        const bytes = bytesOf(words).slice(0, Math.max(0, inode.current.size + room - offset));
        if (bytes.length > 0) alter('write', { offset, bytes });
        if (bytes.length < words.byteLength)
          throw new QuoinError('QUOIN_IO', 'The disk is full.', { cause: { code: 'ENOSPC' } });
      },
      truncate: (offset) => alter('truncate', { offset }),
      sync: () => this.sync(path, inode),
      close: () => undefined,
    };
  }

  create(path: string): File {
    if (this.names.has(path)) throw new QuoinError('QUOIN_IO', `The file ${path} exists.`);
    this.change('create', [[path, { durable: new Content(), current: new Content(), unsynced: [] }]]);
    return this.open(path);
  }

  rename(from: string, to: string): void {
    this.change('rename', [
      [to, this.names.get(from)],
      [from, undefined],
    ]);
  }

  remove(path: string): void {
    this.change('remove', [[path, undefined]]);
  }

  async lock(directory: string): Promise<{ release(): void }> {
    if (this.locked.has(directory)) throw new QuoinError('QUOIN_LOCKED', `The store at ${directory} is already open.`);
    this.locked.add(directory);
    return { release: () => void this.locked.delete(directory) };
  }

  /** As in Linux, a failed sync forgets what it had to save: that can still be read, but no later sync saves it. */
  private sync(path: string, inode: Inode): void {
    try {
      this.onStep?.('sync', path);
      for (const change of inode.unsynced) inode.durable.apply(change);
    } finally {
      inode.unsynced = [];
    }
  }

  private change(step: string, change: Relinking): void {
    this.onStep?.(step, change[0][0]);
    relink(this.names, change);
    this.unsyncedNames.push(change);
  }
}
