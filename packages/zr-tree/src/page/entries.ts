import { boxAt, copyBox } from '@quoin/core/kit';
import type { Forest } from './forest.js';
import { Leaf } from './layout.js';
import { entryAt, frameOf, keyOf } from './leaf.js';

/** Objects that are to be laid out in pages. */
export interface Entries {
  readonly count: number;
  readonly keys: Float64Array;
  readonly boxes: Float64Array;
}

/** The entries of one page, copied out of it. */
export interface Gathered extends Entries {
  /** The page's box. */
  readonly cell: Float64Array;
}

/** Room for entries, which one use after another overwrites. Allocating it for each would cost more than a split does. */
export class EntryBuffer {
  keys = new Float64Array(0);
  boxes = new Float64Array(0);

  reserve(count: number, width: number): void {
    if (this.keys.length < count) this.keys = new Float64Array(count + (count >> 1));
    if (this.boxes.length < count * width) this.boxes = new Float64Array((count + (count >> 1)) * width);
  }

  /** Copies the entries of a page, and leaves room for one more. */
  gather({ segment, layout }: Forest, page: number): Gathered {
    const { i32, f64 } = segment;
    const at = segment.read(page);
    const count = i32[at + Leaf.Count];
    this.reserve(count + 1, layout.width);
    const { keys, boxes } = this;
    // The runtime's own copy is several times slower out of shared memory, which a large store is in.
    for (let slot = 0; slot < count; slot++) {
      keys[slot] = keyOf(layout, i32, at, slot);
      copyBox(layout.dimensions, boxes, slot * layout.width, f64, entryAt(layout, at, slot));
    }
    return { count, keys, boxes, cell: boxAt(layout.dimensions, f64, frameOf(at)) };
  }
}
