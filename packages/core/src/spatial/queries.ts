import type { Collection } from '../engine/collection.js';
import { containsOnGlobe, isPlain, planarPieces, type Relation } from '../geometry/antimeridian.js';
import { clearBox, contains, enclose, everywhere } from '../geometry/boxes.js';
import type { Probe } from '../geometry/probe.js';
import type { AnyId } from '../ids/id.js';
import { type Granules, Mode } from '../locks/modes.js';
import type { Hits, NarrowKeys } from './collectors/hits.js';
import type { Neighbours } from './collectors/neighbours.js';
import type { Structure } from './structure.js';
import type { Neighbour } from './types.js';

// Every function here is a step for use inside an action. It takes valid arguments, and locks what it reads.

type Index = Collection<Structure>;

const scratchWindows: Float64Array[] = [];

/** A shared array of the given length. */
export function scratchWindow(length: number): Float64Array {
  scratchWindows[length] ??= new Float64Array(length);
  return scratchWindows[length];
}

/** Names the granules that writing a stored value touches. */
export function writeGranules(structure: Structure, value: Float64Array, granules: Granules): void {
  const box = new Float64Array(2 * structure.geometry.dimensions);
  for (const piece of piecesOf(structure, value, box)) structure.granules(piece, true, granules);
}

/** A stored point or box as boxes that do not cross the antimeridian. It overwrites `box`, which may be one of them. */
function piecesOf(structure: Structure, value: Float64Array, box: Float64Array): Float64Array[] {
  const { dimensions, boxes, geographic } = structure.geometry;
  for (let i = 0; i < box.length; i++) box[i] = value[boxes ? i : i % dimensions];
  return geographic && box[0] > box[2] ? planarPieces(box) : [box];
}

/** Protects a window from phantoms. */
export function lockWindow(index: Index, window: Float64Array): void {
  const { locking } = index.engine;
  if (locking === undefined) return;
  const structure = index.contents;
  locking.start(index.entry.serial, Mode.IS);
  for (const piece of structure.geometry.geographic ? planarPieces(window) : [window]) {
    structure.granules(piece, false, locking.regions(Mode.S));
  }
  locking.acquire();
}

function lockCircle(index: Index, probe: Probe): void {
  if (index.engine.locking === undefined) return;
  const window = new Float64Array(2 * probe.dimensions);
  probe.window(window);
  lockWindow(index, window);
}

function isOnePoint(window: Float64Array, geographic: boolean): boolean {
  if (geographic && window[0] === 180 && window[2] === -180) return window[1] === window[3];
  const dimensions = window.length >> 1;
  return window.every((value, i) => value === window[i % dimensions]);
}

/** What a window query needs of a structure. */
export type Searchable = Pick<Structure, 'geometry' | 'get' | 'search' | 'searchRelated'>;

export function intersecting(structure: Searchable, window: Float64Array, hits: Hits): void {
  if (!structure.geometry.geographic || isPlain(window)) {
    structure.search(window, hits);
    return;
  }
  const pieces = planarPieces(window);
  for (const piece of pieces) structure.search(piece, hits);
  if (!structure.geometry.boxes || pieces.length === 1) return;
  const seen = new Set<number>();
  hits.keep((key) => seen.size < seen.add(key).size);
}

export function related(structure: Searchable, window: Float64Array, relation: 'inside' | 'covers', hits: Hits): void {
  const { boxes, geographic, dimensions } = structure.geometry;
  if (!boxes) {
    if (relation === 'inside' || isOnePoint(window, geographic)) intersecting(structure, window, hits);
  } else if (!geographic && structure.searchRelated !== undefined) {
    structure.searchRelated(window, relation, hits);
  } else {
    const holds = geographic ? containsOnGlobe : (a: Float64Array, b: Float64Array) => contains(dimensions, a, 0, b, 0);
    intersecting(structure, window, hits);
    hits.keep((key) => {
      const box = structure.get(key) as Float64Array;
      return relation === 'inside' ? holds(window, box) : holds(box, window);
    });
  }
}

/** Replaces `hits` by the keys of the entries that have the relation to the window. */
export function findInWindow(index: Index, window: Float64Array, relation: Relation, hits: Hits): void {
  lockWindow(index, window);
  hits.reset();
  if (relation === 'intersects') intersecting(index.contents, window, hits);
  else related(index.contents, window, relation, hits);
}

