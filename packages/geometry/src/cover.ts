import { boxAround, clearBox, copyBox, enclose } from '@quoin/core/kit';
import { Dimension, enclosePath, type Part, type Path } from './parts.js';

/** The edges under one box, before boxes are merged. */
const LINE_RUN = 16;
const RING_RUN = 32;
/** A ring of more edges than this many runs has longer runs, and one too short for two strips is a single run. */
const MAX_RING_RUNS = 64;
/** A polygon is cut into one upright strip for this many runs, up to a limit. */
const RUNS_PER_STRIP = 4;
const MAX_STRIPS = 16;
/** Boxes are divided in two this often at most, so a geometry has at most 2 to this power. */
const MAX_DEPTH = 8;
/** Several boxes replace one if together they have less than this share of its area. */
const WORTHWHILE = 0.7;
/** Areas are measured with this share of the whole geometry's size around each box, since a query has a size too. */
const MARGIN = 1 / 128;

function runLength(dimension: Dimension, vertices: number): number {
  if (dimension !== Dimension.Area) return dimension === Dimension.Points ? 1 : LINE_RUN;
  if (vertices <= RING_RUN * RUNS_PER_STRIP) return RING_RUN * RUNS_PER_STRIP;
  return Math.max(RING_RUN, Math.ceil(vertices / MAX_RING_RUNS));
}

/**
 * Finds a few boxes that together hold a geometry and little else, so that a far island or a winding river does not
 * make it a candidate everywhere between. On the globe they lie within ±180.
 */
export class Cover {
  /** Four numbers for each of `count` boxes. */
  boxes = new Float64Array(64);
  count = 0;
  /** Whether some path may cross the antimeridian, in which case the parts must be laid on the map and added anew. */
  wraps = false;
  private readonly geographic: boolean;
  /** The first box of the polygon whose rings are being added, or -1. */
  private polygonStart = -1;
  private readonly whole = new Float64Array(4);
  private readonly strips = new Float64Array(4 * MAX_STRIPS);
  /** The west of each strip, then the east of the last. */
  private readonly borders = new Float64Array(MAX_STRIPS + 1);
  private margin = 0.5;
  private kept = 0;

  constructor(geographic: boolean) {
    this.geographic = geographic;
  }

  reset(): void {
    this.count = 0;
    this.wraps = false;
    this.polygonStart = -1;
  }

  /** Comes before the rings of each polygon. */
  startPart(): void {
    if (this.polygonStart >= 0) this.fillPolygon(undefined);
  }

  /** Comes before the runs of a path. Returns how many vertices each run adds to the last of the run before. */
  startPath(dimension: Dimension, vertices: number): number {
    if (dimension !== Dimension.Area) this.startPart();
    else if (this.polygonStart < 0) this.polygonStart = this.count;
    const length = runLength(dimension, vertices);
    this.reserve(Math.ceil(vertices / length));
    return length;
  }

  /** Adds the box around a run. Returns whether the run may cross the antimeridian. */
  addRun(box: Float64Array): boolean {
    const wraps = this.geographic && (box[2] - box[0] > 180 || box[0] < -180 || box[2] > 180);
    copyBox(2, this.boxes, 4 * this.count++, box, 0);
    this.wraps ||= wraps;
    return wraps;
  }

  /** Adds parts that have been laid on the map. */
  addParts(parts: readonly Part[]): void {
    for (const { dimension, paths, pole } of parts) {
      const first = this.count;
      for (const path of paths) this.addPath(dimension, path);
      this.clipToMap(first);
      if (dimension === Dimension.Area) this.fillPolygon(pole);
    }
  }

  /** Merges the boxes, after the last path. */
  finish(): void {
    const { whole } = this;
    this.startPart();
    if (this.count <= 1) return;
    boxAround(2, whole, 0, this.boxes, 0, this.count);
    this.margin = MARGIN * Math.max(whole[2] - whole[0], whole[3] - whole[1]);
    this.kept = 0;
    this.merge(0, this.count, 0);
    this.count = this.kept;
  }

  private addPath(dimension: Dimension, path: Path): void {
    const step = 2 * this.startPath(dimension, path.length >> 1);
    const shared = dimension === Dimension.Points ? 0 : 2;
    for (let start = 0; start < path.length - shared; start += step) {
      clearBox(2, this.whole, 0);
      enclosePath(this.whole, path.subarray(start, start + step + shared));
      this.addRun(this.whole);
    }
  }

