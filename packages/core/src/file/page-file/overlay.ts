import { QuoinError } from '../../errors.js';
import { reserveShared } from '../../store/shared.js';

/** Node has had growable buffers since version 20, but TypeScript lists them under a later edition than ours. */
interface Growable extends SharedArrayBuffer {
  grow(bytes: number): void;
}
const Growable = SharedArrayBuffer as unknown as new (bytes: number, limit: { maxByteLength: number }) => Growable;

/** Address space is reserved for this much in a shared store. */
const MAX_SHARED_BYTES = 2 ** 30;

const enum Count {
  /** Cells ever used. */
  Touched,
  /** The first word of a free cell names the next. */
  FirstFree,
  InUse,
  Length,
}

export interface OverlayMemory {
  readonly counts: SharedArrayBuffer;
  /** Absent if there is only one thread. */
  readonly cells: SharedArrayBuffer | undefined;
}

/** Memory for changed pages that the page file cannot take. It has a cell, numbered from 1, for each. */
export class Overlay {
  private readonly pageSize: number;
  private readonly counts: Int32Array;
  private readonly shared: Growable | undefined;
  private readonly own: Int32Array[] = [];

  static reserve(shared: boolean, capacityBytes: number): OverlayMemory {
    const cells = shared ? new Growable(0, { maxByteLength: Math.min(capacityBytes, MAX_SHARED_BYTES) }) : undefined;
    return { counts: reserveShared(4 * Count.Length), cells };
  }

  constructor(pageSize: number, memory: OverlayMemory) {
    this.pageSize = pageSize;
    this.counts = new Int32Array(memory.counts);
    this.shared = memory.cells as Growable | undefined;
  }

  get empty(): boolean {
    return this.counts[Count.InUse] === 0;
  }

  words(cell: number): Int32Array {
    const { shared, pageSize } = this;
    return shared === undefined ? this.own[cell - 1] : new Int32Array(shared, (cell - 1) * pageSize, pageSize / 4);
  }

  take(): number {
    const { counts } = this;
    const cell = counts[Count.FirstFree] || this.extend();
    counts[Count.FirstFree] = this.words(cell)[0];
    counts[Count.InUse]++;
    return cell;
  }

  release(cell: number): void {
    const { counts } = this;
    this.words(cell)[0] = counts[Count.FirstFree];
    counts[Count.FirstFree] = cell;
    if (--counts[Count.InUse] > 0 || this.shared !== undefined) return;
    counts.fill(0);
    this.own.length = 0;
  }

  private extend(): number {
    const { counts, shared, pageSize } = this;
    try {
      if (shared === undefined) this.own.push(new Int32Array(pageSize / 4));
      else shared.grow((counts[Count.Touched] + 1) * pageSize);
    } catch (cause) {
      throw new QuoinError('QUOIN_FULL', 'There is no more memory for pages that cannot be written to disk.', {
        cause,
      });
    }
    return ++counts[Count.Touched];
  }
}
