import type { Probe } from '@quoin/core/kit';
import type { Grid } from '../curves/grid.js';
import { addRun, type CellBox, cover, type Numbering, Position } from '../curves/numbering.js';
import { windowsAround } from './window.js';

/** A circle has at most two windows, and a ring cuts at most four boxes out of each. */
const MAX_WINDOWS = 2;
const MAX_BOXES = 4 * MAX_WINDOWS;

/** On a fine grid a box has millions of ranges. Beyond this many they are coarsened. */
const MAX_RANGES = 64;

const cellBoxes = (length: number): CellBox[] => Array.from({ length }, () => new Int32Array(4));

/** The cells that one round of a nearest-neighbour search reads: those between two squares that may still matter. */
export class Ring {
  x = 0;
  y = 0;
  /** The ring's cells are more than `inner` and at most `outer` cells from the centre, along the farther axis. */
  inner = -1;
  outer = -1;
  /** How far from the centre the cells that may still matter reach. */
  needed = 0;
  private readonly windows = cellBoxes(MAX_WINDOWS);
  private windowCount = 0;
  private readonly boxes = cellBoxes(MAX_BOXES);
  private boxCount = 0;
  private readonly trial = new Position();

  start(grid: Grid, probe: Probe): void {
    this.x = grid.x.cell(probe.center, 0);
    this.y = grid.y.cell(probe.center, 1);
    this.inner = this.outer = -1;
    this.narrow(grid, probe);
  }

  /** Drops the cells that lie beyond the probe's radius. */
  narrow(grid: Grid, probe: Probe): void {
    const windows = windowsAround(probe);
    this.windowCount = windows.length;
    this.needed = 0;
    for (let i = 0; i < windows.length; i++) {
      const box = this.windows[i];
      grid.cells(windows[i], box);
      this.needed = Math.max(this.needed, this.x - box[0], this.y - box[1], box[2] - this.x, box[3] - this.y);
    }
    this.cut();
  }

  /** Moves on to the next ring, which reaches about `outer` cells: all the way, if that is not much farther. */
  widen(outer: number): void {
    this.inner = this.outer;
    this.outer = this.needed <= 1.5 * outer ? this.needed : Math.ceil(outer) | 0;
    this.cut();
  }

  /** As `Numbering.advance`, for the whole ring. */
  advance(curve: Numbering, position: Position): boolean {
    const { trial } = this;
    let least = Infinity;
    for (let i = 0; i < this.boxCount && least > position.key; i++) {
      trial.key = position.key;
      if (curve.advance(this.boxes[i], trial) && trial.key < least) least = trial.key;
    }
    position.key = least;
    return least !== Infinity;
  }

  /** The first and last key of each range that the ring has on a curve, flat and in order. */
  ranges(curve: Numbering): number[] {
    const pieces: [low: number, high: number][] = [];
    for (const box of this.boxes.slice(0, this.boxCount)) {
      const runs = cover(curve, box, MAX_RANGES);
      for (let i = 0; i < runs.length; i += 2) pieces.push([runs[i], runs[i + 1]]);
    }
    const ranges: number[] = [];
    for (const [low, high] of pieces.sort((a, b) => a[0] - b[0])) addRun(ranges, low, high);
    return ranges;
  }

  private cut(): void {
    const { x, y, inner, outer } = this;
    this.boxCount = 0;
    if (inner < 0) {
      this.add(x - outer, y - outer, x + outer, y + outer);
      return;
    }
    this.add(x - outer, y - outer, x - inner - 1, y + outer);
    this.add(x + inner + 1, y - outer, x + outer, y + outer);
    this.add(x - inner, y - outer, x + inner, y - inner - 1);
    this.add(x - inner, y + inner + 1, x + inner, y + outer);
  }

  private add(minX: number, minY: number, maxX: number, maxY: number): void {
    for (let i = 0; i < this.windowCount; i++) {
      const window = this.windows[i];
      const box = this.boxes[this.boxCount];
      box[0] = Math.max(minX, window[0]);
      box[1] = Math.max(minY, window[1]);
      box[2] = Math.min(maxX, window[2]);
      box[3] = Math.min(maxY, window[3]);
      if (box[0] <= box[2] && box[1] <= box[3]) this.boxCount++;
    }
  }
}
