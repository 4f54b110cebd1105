const FIRST_BLOCK = 128;
/** Blocks double up to this many numbers. A longer record gets a block of its own size. */
const LARGEST_BLOCK = 1 << 19;

/** Records of numbers, written one after another into blocks. A record that has been ended never moves. */
export class Tape {
  block = new Float64Array(FIRST_BLOCK);
  /** Where the open record starts in `block`, and where its next number goes. */
  start = 0;
  end = 0;

  /** The length of the open record. */
  get length(): number {
    return this.end - this.start;
  }

  /** Returns `block`, with room for `more` after `end`. The open record may have moved. */
  reserve(more: number): Float64Array {
    if (this.end + more > this.block.length) this.grow(more);
    return this.block;
  }

  push(value: number): void {
    this.reserve(1)[this.end++] = value;
  }

  /** The open record so far. */
  view(): Float64Array {
    return this.block.subarray(this.start, this.end);
  }

  /** Ends the open record, and opens the next. */
  next(): void {
    this.start = this.end;
  }

  /** Gives up every record, so that the last block is used again. */
  rewind(): void {
    this.start = 0;
    this.end = 0;
  }

  private grow(more: number): void {
    const open = this.view();
    this.block = new Float64Array(Math.max(2 * (open.length + more), Math.min(2 * this.block.length, LARGEST_BLOCK)));
    this.block.set(open);
    this.start = 0;
    this.end = open.length;
  }
}
