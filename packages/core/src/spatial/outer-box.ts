import type { Segment } from '../pages/segment.js';

/** A side that has to move goes this share of the box's extent further, so that a sorted run seldom moves it. */
const PADDING = 1 / 64;
/** Further axes are left unbounded, as the meta page has little room. */
const MAX_AXES = 8;

/**
 * A box around all points, or corners, of a structure whose regions reach to infinity, so that a query beside the data need not read
 * the pages along its edge. It never shrinks. In the meta page it is one word that is 1 if the box is known, one that the structure may use,
 * and the box as doubles. Structures of format 1 have none, and are then unbounded.
 */
export class OuterBox {
  private readonly segment: Segment;
  private readonly word: number;
  private readonly dimensions: number;
  private readonly axes: number;

  /** `word` is even. */
  constructor(segment: Segment, word: number, dimensions: number) {
    this.segment = segment;
    this.word = word;
    this.dimensions = dimensions;
    this.axes = Math.min(dimensions, MAX_AXES);
  }

  /** Makes it the exact box around some points, or around none. */
  reset(points: ArrayLike<number> = []): void {
    const { segment, dimensions, axes } = this;
    const at = segment.writeMeta() + this.word;
    const box = (at >> 1) + 1;
    segment.i32[at] = 1;
    for (let axis = 0; axis < axes; axis++) {
      let min = Infinity;
      let max = -Infinity;
      for (let i = axis; i < points.length; i += dimensions) {
        if (points[i] < min) min = points[i];
        if (points[i] > max) max = points[i];
      }
      segment.f64[box + axis] = min;
      segment.f64[box + axes + axis] = max;
    }
  }

  holds(coordinates: Float64Array, point: number): boolean {
    const at = this.segment.readMeta() + this.word;
    const { i32, f64 } = this.segment;
    const { axes } = this;
    const box = (at >> 1) + 1;
    for (let axis = 0; axis < axes; axis++) {
      const value = coordinates[point + axis];
      if (value < f64[box + axis] || value > f64[box + axes + axis]) return i32[at] === 0;
    }
    return true;
  }

  /** Comes before any other change of a write, since it may take the restructuring token. */
  include(coordinates: Float64Array, point = 0): void {
    if (!this.holds(coordinates, point)) this.grow(coordinates, point);
  }

  /** Writes the part of a window that can hold points, and returns whether there is any. */
  clip(window: Float64Array, out: Float64Array): boolean {
    const at = this.segment.readMeta() + this.word;
    const { i32, f64 } = this.segment;
    const { dimensions } = this;
    const axes = i32[at] === 0 ? 0 : this.axes;
    const box = (at >> 1) + 1;
    for (let axis = 0; axis < dimensions; axis++) {
      let min = window[axis];
      let max = window[dimensions + axis];
      if (axis < axes) {
        if (min < f64[box + axis]) min = f64[box + axis];
        if (max > f64[box + axes + axis]) max = f64[box + axes + axis];
        if (min > max) return false;
      }
      out[axis] = min;
      out[dimensions + axis] = max;
    }
    return true;
  }

  /** Whether a window can hold points. */
  meets(window: Float64Array): boolean {
    const at = this.segment.readMeta() + this.word;
    const { i32, f64 } = this.segment;
    const { dimensions, axes } = this;
    const box = (at >> 1) + 1;
    for (let axis = 0; axis < axes; axis++) {
      if (window[axis] > f64[box + axes + axis] || window[dimensions + axis] < f64[box + axis]) return i32[at] === 0;
    }
    return true;
  }

  private grow(coordinates: Float64Array, point: number): void {
    const { segment, axes } = this;
    segment.restructure();
    const box = ((segment.writeMeta() + this.word) >> 1) + 1;
    const { f64 } = segment;
    for (let axis = 0; axis < axes; axis++) {
      const min = Math.min(f64[box + axis], coordinates[point + axis]);
      const max = Math.max(f64[box + axes + axis], coordinates[point + axis]);
      if (min < f64[box + axis]) f64[box + axis] = min - PADDING * (max - min);
      if (max > f64[box + axes + axis]) f64[box + axes + axis] = max + PADDING * (max - min);
    }
  }
}
