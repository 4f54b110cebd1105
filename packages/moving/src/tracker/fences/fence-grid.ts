import { clearBox, emptyBox } from '@quoin/core/kit';

/** Points are placed on a lattice of 2^30 steps a side, so that a cell is named by the leading bits of two integers. */
const LATTICE_BITS = 30;
const STEPS = 2 ** LATTICE_BITS;
const MAX_ROOT_BITS = 10;
/** A cell with too many fences is divided into 4 × 4. */
const CHILD_BITS = 2;
const CHILDREN = 1 << (2 * CHILD_BITS);
/** Covers the rounding between a coordinate and its step. */
const ROUNDING = 2 ** -48;

/** Listing a cell costs a few queries of the tree, so only a cell that has had this many is listed. */
const VISITS_TO_LIST = 2;
/** 32 MB of lists, and 8 MB of cells. */
const MAX_NUMBERS = 1 << 22;
const MAX_CELLS = 1 << 21;

/** What `listAt` returns when the tree must answer. */
export const UNLISTED = -1;
/** What it returns when the caller should now `list` or `divide` the cell. */
export const DUE = -2;

/**
 * A cell's word counts its visits while it has no list. From `FIRST_LIST` on it is the place of its list, and a negative
 * one is minus the place of its children.
 */
const FIRST_LIST = VISITS_TO_LIST + 1;

/**
 * Remembers a list of numbers for each part of the plane that is often asked about. It covers the box around the points
 * that it has been asked about, and is laid out afresh when too many fall outside.
 */
export class FenceGrid {
  /** Each list is its length, then its numbers. */
  numbers = new Float64Array(0);
  /** After `DUE`: a box around every point of the cell, and whether it can be divided. */
  readonly cellBox = new Float64Array(4);
  divisible = false;
  private cells = new Int32Array(0);
  private usedCells = 0;
  private usedNumbers = FIRST_LIST;
  /** The numbers in lists that have been forgotten. */
  private wasted = 0;
  private rootBits = 0;
  /** The lattice's least x and y, then its steps in one unit of each. With no lattice they are NaN. */
  private readonly lattice = new Float64Array(4).fill(Number.NaN);
  private readonly asked = emptyBox(2);
  private outside = 0;
  private dueCell = 0;

  /** Whether so many points have fallen outside that a new layout pays for the lists that it loses. */
  wantsLayout(fences: number): boolean {
    return this.outside > 16 + (fences >> 2) + (this.usedNumbers >> 2);
  }

  /** Starts again, with about twice as many cells as there are fences. */
  layOut(fences: number): void {
    const { asked, lattice } = this;
    this.rootBits = Math.max(2, Math.min(Math.ceil(Math.log2(2 * fences + 1) / 2), MAX_ROOT_BITS));
    this.usedCells = 1 << (2 * this.rootBits);
    this.cells = new Int32Array(this.usedCells);
    this.usedNumbers = FIRST_LIST;
    this.wasted = this.outside = 0;
    for (let axis = 0; axis < 2; axis++) {
      const width = Math.max(asked[2 + axis] - asked[axis], 1e-6 * Math.abs(asked[axis]), 1e-100);
      lattice[axis] = asked[axis] - width / 16;
      lattice[2 + axis] = STEPS / (1.125 * width);
    }
  }

  /** Forgets everything. */
  clear(): void {
    this.lattice.fill(Number.NaN);
    clearBox(2, this.asked, 0);
    this.usedNumbers = FIRST_LIST;
    this.usedCells = this.wasted = this.outside = 0;
  }

  /** The place in `numbers` of the list for a point, or `UNLISTED`, or `DUE`. */
  listAt(point: Float64Array): number {
    const { lattice, cells, rootBits } = this;
    const across = (point[0] - lattice[0]) * lattice[2];
    const up = (point[1] - lattice[1]) * lattice[3];
    if (!(across >= 0 && across < STEPS && up >= 0 && up < STEPS)) return this.noteOutside(point);
    const column = across | 0;
    const row = up | 0;
    let shift = LATTICE_BITS - rootBits;
    let cell = ((row >> shift) << rootBits) | (column >> shift);
    while (cells[cell] < 0) {
      shift -= CHILD_BITS;
      cell = -cells[cell] + ((((row >> shift) & 3) << CHILD_BITS) | ((column >> shift) & 3));
    }
    return cells[cell] >= FIRST_LIST ? cells[cell] : this.visit(cell, column, row, shift);
  }

