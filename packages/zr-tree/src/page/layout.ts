/** The two trees of a forest. */
export const enum Layer {
  /** The ZR+-tree proper: its pages never overlap, and it clips a box that lies across a cut. */
  Disjoint,
  /** An R-tree for the boxes that cuts would clip too often or cannot part. It clips nothing. */
  Overlapping,
  Count,
}

/**
 * The words that begin a page of entries: a leaf, or a branch of the overlapping layer, whose entries are its children.
 * The grids of the signatures follow, and then the signatures, tags and boxes, each as a column.
 */
export const enum Leaf {
  Count,
  /** Its layer, plus `Layer.Count` in the forest of boxes that cross the antimeridian. */
  Layer,
  /** 1 once the page has had a key of 2^31 or more. */
  Wide,
  /** Counts the moves and removals since the page's box was last made tight. */
  Wear,
  /** In the overlapping layer: the branch above, or 0. */
  Parent,
  /** 0 for a leaf. */
  Level,
  /** Where the box around this page's fragments starts, in doubles. */
  Box = 3,
}

/** The words that begin an index page of the disjoint layer. Its records follow, and its children's boxes end the page. */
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
  /** An object that would need more fragments goes to the overlapping layer, which keeps space linear. */
  Fragments = 8,
}

const LEAST_ENTRY_BYTES = 16;

const layouts = /* @__PURE__ */ new Map<number, Layout>();

/** Trees of one shape share a layout. */
export function layoutOf(dimensions: number, pageSize: number): Layout {
  const shape = pageSize + dimensions;
  return layouts.get(shape) ?? (layouts.set(shape, new Layout(dimensions, pageSize)).get(shape) as Layout);
}

/** The sizes and offsets that depend on the page size and the number of dimensions. */
export class Layout {
  readonly dimensions: number;
  /** Numbers in a box. */
  readonly width: number;
  /** The second axis of a signature. */
  readonly y: number;
  /** Entries in a leaf. */
  readonly capacity: number;
  /** A leaf with keys of 2^31 or more keeps their high words where its last boxes would be, so it holds fewer. */
  readonly wideCapacity: number;
  /** So does a branch of the overlapping layer, which keeps the first key of each child there. */
  readonly branchCapacity: number;
  /** Children of an index page. */
  readonly fanout: number;
  /** Offsets in words. */
  readonly signatures: number;
  readonly tags: number;
  readonly highWords: number;
  /** Offsets in doubles. */
  readonly minGrids: number;
  /** From six dimensions on, maxima share the grids of minima, so that the smallest page still holds three entries. */
  readonly maxGrids: number;
  readonly boxes: number;
  readonly firstKeys: number;
  readonly childBoxes: number;
  /** Enough bits for any slot of a leaf page. Those of a page number fill the rest of a positive word. */
  readonly slotBits: number;

  constructor(dimensions: number, pageSize: number) {
    const width = 2 * dimensions;
    const doubles = pageSize >> 3;
    this.dimensions = dimensions;
    this.width = width;
    this.y = Math.min(1, dimensions - 1);
    this.minGrids = Leaf.Box + width;
    this.maxGrids = this.minGrids + (dimensions < 6 ? 4 : 0);
    this.signatures = 2 * (this.maxGrids + 4);
    let capacity = ((2 * doubles - this.signatures) / (2 + 2 * width)) | 0;
    const columns = (): number => ((capacity + 3) & ~3) + ((capacity + 1) & ~1);
    while (this.signatures + columns() + 2 * width * capacity > 2 * doubles) capacity--;
    this.capacity = capacity;
    this.tags = this.signatures + ((capacity + 3) & ~3);
    this.boxes = (this.signatures + columns()) >> 1;
    this.wideCapacity = Math.min(capacity, ((doubles - this.boxes) / (width + 0.5)) | 0);
    this.branchCapacity = Math.min(capacity, ((doubles - this.boxes) / (width + 1)) | 0);
    this.highWords = 2 * doubles - this.wideCapacity;
    this.firstKeys = doubles - this.branchCapacity;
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

  /** The slot is only a hint, so that entries can move within a page with no write to the directory. */
  slotOf(place: number): number {
    return place & ((1 << this.slotBits) - 1);
  }

  /** Whether pages are large enough to be split and merged. */
  get workable(): boolean {
    return this.branchCapacity >= 3 && this.fanout >= 4;
  }
}
