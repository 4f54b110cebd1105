/** The words that begin a leaf page. Its signatures, tags, high words and entry boxes follow, each as a column. */
export const enum Leaf {
  Count,
  /** The leaf's next overflow page, or 0. */
  Next,
  Layer,
  /** The number of pages in the leaf. 0 in all but the first, its head, which takes the inserts. */
  Length,
  /** In the head: the length at which a split is next tried. In another page: the length when it was the head. */
  RetryAt,
  /** 1 once the page has had a key of 2^31 or more. */
  Wide,
  /** Where the grid of the signatures starts, in doubles. */
  Grids = 3,
  /** Where the tight box of this page's fragments starts, in doubles. */
  Box = 7,
}

/** The words that begin an index page. Its records follow, and its children's boxes end the page. */
export const enum Index {
  Count,
  /** A reference to the first cut, or to the only child. */
  Top,
  /** 1 if the children are leaves. */
  Level,
  FirstChild,
  Records,
}

/**
 * Record `i` of an index page holds cut `i` and the page of child `i + 1`. The two are made together, so the way to a
 * child passes its record, and finding its page costs no cache miss.
 */
export const enum Record {
  /** A double. Coordinates below it belong to the low side, the rest to the high side. */
  Cut = 0,
  Links = 2,
  NextChild,
  Words,
}

/** A cut's links: its axis and a reference for each side. A reference is `2 * cut` or `2 * child + 1`. */
export const enum Link {
  AxisMask = 7,
  LowShift = 3,
  HighShift = 17,
  Mask = 0x3fff,
}

export const enum Limit {
  Dimensions = 8,
  /** Numbers in the widest box. */
  Width = 2 * Dimensions,
  /** More entries, or children, than the largest page holds. */
  Slots = 4096,
  /** An object that would need more fragments moves to a coarser layer, which keeps space linear. */
  Fragments = 8,
  /** A leaf of more pages is crowded. It holds no clipped object, so looking for a fragment reads at most this many. */
  Pages = 16,
  /** A layer that fits this many pages stays one leaf, as an index page would cost more than it saves. */
  LonePages = 2,
  /** The last layer is never cut, so it takes any object. */
  Layers = 18,
}

const LEAST_ENTRY_BYTES = 16;

/** The sizes and offsets that depend on the page size and the number of dimensions. */
export class Layout {
  readonly dimensions: number;
  /** Numbers in a box. */
  readonly width: number;
  /** The second axis of a signature. */
  readonly y: number;
  /** Entries in a leaf page. */
  readonly capacity: number;
  /** Children of an index page. */
  readonly fanout: number;
  /** Offsets in words. */
  readonly signatures: number;
  readonly tags: number;
  readonly highWords: number;
  /** Offsets in doubles. */
  readonly boxes: number;
  readonly childBoxes: number;
  /** Enough bits for any slot of a leaf page. Those of a page number fill the rest of a positive word. */
  readonly slotBits: number;

  constructor(dimensions: number, pageSize: number) {
    const width = 2 * dimensions;
    const doubles = pageSize >> 3;
    this.dimensions = dimensions;
    this.width = width;
    this.y = Math.min(1, dimensions - 1);
    this.signatures = 2 * (Leaf.Box + width);
    this.capacity = ((2 * doubles - this.signatures) / (3 + 2 * width)) | 0;
    this.boxes = doubles - this.capacity * width;
    this.tags = this.signatures + this.capacity;
    this.highWords = this.tags + this.capacity;
    this.fanout = ((2 * doubles - Index.Records) / (Record.Words + 2 * width)) | 0;
    this.childBoxes = doubles - this.fanout * width;
    this.slotBits = 31 - Math.clz32(pageSize / LEAST_ENTRY_BYTES);
  }

  /** What the id directory keeps: the page of an object's first fragment, and the slot that it had on coming there. */
  place(page: number, slot: number): number {
    return (page << this.slotBits) | slot;
  }

  pageOf(place: number): number {
    return place >> this.slotBits;
  }

  /** Whether pages are large enough to be split and merged. */
  get workable(): boolean {
    return this.capacity >= 3 && this.fanout >= 4;
  }
}
