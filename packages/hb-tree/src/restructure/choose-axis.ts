import { SAME_UNIT_ASPECT } from '@quoin/core/kit';
import type { Cell } from '../page/cell.js';
import type { Rows } from '../page/rows.js';

const SAMPLES = 16;
/** An axis loses its turn only to one that is this many times as long, since the samples are few. */
const CLEARLY_LONGER = 1.5;
/** Beyond two dimensions the axes are more often attributes than directions, so less counts as a difference of unit. */
const SAME_UNIT_ASPECT_OF_MANY = 16;
/**
 * The newest page of a sorted run is a thin slice of its data, so the other axes may be far longer and still share the
 * run's unit. Beyond this they do not.
 */
const THINNEST_SLICE = 2 ** 20;
/** A run has room ahead for at least this many more pages like its newest. */
const ROOM_AHEAD = 8;
/** A point is clearly the front of a run if it is ahead of this share of the records. */
const CLEAR_LEAD = 15 / 16;

/** What an arriving point says about a run along one axis. The last three are what it adds to the trust in that run. */
export const enum Lead {
  NoRoom = -2,
  Behind,
  Ahead,
  ClearlyAhead,
}

/** Chooses the axis of a cut by the extents of the rows that it divides. */
class AxisChooser {
  private readonly extents = new Float64Array(32);
  private dimensions = 0;

  /** Estimates the extents of a range that is not empty. */
  measure({ coordinates, dimensions }: Rows, from: number, to: number): void {
    const stride = dimensions * Math.ceil((to - from) / SAMPLES);
    this.dimensions = dimensions;
    for (let axis = 0; axis < dimensions; axis++) {
      let min = coordinates[(to - 1) * dimensions + axis];
      let max = min;
      for (let i = from * dimensions + axis; i < to * dimensions; i += stride) {
        if (coordinates[i] < min) min = coordinates[i];
        if (coordinates[i] > max) max = coordinates[i];
      }
      this.extents[axis] = max - min;
    }
  }

  /** The longest of the first `axes` axes that is at most `aspect` times as long as `axis`, which wins a near tie. */
  longest(axis: number, aspect: number, axes = this.dimensions): number {
    const { extents } = this;
    let best = axis;
    let toBeat = CLEARLY_LONGER * extents[axis];
    for (let other = 0; other < axes; other++) {
      if (extents[other] <= toBeat || extents[other] > aspect * extents[axis]) continue;
      best = other;
      toBeat = extents[other];
    }
    return best;
  }

  /**
   * Axes take turns, which divides each by rank whatever its unit. Among axes that seem to share a unit the longest
   * takes the turn, which keeps pages square.
   */
  inTurn(turn: number, axes = this.dimensions): number {
    return this.longest(turn, this.dimensions === 2 ? SAME_UNIT_ASPECT : SAME_UNIT_ASPECT_OF_MANY, axes);
  }

  /**
   * Every cut across a run divides all that has yet to arrive, so turns would make the pages ever longer. Lengths
   * decide instead: a time series is cut into slices, and places that come sorted by x into squares.
   */
  inRun(runAxis: number, axes: number): number {
    return this.longest(runAxis, THINNEST_SLICE, axes);
  }

  /** The first axis, from `turn` on, that divides a run into lanes; or the run's own if none can. */
  acrossRun(runAxis: number, turn: number, axes: number): number {
    for (let i = 0; i < axes; i++) {
      const axis = (turn + i) % axes;
      if (axis !== runAxis && this.extents[axis] > 0) return axis;
    }
    return runAxis;
  }

  /** Where a point that arrives in a cell lies among the rows, seen towards the empty part of the cell. */
  leadOf(rows: Rows, from: number, to: number, axis: number, point: Float64Array, cell: Cell): Lead {
    const { coordinates, dimensions } = rows;
    const room = ROOM_AHEAD * this.extents[axis];
    const mayRise = cell[dimensions + axis] - point[axis] > room;
    const mayFall = point[axis] - cell[axis] > room;
    if (room === 0 || !(mayRise || mayFall)) return Lead.NoRoom;
    let below = 0;
    let above = 0;
    for (let i = from * dimensions + axis; i < to * dimensions; i += dimensions) {
      below += +(coordinates[i] < point[axis]);
      above += +(coordinates[i] > point[axis]);
    }
    // Records level with the point, such as the other readings of one moment, say nothing either way.
    const share = Math.max(mayRise ? below : 0, mayFall ? above : 0) / (below + above);
    return share > CLEAR_LEAD ? Lead.ClearlyAhead : share > 1 / 2 ? Lead.Ahead : Lead.Behind;
  }
}

/** No split or load runs inside another, so all share one. */
export const axisChooser = /* @__PURE__ */ new AxisChooser();
