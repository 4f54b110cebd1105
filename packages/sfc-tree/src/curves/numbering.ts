/** The keys of this order take 52 bits, so they are exact as doubles. */
export const MAX_ORDER = 26;

/** A closed box of cells, as words of an `Int32Array`. */
export type CellBox = Int32Array;

/** A point in the order of a tree: by curve key, then by id. Doubles travel in here so that calls do not box them. */
export class Position {
  key = 0.5;
  id = 0.5;
}

/** A position that can be kept, for instance until a deferred action runs. */
export function positionAt(key: number, id = 0): Position {
  const position = new Position();
  position.key = key;
  position.id = id;
  return position;
}

/** A numbering of the cells of a square grid. Arguments are trusted. */
export interface Numbering {
  readonly order: number;
  /** The number of cells, which is one more than the last key. */
  readonly size: number;
  /** Sets `into.key` to the key of a cell. */
  encode(x: number, y: number, into: Position): void;
  /** Disjoint boxes, each `[minX, minY, maxX, maxY]`, that hold exactly the cells with keys from `low` to `high`. */
  boxes(low: number, high: number): number[][];
  /**
   * Raises `position.key` past keys whose cells lie outside the box, and returns false if no key in the box is left.
   * Unless `exact`, it may stop early, at a cell close to the box.
   */
  advance(box: CellBox, position: Position, exact?: boolean): boolean;
  /**
   * Appends the first and last key of each run in the box. Gives up, returning false, when `out` has over `limit` runs.
   */
  runs(box: CellBox, limit: number, out: number[]): boolean;
  /** At most `limit` runs that hold the box and some cells around it. */
  coarseRuns(box: CellBox, limit: number): number[];
}

/** Appends a run of keys to runs that start no later, joining it to the last if they touch. */
export function addRun(runs: number[], low: number, high: number): void {
  const last = runs.length - 1;
  if (last > 0 && low <= runs[last] + 1) runs[last] = Math.max(runs[last], high);
  else runs.push(low, high);
}

/** At most `limit` runs, flat and in order, that hold a box: exactly if they can. */
export function cover(curve: Numbering, box: CellBox, limit: number): number[] {
  const runs: number[] = [];
  return curve.runs(box, limit, runs) ? runs : curve.coarseRuns(box, limit);
}

/** The box around some boxes. */
export function hull(boxes: readonly number[][]): number[] {
  const around = [...boxes[0]];
  for (const box of boxes) {
    for (let axis = 0; axis < 2; axis++) {
      around[axis] = Math.min(around[axis], box[axis]);
      around[2 + axis] = Math.max(around[2 + axis], box[2 + axis]);
    }
  }
  return around;
}