  /** Gives the cell that is due a list, for the caller to fill. Returns its place, or `UNLISTED` if there is no room. */
  list(length: number): number {
    const at = this.usedNumbers;
    const end = at + 1 + length;
    if (end > MAX_NUMBERS) {
      this.usedNumbers = MAX_NUMBERS;
      return UNLISTED;
    }
    if (end > this.numbers.length) {
      const longer = new Float64Array(Math.min(2 * end, MAX_NUMBERS));
      longer.set(this.numbers);
      this.numbers = longer;
    }
    this.numbers[at] = length;
    this.usedNumbers = end;
    this.cells[this.dueCell] = at;
    return at;
  }

  /** Divides the cell that is due. */
  divide(): void {
    const first = this.usedCells;
    this.usedCells += CHILDREN;
    if (this.usedCells > this.cells.length) {
      const longer = new Int32Array(Math.min(2 * this.usedCells, MAX_CELLS));
      longer.set(this.cells);
      this.cells = longer;
    }
    this.cells[this.dueCell] = -first;
  }

  /** Forgets the lists for every point of a box. */
  forget(west: number, south: number, east: number, north: number): void {
    if (this.usedCells === 0) return;
    const { lattice, rootBits } = this;
    const steps = [west, south, east, north].map((side, i) => {
      return Math.max(-1, Math.min(Math.floor((side - lattice[i & 1]) * lattice[2 + (i & 1)]), STEPS));
    });
    this.forgetAmong(0, rootBits, LATTICE_BITS - rootBits, steps);
    if (2 * this.wasted > this.usedNumbers + this.usedCells) this.clear();
  }

  /** Goes through a square of `2^bits` cells a side. `steps` is the box, counted from the square's corner. */
  private forgetAmong(first: number, bits: number, shift: number, steps: number[]): void {
    const { cells } = this;
    const last = (1 << bits) - 1;
    for (let row = Math.max(steps[1] >> shift, 0); row <= Math.min(steps[3] >> shift, last); row++) {
      for (let column = Math.max(steps[0] >> shift, 0); column <= Math.min(steps[2] >> shift, last); column++) {
        const cell = first + ((row << bits) | column);
        if (cells[cell] < 0) {
          const within = steps.map((step, i) => step - ((i & 1 ? row : column) << shift));
          this.forgetAmong(-cells[cell], CHILD_BITS, shift - CHILD_BITS, within);
          continue;
        }
        if (cells[cell] >= FIRST_LIST) this.wasted += 1 + this.numbers[cells[cell]];
        cells[cell] = 0;
      }
    }
  }

  private noteOutside(point: Float64Array): number {
    const { asked } = this;
    for (let axis = 0; axis < 2; axis++) {
      asked[axis] = Math.min(asked[axis], point[axis]);
      asked[2 + axis] = Math.max(asked[2 + axis], point[axis]);
    }
    this.outside++;
    return UNLISTED;
  }

  private visit(cell: number, column: number, row: number, shift: number): number {
    const { cells, lattice, cellBox } = this;
    if (cells[cell]++ < VISITS_TO_LIST || this.usedNumbers === MAX_NUMBERS) {
      cells[cell] %= FIRST_LIST;
      return UNLISTED;
    }
    cells[cell] = 0;
    for (let axis = 0; axis < 2; axis++) {
      const start = ((axis === 0 ? column : row) >> shift) << shift;
      const padding = ROUNDING * (Math.abs(lattice[axis]) + STEPS / lattice[2 + axis]);
      cellBox[axis] = lattice[axis] + start / lattice[2 + axis] - padding;
      cellBox[2 + axis] = lattice[axis] + (start + (1 << shift)) / lattice[2 + axis] + padding;
    }
    this.dueCell = cell;
    this.divisible = shift >= CHILD_BITS && this.usedCells + CHILDREN <= MAX_CELLS;
    return DUE;
  }
}
