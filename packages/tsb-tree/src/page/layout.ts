/** The words of the meta page, from `Meta.Structure` on. */
export const enum Own {
  IdRoot = 48,
  BoxRoot,
  QueueHead,
  QueueTail,
  /** The first row of the queue's head page that is still in the queue. */
  QueueFirst,
  HasOrigin,
  /** A number: what ended at or before this time may have been freed. */
  Horizon,
  /** Two numbers: the point that the curve is laid around. */
  Origin = Horizon + 2,
}

/** The words at the start of a tree's page. */
export const enum Head {
  /** 0 for a leaf. */
  Level,
  /** Versions in a leaf, or entries in an index page. */
  Count,
  /** How many of those are alive, or current. It is 0 in a history page. */
  Live,
  Words = 4,
}

/** After its head, a leaf has a column of ids and then a row of numbers for each, in the order in which they came. */
export const enum Row {
  /** The version is alive from `Start` until just before `End`, which is Infinity until it is superseded. */
  Start,
  End,
  /** In a tree of boxes, the version's code. In a tree of ids, a heap reference or a code in the tree of boxes. */
  Payload,
  /** In a tree of boxes only. */
  Box,
}

/**
 * The numbers of an index entry. Its child answers for the keys from low until just before high, and for the times
 * from `From` until just before `To`. A key is a code and an id, which breaks ties. Current entries, whose `To` is
 * Infinity, come first and in key order.
 */
export const enum Entry {
  Low,
  LowId,
  High,
  HighId,
  From,
  To,
  Child,
  /** In a tree of boxes: a box around every version below. */
  Box,
  Longest = Box + 4,
}

/** The index in `f64` of the first number after a page's head. */
export const bodyOf = (at: number): number => (at + Head.Words) >> 1;

/** Whether a key comes before the one whose two numbers are at `key`. */
export const isBefore = (code: number, id: number, f64: Float64Array, key: number): boolean =>
  code < f64[key] || (code === f64[key] && id < f64[key + 1]);

export const holdsKey = (f64: Float64Array, entry: number, code: number, id: number): boolean =>
  !isBefore(code, id, f64, entry + Entry.Low) && isBefore(code, id, f64, entry + Entry.High);

export const holdsTime = (f64: Float64Array, entry: number, time: number): boolean =>
  f64[entry + Entry.From] <= time && time < f64[entry + Entry.To];

export const isAlive = (f64: Float64Array, row: number, time: number): boolean =>
  f64[row + Row.Start] <= time && time < f64[row + Row.End];
