const INITIAL_ROOM = 1024;
/** A list that one large operation has stretched beyond this is not kept. */
const KEPT_ROOM = 1 << 18;

/** A growing list of integers, for scratch space. */
export class IntList {
  items: Int32Array;
  length = 0;

  constructor(room = INITIAL_ROOM) {
    this.items = new Int32Array(room);
  }

  reset(): void {
    this.length = 0;
    if (this.items.length > KEPT_ROOM) this.items = new Int32Array(INITIAL_ROOM);
  }

  /** Returns `items`, with room for `more` after `length`. */
  reserve(more: number): Int32Array {
    if (this.length + more > this.items.length) this.grow(more);
    return this.items;
  }

  push(item: number): void {
    this.reserve(1)[this.length++] = item;
  }

  private grow(more: number): void {
    const longer = new Int32Array(2 * (this.length + more));
    longer.set(this.items.subarray(0, this.length));
    this.items = longer;
  }
}
