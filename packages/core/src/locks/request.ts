import { type Granules, LOCK_AXES, Mode, Resource } from './modes.js';

/** More granules than this in one run cost more to check than the box around them costs in waiting. */
const MAX_RUN = 16;

export interface Lock {
  resource: Resource;
  mode: Mode;
  /** The hash of an id. 0 for the other resources. */
  key: number;
  /** For a region: `LOCK_AXES` minima, then as many maxima. */
  readonly box: Float64Array;
}

/** Grows `box` to hold the lock box at `other[at]`. */
export function enclose(box: Float64Array, other: Float64Array, at: number): void {
  for (let axis = 0; axis < LOCK_AXES; axis++) {
    box[axis] = Math.min(box[axis], other[at + axis]);
    box[LOCK_AXES + axis] = Math.max(box[LOCK_AXES + axis], other[at + LOCK_AXES + axis]);
  }
}

/** The locks that one operation wants on one collection. The first is on the collection itself. */
export class LockSet implements Granules {
  serial = 0;
  count = 0;
  readonly locks: Lock[] = [];
  /**
   * Whether to read with write locks. A transaction that has been a deadlock victim does, so that it queues behind its
   * rivals instead of sharing a lock with them that all then want to upgrade.
   */
  private greedy = false;
  private runMode = Mode.S;
  private runStart = 0;
  private runLength = 0;

  start(serial: number, mode: Mode, greedy: boolean): void {
    this.serial = serial;
    this.count = 0;
    this.greedy = greedy;
    this.push(Resource.Collection, greedy ? mode | Mode.IX : mode, 0);
  }

  id(hash: number, mode: Mode): void {
    this.push(Resource.Id, this.greedy ? Mode.X : mode, hash);
  }

  regions(mode: Mode): Granules {
    this.runMode = this.greedy ? mode | Mode.IX : mode;
    this.runStart = this.count;
    this.runLength = 0;
    return this;
  }

  add(extent: ArrayLike<number>): void {
    const { box } = this.push(Resource.Region, this.runMode, 0);
    const dimensions = extent.length >> 1;
    for (let axis = 0; axis < LOCK_AXES; axis++) {
      box[axis] = axis < dimensions ? extent[axis] : 0;
      box[LOCK_AXES + axis] = axis < dimensions ? extent[dimensions + axis] : 0;
    }
    if (++this.runLength <= MAX_RUN) return;
    while (this.count > this.runStart + 1) enclose(this.locks[this.runStart].box, this.locks[--this.count].box, 0);
  }

  /** Asks for the whole collection in place of its parts. */
  escalate(): void {
    const whole = this.locks[0];
    if (this.count > 1) whole.mode = whole.mode & Mode.IX ? Mode.X : whole.mode | Mode.S;
    this.count = 1;
  }

  private push(resource: Resource, mode: Mode, key: number): Lock {
    this.locks[this.count] ??= { resource, mode, key, box: new Float64Array(2 * LOCK_AXES) };
    const lock = this.locks[this.count++];
    lock.resource = resource;
    lock.mode = mode;
    lock.key = key;
    return lock;
  }
}
