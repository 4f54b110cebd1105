import { findInWindow } from '@quoin/core/composite';
import { Hits } from '@quoin/core/kit';
import { circleHolds, Field, Form, isBare } from '../../shapes/fence.js';
import { NumberList } from '../lists.js';
import type { Parts } from '../parts.js';
import { DUE, FenceGrid, UNLISTED } from './fence-grid.js';

/** What is known of a fence that has been found. */
export const enum Finding {
  /** The point is in its reach. */
  Near,
  /** It holds the point, is bare, and follows no object. */
  Holds,
}

/** The numbers of a fence in a cell's list. */
const enum Listed {
  Handle,
  Test,
  /** The reach, or a circle's x, y and radius. */
  West,
  South,
  East,
  North,
  Count,
}

const enum Test {
  /** The reach leads to a `Finding.Near`. */
  Reach,
  /** The reach is the fence. */
  Box,
  Circle,
}

/** A cell lists at most twice the fences around one of its points, and this many more. Otherwise it is divided. */
const SPARE_FENCES = 8;
/** Beyond this many fences a general sort beats insertion. */
const FEW_HITS = 16;

function sortHits({ keys, count }: Hits): void {
  if (count > FEW_HITS) {
    keys.subarray(0, count).sort();
    return;
  }
  for (let i = 1; i < count; i++) {
    const key = keys[i];
    let at = i;
    for (; at > 0 && keys[at - 1] > key; at--) keys[at] = keys[at - 1];
    keys[at] = key;
  }
}

/**
 * Finds the fences around a point. The tree of reaches can always answer. But fixes come to the same places again and
 * again, so this thread keeps copies of the fences near each such place, in a grid.
 *
 * The copies are good for one version of the fences. This thread's own changes pass through `change`, which drops only
 * the copies near them. Any other change, such as an undo or another thread's, drops them all. Every method is a step
 * of a compound action, so no other thread changes a fence meanwhile.
 */
export class FenceFinder {
  /** The last answer: pairs of a handle and a `Finding`, in order of handle. */
  private readonly found = new NumberList();
  private readonly parts: Parts;
  private readonly geographic: boolean;
  private readonly grid = new FenceGrid();
  private version: number | undefined = undefined;
  /** How many fences there were when the grid was laid out. */
  private laidOutFor = 0;
  private readonly hits = new Hits();
  private readonly window = new Float64Array(4);
  private readonly record = new NumberList();

  constructor(parts: Parts) {
    this.parts = parts;
    this.geographic = parts.reaches.contents.geometry.geographic;
  }

  /** It may leave out a fence that has no margin and does not hold the point. The next call overwrites the answer. */
  find(point: Float64Array): NumberList {
    const { found, grid } = this;
    found.length = 0;
    // Only the tree takes locks, and knows that the antimeridian has two longitudes.
    if (this.parts.fences.engine.locking !== undefined || (this.geographic && Math.abs(point[0]) === 180)) {
      this.askTree(point);
      return found;
    }
    this.validate();
    const list = grid.listAt(point);
    if (list >= 0) this.scan(list, point);
    else this.learn(point, list === DUE);
    return found;
  }

  /** Runs steps that change one fence, whose old and new reaches are given. */
  change(reaches: readonly (Float64Array | undefined)[], steps: () => void): void {
    const { grid, parts } = this;
    this.validate();
    for (const reach of reaches) {
      if (reach === undefined) continue;
      const [west, south, east, north] = reach;
      grid.forget(west, south, west > east ? 180 : east, north);
      if (west > east) grid.forget(-180, south, east, north);
    }
    steps();
    this.version = parts.fences.watch();
    if (this.laidOutFor > 0 && parts.fences.directory.size > 4 * this.laidOutFor) this.clear();
  }

  private validate(): void {
    const version = this.parts.fences.watch();
    if (version === this.version) return;
    this.clear();
    this.version = version;
  }

  private clear(): void {
    this.grid.clear();
    this.laidOutFor = 0;
  }

  private scan(list: number, point: Float64Array): void {
    const { found } = this;
    const { numbers } = this.grid;
    const x = point[0];
    const y = point[1];
    const length = numbers[list] | 0;
    found.reserve(length);
    const { items } = found;
    let count = 0;
    for (let at = list + 1, end = at + length; at < end; at += Listed.Count) {
      const test = numbers[at + Listed.Test];
      const west = numbers[at + Listed.West];
      const south = numbers[at + Listed.South];
      const east = numbers[at + Listed.East];
      items[count] = numbers[at + Listed.Handle];
      items[count + 1] = test === Test.Reach ? Finding.Near : Finding.Holds;
      if (test === Test.Circle) count += +circleHolds(x - west, y - south, east) << 1;
      else count += (+(x >= west) & +(x <= east) & +(y >= south) & +(y <= numbers[at + Listed.North])) << 1;
    }
    found.length = count;
  }

  private askTree(point: Float64Array): void {
    const { hits, window, found } = this;
    const { reaches, fences } = this.parts;
    window[0] = window[2] = point[0];
    window[1] = window[3] = point[1];
    findInWindow(reaches, window, 'intersects', hits);
    sortHits(hits);
    for (let i = 0; i < hits.count; i++) {
      found.push(hits.keys[i]);
      found.push(fences.contents.isBareBox(hits.keys[i]) ? Finding.Holds : Finding.Near);
    }
  }

  /** Answers from the tree, and prepares the grid to answer next time. */
  private learn(point: Float64Array, due: boolean): void {
    const { grid, window } = this;
    const { reaches } = this.parts;
    this.askTree(point);
    if (!due) {
      const { size } = reaches.directory;
      if (!grid.wantsLayout(size)) return;
      grid.layOut(size);
      this.laidOutFor = size + 1;
      return;
    }
    for (let side = 0; side < 4; side++) {
      const limit = !this.geographic ? Infinity : side & 1 ? 90 : 180;
      window[side] = Math.max(-limit, Math.min(grid.cellBox[side], limit));
    }
    const most = 2 * this.hits.count + SPARE_FENCES;
    if (reaches.contents.count(window, most + 1) <= most) this.listCell();
    else if (grid.divisible) grid.divide();
  }

  /** Copies the fences whose reaches meet `window`. */
  private listCell(): void {
    const { hits, grid } = this;
    const { reaches, fences } = this.parts;
    findInWindow(reaches, this.window, 'intersects', hits);
    sortHits(hits);
    const listed: number[] = [];
    for (let i = 0; i < hits.count; i++) {
      const handle = hits.keys[i];
      const fence = fences.contents.numbersOf(handle, this.record);
      const bare = isBare(fence);
      if (bare && fence[Field.Form] === Form.Circle && !this.geographic) {
        listed.push(handle, Test.Circle, fence[Field.X], fence[Field.Y], fence[Field.Radius], 0);
        continue;
      }
      const test = bare && fence[Field.Form] === Form.Box ? Test.Box : Test.Reach;
      const reach = reaches.contents.get(handle) as Float64Array;
      // A reach across the antimeridian is listed as two, of which a point is in at most one.
      listed.push(handle, test, reach[0], reach[1], reach[0] > reach[2] ? 180 : reach[2], reach[3]);
      if (reach[0] > reach[2]) listed.push(handle, test, -180, reach[1], reach[2], reach[3]);
    }
    const list = grid.list(listed.length);
    if (list !== UNLISTED) grid.numbers.set(listed, list + 1);
  }
}
