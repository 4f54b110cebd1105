/** The words at the start of every page. */
export const enum Head {
  /** 0 for a data page, more for an index page, `OVERFLOW` for an overflow page. */
  Level,
  /** The records of a data page; the decorations below the kd-root of an index page. */
  Count,
  /** The records that fit beside the kd-nodes. */
  Capacity,
  /** The next overflow page, or 0. */
  Next,
  /** Side pointers that the level above does not know of. While it is 0, nobody reads a data page's kd-tree. */
  Unposted,
  /** The link to the kd-root. */
  Root,
  Nodes,
  /** Data pages: what the next split needs to know of the earlier ones, as `History` lays it out. */
  History = 7,
  /** Overflow pages but the first: one more than the slot whose id comes first, or 0 if that is not known. */
  FirstSlot = 7,
  /** Index pages: 1 if the fragment at the kd-root starts in another page. */
  ContinuesFrom = 7,
  Words = 8,
}

/** The axis whose turn it is to be cut is in the lowest bits. */
export const enum History {
  /** How many of the cuts above the page have divided a run into lanes. */
  LaneShift = 5,
  LaneMask = 7,
  /** The axis that was cut last. */
  LastShift = 8,
  /** The axis along which points were arriving in order. */
  RunShift = 16,
  /** How many late arrivals it takes to end that run, or 0 if there is none. */
  TrustShift = 24,
}

export const OVERFLOW = -1;

/**
 * The words of a kd-node, which starts with its float64 value. Nodes lie from the end of the page down, parents first.
 */
export const enum Node {
  /** The link for coordinates below the value. */
  Low = 2,
  High = 3,
  /** The axis, and the `Mark`s of both branches. */
  Info = 4,
  /** The child whose fragment the node belongs to. */
  Owner = 5,
  Words = 6,
  AxisMask = 31,
  LowMarks = 8,
  HighMarks = 16,
}

export const enum Mark {
  /** The branch's cell is also a cell of the data level, so a page may be split off there. */
  Complete = 1,
  /** The branch is a side pointer, and the node's fragment goes on in that sibling. */
  ContinuesTo = 2,
}

/**
 * A negative link is a node's offset from the end of the page. Any other is a page number above one of these kinds.
 * The link 0 stands for the records of a data page.
 */
export const enum Link {
  Child = 0,
  Unposted = 1,
  Posted = 2,
  KindMask = 3,
  Shift = 2,
}

/**
 * The words of one slot in a data page's table of groups, which starts with a float64 value. Slots from 1 up hold the
 * cuts of a complete kd-tree in heap order. Slot g also holds the end of group g.
 */
export const enum Group {
  Axis = 2,
  End = 3,
  Words = 4,
}

/** Smaller groups save a query less than they cost an insert, which moves one record for each later group. */
const GROUP_RECORDS = 20;
/** The nodes and groups of the table fit the bits of one word. */
const MAX_GROUPS = 16;
/** A page spends at most this share of its bytes on the extent of its records. */
const EXTENT_SHARE = 1 / 16;
/** A data page must hold two records to be split, and this many nodes to describe any corner. */
const MIN_DATA_NODES = 4;

const NODE_DOUBLES = Node.Words / 2;

/** Where the extent of a data page's records starts, in doubles: minima, then maxima. */
export const EXTENT = Head.Words / 2;

/** The sizes and offsets that follow from the page size and the number of dimensions. */
export class Layout {
  readonly dimensions: number;
  readonly pageWords: number;
  /** The leading axes that the extent covers. */
  readonly boxed: number;
  readonly groups: number;
  /** Where the table of groups starts, in words. */
  readonly table: number;
  /** Where the keys start, in doubles. The coordinates follow them, point by point. */
  readonly keys: number;
  readonly indexNodes: number;
  /** At most half of `indexNodes`, so a parent of data pages always has a decoration to split at. */
  readonly dataNodes: number;
  /** The longest path that is posted and kept in full. */
  readonly longPath: number;
  /**
   * The leading axes that are cut at the front of a sorted run. Their faces make a term of a small part of an index
   * page.
   */
  readonly runAxes: number;
  /** The cuts to a level from which the way down counts as degenerate: half as many again as a balanced kd-tree has. */
  readonly degenerateCuts: number;
  private readonly room: number;

  constructor(pageSize: number, dimensions: number) {
    const roughly = pageSize / 8 / (dimensions + 1);
    this.dimensions = dimensions;
    this.pageWords = pageSize >> 2;
    this.boxed = Math.min(dimensions, (pageSize * EXTENT_SHARE) >> 4);
    this.groups = Math.min(MAX_GROUPS, 1 << (31 - Math.clz32(Math.max(1, roughly / GROUP_RECORDS))));
    this.table = Head.Words + 4 * this.boxed;
    this.keys = (this.table + this.groups * Group.Words) >> 1;
    this.room = (pageSize >> 3) - this.keys;
    this.indexNodes = Math.floor((this.pageWords - Head.Words) / Node.Words);
    this.dataNodes = Math.min(this.indexNodes >> 1, Math.floor((this.room - 2 * (dimensions + 1)) / NODE_DOUBLES));
    this.longPath = Math.min(this.indexNodes >> 2, this.dataNodes);
    this.runAxes = Math.max(2, this.indexNodes >> 4);
    this.degenerateCuts = 1.5 * Math.log2(this.indexNodes);
  }

  get workable(): boolean {
    return this.dataNodes >= MIN_DATA_NODES;
  }

  /** The records that fit a data page with this many kd-nodes. */
  capacity(nodes: number): number {
    return Math.floor((this.room - nodes * NODE_DOUBLES) / (this.dimensions + 1));
  }
}
