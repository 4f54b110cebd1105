import { QuoinError } from '../../errors.js';
import { reserveShared } from '../../store/shared.js';

const enum Use {
  Free,
  Live,
  /** Replaced, but the last checkpoint or a running backup may still need it. */
  Retired,
}

const enum Count {
  /** No slot above this is in use. */
  Last,
  /** No slot up to this is free. */
  Packed,
  Live,
  Retired,
  Bytes = 16,
}

/** Which slots of the page file are in use. Slots count from 1. Nothing of this is stored: the page table implies it. */
export class Slots {
  private readonly counts: Int32Array;
  /** A `Buffer`, for its fast `indexOf`. */
  private readonly uses: Buffer;

  static reserve(slots: number): SharedArrayBuffer {
    return reserveShared(Count.Bytes + slots + 1);
  }

  constructor(buffer: SharedArrayBuffer) {
    this.counts = new Int32Array(buffer, 0, Count.Bytes / 4);
    this.uses = Buffer.from(buffer, Count.Bytes);
  }

  get last(): number {
    return this.counts[Count.Last];
  }

  get live(): number {
    return this.counts[Count.Live];
  }

  /** The lowest free slot. Filling from the front lets the file shrink. */
  get next(): number {
    const { counts, uses } = this;
    const first = counts[Count.Packed] + 1;
    const slot = uses[first] === Use.Free ? first : uses.indexOf(Use.Free, first);
    if (slot < 0) throw new QuoinError('QUOIN_IO', 'The page file has outgrown its limit while a backup was running.');
    counts[Count.Packed] = slot - 1;
    return slot;
  }

  /** Returns false if the slot is not free. */
  claim(slot: number): boolean {
    if (this.uses[slot] !== Use.Free) return false;
    this.uses[slot] = Use.Live;
    this.counts[Count.Live]++;
    this.counts[Count.Last] = Math.max(this.last, slot);
    return true;
  }

  /** Frees a slot that no checkpoint names. */
  release(slot: number): void {
    this.counts[Count.Live]--;
    this.vacate(slot);
  }

  retire(slot: number): void {
    this.uses[slot] = Use.Retired;
    this.counts[Count.Live]--;
    this.counts[Count.Retired]++;
  }

  /** Frees a slot ahead of the others, if it is retired. */
  recycleOne(slot: number): void {
    if (this.uses[slot] !== Use.Retired) return;
    this.counts[Count.Retired]--;
    this.vacate(slot);
  }

  /** Frees the retired slots. */
  recycle(): void {
    const { counts, uses } = this;
    for (let slot = 0; counts[Count.Retired] > 0; counts[Count.Retired]--) {
      slot = uses[slot + 1] === Use.Retired ? slot + 1 : uses.indexOf(Use.Retired, slot);
      this.vacate(slot);
    }
    while (this.last > 0 && uses[this.last] === Use.Free) counts[Count.Last]--;
  }

  private vacate(slot: number): void {
    this.uses[slot] = Use.Free;
    this.counts[Count.Packed] = Math.min(this.counts[Count.Packed], slot - 1);
  }
}
