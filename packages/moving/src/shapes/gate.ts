import { type Path, segmentsMeet, side, turnsOfEdge } from '@quoin/geometry/internal';
import { EDGE_READINGS, Field } from './fence.js';
import { unpackRings } from './rings.js';

/** Where a point lies, looking from a gate's first point to its second. */
export const enum Side {
  Right = -1,
  On,
  Left,
}

/** The turns by which a hop is tried against a gate on the globe, as either may run beyond ±180. */
const TURNS: readonly number[] = [0, 360, -360];

/** The sides on which a hop from one point to another starts and ends, or `undefined` if it does not touch the gate. */
export function sidesOfHop(
  fence: Float64Array,
  rings: Float64Array,
  geographic: boolean,
  from: Float64Array,
  to: Float64Array,
): [Side, Side] | undefined {
  const gate: Path = unpackRings(fence, rings)[0].paths[0];
  const { 0: ax, 1: ay, 3: by } = gate;
  const bx = gate[2] + (geographic ? 360 * turnsOfEdge(gate, 0, false, EDGE_READINGS[fence[Field.Edges]]) : 0);
  const wrap = geographic ? wrapOfHop(from[0], to[0]) : 0;
  for (const turn of geographic ? TURNS : [0]) {
    // Each longitude is rounded once, so a fix is on the same side when it ends one hop and when it starts the next.
    const start = from[0] + turn;
    const end = to[0] + (wrap + turn);
    if (!segmentsMeet(ax, ay, bx, by, start, from[1], end, to[1])) continue;
    return [side(ax, ay, bx, by, start, from[1]), side(ax, ay, bx, by, end, to[1])];
  }
  return undefined;
}

/** What to add to the longitude at which a hop ends, so that it goes the short way round. */
export const wrapOfHop = (from: number, to: number): number =>
  Math.abs(to - from) > 180 ? -360 * Math.sign(to - from) : 0;
