const INITIAL_KEYS = 1024;
/** A list that one large answer has stretched beyond this is not kept. */
const KEPT_KEYS = 1 << 20;
/** Up to here a loop is quicker than the runtime's own copy. */
const SHORT_COPY = 48;

/** Keys below 2^31, in the scratch space of the structure that found them. */
export interface NarrowKeys {
  readonly keys: Int32Array;
  readonly count: number;
}

/** The keys that a query has found. A leaf scan calls `reserve`, writes from `count` on without branching, and sets `count`. */
export class Hits {
  keys = new Float64Array(INITIAL_KEYS);
  count = 0;

  reset(): void {
    this.count = 0;
    if (this.keys.length > KEPT_KEYS) this.keys = new Float64Array(INITIAL_KEYS);
  }

  /** Returns `keys`, with room for `more` after `count`. */
  reserve(more: number): Float64Array {
    if (this.count + more > this.keys.length) this.grow(more);
    return this.keys;
  }

  push(key: number): void {
    this.reserve(1)[this.count++] = key;
  }

  append({ keys, count }: NarrowKeys): void {
    const out = this.reserve(count);
    const first = this.count;
    if (count > SHORT_COPY) out.set(keys.subarray(0, count), first);
    else for (let i = 0; i < count; i++) out[first + i] = keys[i];
    this.count = first + count;
  }

  /** Drops the keys from `from` on that fail a test. */
  keep(test: (key: number) => boolean, from = 0): void {
    const { keys } = this;
    let kept = from;
    for (let i = from; i < this.count; i++) if (test(keys[i])) keys[kept++] = keys[i];
    this.count = kept;
  }

  private grow(more: number): void {
    const longer = new Float64Array(2 * (this.count + more));
    longer.set(this.keys.subarray(0, this.count));
    this.keys = longer;
  }
}
