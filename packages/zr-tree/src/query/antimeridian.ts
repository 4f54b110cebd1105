// A geographic box that crosses the antimeridian is kept in a forest of its own with west and east swapped. That is
// the planar box of the longitudes it leaves out, so it is exact, and only its latitudes guide a search.

import type { Hits, Neighbours, Probe } from '@quoin/core/kit';
import type { Forest } from '../page/forest.js';
import { searchWhere, visitMeeting } from './window.js';

const band = /* @__PURE__ */ new Float64Array(4);

/** Turns a crossing box into its stored form, or back. */
export function swapSides(box: Float64Array): Float64Array {
  const west = box[0];
  box[0] = box[2];
  box[2] = west;
  return box;
}

/** Widens `band` to every longitude. */
function allAround(): Float64Array {
  band[0] = -Infinity;
  band[2] = Infinity;
  return band;
}

function rankOf(probe: Probe, f64: Float64Array, entry: number): number {
  const south = f64[entry + 1];
  const north = f64[entry + 3];
  return Math.min(probe.box(-180, south, f64[entry], north), probe.box(f64[entry + 2], south, 180, north));
}

export function searchCrossing(crossing: Forest, window: Float64Array, hits: Hits): void {
  band.set(window);
  searchWhere(crossing, allAround(), hits, (f64, entry) => window[0] <= f64[entry] || window[2] >= f64[entry + 2]);
}

export function withinCrossing(crossing: Forest, probe: Probe, hits: Hits): void {
  probe.window(band);
  searchWhere(crossing, allAround(), hits, (f64, entry) => probe.accepts(rankOf(probe, f64, entry)));
}

export function nearestCrossing(crossing: Forest, best: Neighbours): void {
  best.window(band);
  visitMeeting(crossing, allAround(), (f64, entry, key) => best.offer(key, rankOf(best, f64, entry)));
}

/** Moves the crossing boxes to the end of both arrays, in stored form, and returns the number of the others. */
export function setCrossingApart(keys: Float64Array, boxes: Float64Array): number {
  let plain = keys.length;
  for (let i = plain - 1; i >= 0; i--) {
    if (boxes[4 * i] <= boxes[4 * i + 2]) continue;
    const stored = swapSides(boxes.slice(4 * i, 4 * i + 4));
    plain--;
    [keys[i], keys[plain]] = [keys[plain], keys[i]];
    boxes.copyWithin(4 * i, 4 * plain, 4 * plain + 4).set(stored, 4 * plain);
  }
  return plain;
}
