import type { CellBox } from './numbering.js';

/** Keeps the scale finite when the bounds have no extent. */
const MAX_SCALE = 1e290;
/** The share of a cell by which `extent` steps back, which is far more than the rounding in `cell` can amount to. */
const ROUNDING_SLACK = 1e-6;

/** Cuts one axis into equal cells. The first and the last reach to infinity. */
export class Axis {
  /** Cells in one unit. */
  scale = 0.5;
  min = 0.5;
  max = 0.5;
  private readonly last: number;

  constructor(order: number) {
    this.last = (1 << order) - 1;
  }

  span(min: number, max: number): void {
    this.scale = Math.min((this.last + 1) / Math.abs(max - min), MAX_SCALE);
    this.min = min;
    this.max = max;
  }

  /** Never falls as the coordinate rises, so a point in a window is in one of the window's cells. */
  cell(coordinates: Float64Array, at: number): number {
    const cell = (coordinates[at] - this.min) * this.scale;
    return cell > 0 ? (cell < this.last ? cell | 0 : this.last) : 0;
  }

  /** Where a cell would begin if the edge cells ended at the bounds. */
  line(cell: number): number {
    return cell > this.last ? this.max : Math.min(this.min + cell / this.scale, this.max);
  }

  start(cell: number): number {
    return cell === 0 ? -Infinity : this.min + (cell - ROUNDING_SLACK) / this.scale;
  }

  end(cell: number): number {
    return cell === this.last ? Infinity : this.min + (cell + 1 + ROUNDING_SLACK) / this.scale;
  }
}

/** The cells that the curves number. */
export class Grid {
  readonly x: Axis;
  readonly y: Axis;

  constructor(bounds: readonly number[], order: number) {
    this.x = new Axis(order);
    this.y = new Axis(order);
    this.cover(bounds, 0);
  }

  /** Lays the cells over the box at `bounds[at]`. */
  cover(bounds: ArrayLike<number>, at: number): void {
    // Geographic bounds that cross the antimeridian have longitudes at both ends of the axis.
    const crossing = bounds[at] > bounds[at + 2];
    this.x.span(crossing ? -180 : bounds[at], crossing ? 180 : bounds[at + 2]);
    this.y.span(bounds[at + 1], bounds[at + 3]);
  }

  /** Whether the point at `coordinates[at]` lies within the bounds. */
  holds(coordinates: Float64Array, at: number): boolean {
    const { x, y } = this;
    return (
      coordinates[at] >= x.min &&
      coordinates[at] <= x.max &&
      coordinates[at + 1] >= y.min &&
      coordinates[at + 1] <= y.max
    );
  }

  /** Writes the cells that a window meets. */
  cells(window: Float64Array, out: CellBox): void {
    out[0] = this.x.cell(window, 0);
    out[1] = this.y.cell(window, 1);
    out[2] = this.x.cell(window, 2);
    out[3] = this.y.cell(window, 3);
  }

  /** Some cells as a box within the bounds. */
  outline(cells: readonly number[]): number[] {
    return [this.x.line(cells[0]), this.y.line(cells[1]), this.x.line(cells[2] + 1), this.y.line(cells[3] + 1)];
  }

  /** Writes, from `out[at]`, a box that holds every point of some cells. */
  extent(cells: readonly number[], out: Float64Array, at: number): void {
    out[at] = this.x.start(cells[0]);
    out[at + 1] = this.y.start(cells[1]);
    out[at + 2] = this.x.end(cells[2]);
    out[at + 3] = this.y.end(cells[3]);
  }
}
