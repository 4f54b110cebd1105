import { addRun, type CellBox, MAX_ORDER, type Numbering, type Position } from './numbering.js';
import { Half, type QuadrantTables } from './quadrant-tables.js';

/** `encode` reads coordinates four bits at a time, from this many. */
const PADDED_BITS = 28;
/** A key splits into two small integers of this many digits. */
const HALF_DIGITS = MAX_ORDER / 2;
const HALF_SPAN = 4 ** HALF_DIGITS;
/**
 * `advance` may ignore squares this many levels below the size of the box: they seldom decide which leaf comes next.
 */
const DETAIL_LEVELS = 3;

/** The number of cells in a square of each level. Level 0 is a cell. */
export const AREA = /* @__PURE__ */ Float64Array.from({ length: MAX_ORDER + 1 }, (_, level) => 4 ** level);

const lowestBit = (bits: number): number => 31 - Math.clz32(bits & -bits);

/** A square of the quadtree over the grid. */
export class Square {
  /** Its first key. */
  first = 0.5;
  /** Its lowest cell. */
  x = 0;
  y = 0;
  /** It has `2 ** level` cells a side. */
  level = 0;
  /** How the curve runs through it. */
  state = 0;
}

/** The halves of the square at `x`, `y` that a box meets, given that it meets the square. */
function halvesMet(box: CellBox, x: number, y: number, half: number): number {
  return (
    (+(box[0] < x + half) * Half.West) |
    (+(box[2] >= x + half) * Half.East) |
    (+(box[1] < y + half) * Half.South) |
    (+(box[3] >= y + half) * Half.North)
  );
}

/** Decides what to do with a square, given its first key, its corner and its level: true looks into its quadrants. */
type SquareVisitor = (first: number, x: number, y: number, level: number) => boolean;

/** The Hilbert, Z and Gray curves. Each square of the quadtree over the grid is one run of keys. */
export class QuadrantCurve implements Numbering {
  readonly order: number;
  readonly size: number;
  readonly tables: QuadrantTables;
  private readonly start = new Square();
  private readonly shrink: number;

  constructor(tables: QuadrantTables, order: number) {
    this.order = order;
    this.size = 4 ** order;
    this.tables = tables;
    this.shrink = 1 / 4 ** (MAX_ORDER - order);
  }

  encode(cellX: number, cellY: number, into: Position): void {
    const table = this.tables.encode;
    const x = cellX << (PADDED_BITS - this.order);
    const y = cellY << (PADDED_BITS - this.order);
    const a = table[((x >> 20) & 0xf0) | (y >> 24)];
    const b = table[(a & 0x300) | ((x >> 16) & 0xf0) | ((y >> 20) & 15)];
    const c = table[(b & 0x300) | ((x >> 12) & 0xf0) | ((y >> 16) & 15)];
    const d = table[(c & 0x300) | ((x >> 8) & 0xf0) | ((y >> 12) & 15)];
    const e = table[(d & 0x300) | ((x >> 4) & 0xf0) | ((y >> 8) & 15)];
    const f = table[(e & 0x300) | (x & 0xf0) | ((y >> 4) & 15)];
    const g = table[(f & 0x300) | ((x << 4) & 0xf0) | (y & 15)];
    const high = ((a & 255) << 16) | ((b & 255) << 8) | (c & 255);
    const low = ((d & 255) << 20) | ((e & 255) << 12) | ((f & 255) << 4) | ((g & 255) >> 4);
    into.key = Math.floor((high * (1 << 28) + low) * this.shrink);
  }

  boxes(low: number, high: number): number[][] {
    const boxes: number[][] = [];
    this.walk((first, x, y, level) => {
      const last = first + AREA[level] - 1;
      if (first < low || last > high) return last >= low && first <= high;
      boxes.push([x, y, x + (1 << level) - 1, y + (1 << level) - 1]);
      return false;
    });
    return boxes;
  }

  /** Finds the smallest square that holds a box. */
  enclose(box: CellBox, into: Square): void {
    const { encode, enter } = this.tables;
    const x = box[0];
    const y = box[1];
    const target = 32 - Math.clz32((x ^ box[2]) | (y ^ box[3]));
    let level = this.order;
    let state = 0;
    let prefix = 0;
    while (level - 4 >= target) {
      level -= 4;
      const step = encode[(state << 8) | (((x >> level) & 15) << 4) | ((y >> level) & 15)];
      prefix = 256 * prefix + (step & 255);
      state = step >> 8;
    }
    while (level > target) {
      level--;
      const step = enter[(state << 2) | (((y >> level) & 1) << 1) | ((x >> level) & 1)];
      prefix = 4 * prefix + (step & 3);
      state = step >> 2;
    }
    into.first = prefix * AREA[level];
    into.x = x & (-1 << level);
    into.y = y & (-1 << level);
    into.level = level;
    into.state = state;
  }