export function idsInWindow(index: Index, window: Float64Array, relation: Relation, hits: Hits): AnyId[] {
  const structure = index.contents;
  const plain = relation === 'intersects' && (!structure.geometry.geographic || isPlain(window));
  if (!plain || structure.searchNarrow === undefined) {
    findInWindow(index, window, relation, hits);
    return idsOf(index, hits);
  }
  lockWindow(index, window);
  hits.reset();
  const rest = structure.searchNarrow(window, hits);
  if (rest !== undefined && hits.count === 0) return index.strings?.idsOf(rest.keys, rest.count) ?? narrowIds(rest);
  if (rest !== undefined) hits.append(rest);
  return idsOf(index, hits);
}

function narrowIds({ keys, count }: NarrowKeys): number[] {
  const ids = new Array<number>(count);
  let i = 0;
  for (; i < count - 3; i = (i + 4) | 0) {
    const a = keys[i];
    const b = keys[i | 1];
    const c = keys[i | 2];
    const d = keys[i | 3];
    ids[i] = a;
    ids[i | 1] = b;
    ids[i | 2] = c;
    ids[i | 3] = d;
  }
  for (; i < count; i++) ids[i] = keys[i];
  return ids;
}

/** The number of entries that meet the window, or any number from `limit` up if there are that many. */
export function countInWindow(index: Index, window: Float64Array, limit: number, hits: Hits): number {
  const structure = index.contents;
  const { geographic, boxes } = structure.geometry;
  lockWindow(index, window);
  if (!geographic || isPlain(window)) return structure.count(window, limit);
  if (!boxes || limit === 1) return planarPieces(window).reduce((sum, piece) => sum + structure.count(piece, limit), 0);
  hits.reset();
  intersecting(structure, window, hits);
  return hits.count;
}

/** Replaces `hits` by the keys of the entries within the probe's radius. */
export function findInCircle(index: Index, probe: Probe, hits: Hits): void {
  lockCircle(index, probe);
  hits.reset();
  index.contents.within(probe, hits);
}

export function idsOf(index: Index, hits: Hits): AnyId[] {
  const { keys, count } = hits;
  const { strings } = index;
  return strings === undefined ? (smallIntegers(keys, count) ?? anyNumbers(keys, count)) : strings.idsOf(keys, count);
}

/** An array of small integers is the quickest to fill and to use, so it is tried first. */
function smallIntegers(keys: Float64Array, count: number): number[] | undefined {
  const ids = new Array<number>(count);
  let i = 0;
  // Four at a time, because V8 repeats its checks of both arrays on every turn of a loop.
  for (; i < count - 3; i += 4) {
    const a = keys[i];
    const b = keys[i + 1];
    const c = keys[i + 2];
    const d = keys[i + 3];
    if (a + b + (c + d) >= 2 ** 31) break;
    ids[i] = a | 0;
    ids[i + 1] = b | 0;
    ids[i + 2] = c | 0;
    ids[i + 3] = d | 0;
  }
  for (; i < count; i++) {
    if (keys[i] >= 2 ** 31) return undefined;
    ids[i] = keys[i] | 0;
  }
  return ids;
}

function anyNumbers(keys: Float64Array, count: number): number[] {
  const ids = new Array<number>(count);
  for (let i = 0; i < count; i++) ids[i] = keys[i];
  return ids;
}

/** The `k` nearest entries to `best.center`, with the region out to the last of them locked. */
export function findNearest(index: Index, best: Neighbours, k: number, maxDistance: number): Neighbour<AnyId>[] {
  const { dimensions, geographic } = index.contents.geometry;
  if (k === 0) return [];
  best.aim(dimensions, geographic, maxDistance);
  best.start(k, index.strings);
  index.contents.nearest(best);
  lockCircle(index, best);
  return best.result();
}

/** Writes the box around all entries, or one that holds nothing. If a box crosses the antimeridian, it spans the globe. */
export function findExtent(index: Index, out: Float64Array, hits: Hits): void {
  const structure = index.contents;
  const { dimensions } = structure.geometry;
  clearBox(dimensions, out, 0);
  if (index.size() === 0) return;
  if (structure.extent !== undefined) {
    structure.extent(out);
    return;
  }
  const box = new Float64Array(2 * dimensions);
  hits.reset();
  structure.search(everywhere(dimensions), hits);
  for (const key of hits.keys.slice(0, hits.count)) {
    const value = structure.get(key) as Float64Array;
    for (const piece of piecesOf(structure, value, box)) enclose(dimensions, out, 0, piece, 0);
  }
}