  private reserve(more: number): Float64Array {
    if (4 * (this.count + more) <= this.boxes.length) return this.boxes;
    const old = this.boxes;
    this.boxes = new Float64Array(8 * (this.count + more));
    this.boxes.set(old);
    return this.boxes;
  }

  private clipToMap(first: number): void {
    const { boxes } = this;
    let kept = 4 * first;
    for (let box = kept; box < 4 * this.count; box += 4) {
      copyBox(2, boxes, kept, boxes, box);
      boxes[kept] = Math.max(boxes[kept], -180);
      boxes[kept + 2] = Math.min(boxes[kept + 2], 180);
      if (boxes[kept] <= boxes[kept + 2]) kept += 4;
    }
    this.count = kept >> 2;
  }

  /** Replaces the boxes of a polygon's edges by upright strips. Every point inside has an edge or the pole above and below it. */
  private fillPolygon(pole: number | undefined): void {
    const { whole, strips, borders, polygonStart: first } = this;
    const runs = this.count - first;
    this.polygonStart = -1;
    if (first < 0 || runs === 0 || (runs === 1 && pole === undefined)) return;
    boxAround(2, whole, 0, this.boxes, 4 * first, runs);
    const west = whole[0];
    const width = whole[2] - west;
    const count = width === 0 ? 1 : width === 360 ? MAX_STRIPS : Math.min(Math.ceil(runs / RUNS_PER_STRIP), MAX_STRIPS);
    const boxes = this.reserve(count);
    for (let strip = 0; strip < count; strip++) {
      clearBox(2, strips, 4 * strip);
      borders[strip] = west + (width * strip) / count;
    }
    borders[count] = whole[2];
    for (let box = 4 * first; box < 4 * this.count; box += 4) {
      // One strip early, in case the division rounds up.
      let strip = count === 1 ? 0 : Math.max(0, Math.floor(((boxes[box] - west) / width) * count) - 1);
      for (; strip < count && borders[strip] <= boxes[box + 2]; strip++) {
        if (borders[strip + 1] >= boxes[box]) enclose(2, strips, 4 * strip, boxes, box);
      }
    }
    this.count = first;
    for (let strip = 0; strip < count; strip++) {
      if (strips[4 * strip] === Infinity) continue;
      const box = 4 * this.count++;
      boxes[box] = Math.max(strips[4 * strip], borders[strip]);
      boxes[box + 1] = pole === -90 ? pole : strips[4 * strip + 1];
      boxes[box + 2] = Math.min(strips[4 * strip + 2], borders[strip + 1]);
      boxes[box + 3] = pole === 90 ? pole : strips[4 * strip + 3];
    }
  }

  /** Covers a range of the boxes with fewer, which it writes from `kept` on, and returns their area. */
  private merge(from: number, to: number, depth: number): number {
    const { boxes, whole, margin } = this;
    boxAround(2, whole, 0, boxes, 4 * from, to - from);
    const west = whole[0];
    const south = whole[1];
    const east = whole[2];
    const north = whole[3];
    const area = (east - west + margin) * (north - south + margin);
    const first = this.kept;
    if (to - from > 1 && depth < MAX_DEPTH && WORTHWHILE * area > 2 * margin * margin) {
      const axis = east - west >= north - south ? 0 : 1;
      const middle = this.partition(from, to, axis);
      const divided = middle > from && middle < to;
      const apart = divided ? this.merge(from, middle, depth + 1) + this.merge(middle, to, depth + 1) : Infinity;
      if (apart < WORTHWHILE * area) return apart;
    }
    boxes[4 * first] = west;
    boxes[4 * first + 1] = south;
    boxes[4 * first + 2] = east;
    boxes[4 * first + 3] = north;
    this.kept = first + 1;
    return area;
  }

  /** Puts first the boxes whose middle lies before that of `whole` on an axis, and returns where the others start. */
  private partition(from: number, to: number, axis: number): number {
    const { boxes, whole } = this;
    const middle = whole[axis] + whole[axis + 2];
    let low = 4 * from;
    for (let box = low; box < 4 * to; box += 4) {
      if (boxes[box + axis] + boxes[box + axis + 2] >= middle) continue;
      for (let i = 0; i < 4; i++) {
        const value = boxes[low + i];
        boxes[low + i] = boxes[box + i];
        boxes[box + i] = value;
      }
      low += 4;
    }
    return low >> 2;
  }
}