  /**
   * Follows the key's digits down while their squares meet the box, noting the last chance to turn to a later square.
   */
  advance(box: CellBox, position: Position, exact = false): boolean {
    const { decode, meeting } = this.tables;
    const { start } = this;
    // A query asks about one box many times, so the square of the last call is often still the smallest.
    const { level: size } = start;
    const strays = ((box[0] ^ start.x) | (box[1] ^ start.y) | (box[2] ^ start.x) | (box[3] ^ start.y)) >> size;
    if (strays !== 0 || ((box[0] ^ box[2]) | (box[1] ^ box[3])) << 1 < 1 << size) this.enclose(box, start);
    if (position.key >= start.first + AREA[start.level]) return false;
    if (position.key < start.first) position.key = start.first;
    const { key } = position;
    const high = (key / HALF_SPAN) | 0;
    const low = (key - high * HALF_SPAN) | 0;
    const coarse = 32 - Math.clz32(Math.min(box[2] - box[0], box[3] - box[1])) - DETAIL_LEVELS;
    const finest = exact ? 0 : Math.max(0, coarse);
    let turnLevel = -1;
    let turn = 0;
    let { x, y, state } = start;
    for (let level = start.level - 1; ; level--) {
      if (level < finest) return true;
      const digits = meeting[(state << 4) | halvesMet(box, x, y, 1 << level)];
      const digit = (level < HALF_DIGITS ? low >> (2 * level) : high >> (2 * (level - HALF_DIGITS))) & 3;
      const later = digits & (14 << digit);
      if (later !== 0) {
        turnLevel = level;
        turn = (state << 2) | lowestBit(later);
      }
      if (((digits >> digit) & 1) === 0) break;
      const step = decode[(state << 2) | digit];
      x |= (step & 1) << level;
      y |= ((step >> 1) & 1) << level;
      state = step >> 2;
    }
    if (turnLevel < 0) return false;

    let prefix = Math.floor(key / AREA[turnLevel + 1]);
    x &= -2 << turnLevel;
    y &= -2 << turnLevel;
    for (let level = turnLevel; ; level--) {
      prefix = 4 * prefix + (turn & 3);
      if (level === finest) break;
      const step = decode[turn];
      x |= (step & 1) << level;
      y |= ((step >> 1) & 1) << level;
      turn = (step & ~3) | lowestBit(meeting[((step >> 2) << 4) | halvesMet(box, x, y, 1 << (level - 1))]);
    }
    position.key = prefix * AREA[finest];
    return true;
  }

  runs(box: CellBox, limit: number, out: number[]): boolean {
    return this.runsOfSquares(box, 0, limit, out);
  }

  coarseRuns(box: CellBox, limit: number): number[] {
    // A box has about as many runs as it has squares along a side.
    const side = Math.max(box[2] - box[0], box[3] - box[1]) + 1;
    for (let finest = Math.max(1, Math.ceil(Math.log2(side / limit))); ; finest++) {
      const runs: number[] = [];
      if (this.runsOfSquares(box, finest, limit, runs)) return runs;
    }
  }

  /** As `runs`, but a square of level `finest` that meets the box is taken whole. */
  private runsOfSquares(box: CellBox, finest: number, limit: number, out: number[]): boolean {
    this.walk((first, x, y, level) => {
      const reach = (1 << level) - 1;
      if (out.length > 2 * limit || x > box[2] || y > box[3] || x + reach < box[0] || y + reach < box[1]) return false;
      if (level > finest && (x < box[0] || y < box[1] || x + reach > box[2] || y + reach > box[3])) return true;
      addRun(out, first, first + AREA[level] - 1);
      return false;
    });
    return out.length <= 2 * limit;
  }

  /** Visits squares in key order. */
  private walk(visit: SquareVisitor, first = 0, x = 0, y = 0, level = this.order, state = 0): void {
    if (!visit(first, x, y, level)) return;
    const below = level - 1;
    for (let digit = 0; digit < 4; digit++) {
      const step = this.tables.decode[(state << 2) | digit];
      const east = (step & 1) << below;
      const north = ((step >> 1) & 1) << below;
      this.walk(visit, first + digit * AREA[below], x | east, y | north, below, step >> 2);
    }
  }
}
