import { clearBox, squaredGap } from '../geometry/boxes.js';
import { coordinateCount, type Geometry, readStoredRows } from '../geometry/coordinates.js';
import { type Probe, pointRank } from '../geometry/probe.js';
import { type AnyId, readId } from '../ids/id.js';
import type { Neighbours } from './collectors/neighbours.js';
import type { Batch } from './load.js';

/** Up to about here a scan answers as fast as a tree. */
export const LIST_LIMIT = 128;

/** Entries that arrive together mostly lie together, so each run of this many has a box on the first two axes. */
const BLOCK = 8;
/** After this many queries, a list that has changed is put in an order that makes those boxes small. */
const QUERIES_BETWEEN_SORTS = 256;

// These hold nothing from one query to the next.
const matches = /* @__PURE__ */ new Int32Array(LIST_LIMIT + 1);
const keys = /* @__PURE__ */ new Float64Array(BLOCK);
const ranks = /* @__PURE__ */ new Float64Array(BLOCK);
const blockRanks = /* @__PURE__ */ new Float64Array(LIST_LIMIT / BLOCK);

/**
 * The entries of a small private index that has not needed pages yet. Setting up a store costs more time and memory
 * than a hundred entries do. Whatever crosses the antimeridian is left to the structure.
 */
export class EntryList {
  readonly ids: AnyId[] = [];
  private readonly values: number[] = [];
  /** The boxes of the runs. They only grow until the next sort. */
  private readonly blocks: number[] = [];
  private readonly geometry: Geometry;
  private readonly width: number;
  /** The position of each string id. Numbers are found by a scan, which none above `greatest` needs. */
  private readonly positions: Map<AnyId, number> | undefined;
  private greatest = -1;
  private sorted = false;
  private queries = 0;

  constructor(geometry: Geometry, stringIds: boolean) {
    this.geometry = geometry;
    this.width = coordinateCount(geometry);
    this.positions = stringIds ? new Map() : undefined;
  }

  /** The position of an id, or -1. */
  find(id: AnyId): number {
    if (this.positions !== undefined) return this.positions.get(id) ?? -1;
    return (id as number) > this.greatest ? -1 : this.ids.indexOf(id);
  }

  get(id: AnyId): number[] | undefined {
    const from = this.find(id) * this.width;
    return from < 0 ? undefined : this.values.slice(from, from + this.width);
  }

  /** Returns false, with nothing changed, if the entry needs pages. */
  set(id: AnyId, value: Float64Array): boolean {
    if (this.crosses(value, 0) || (this.ids.length === LIST_LIMIT && this.find(id) < 0)) return false;
    this.store(id, value, 0);
    return true;
  }

  /** The same for many entries, which it validates. `rows` is scratch space for them all. */
  load(ids: ArrayLike<unknown>, coordinates: ArrayLike<number>, rows: Float64Array): boolean {
    const { width } = this;
    const count = ids.length;
    if (this.ids.length + count > LIST_LIMIT) return false;
    const valid: AnyId[] = [];
    for (let i = 0; i < count; i++) valid.push(readId(ids[i], this.positions !== undefined));
    readStoredRows(this.geometry, valid, coordinates, rows, width);
    for (let i = 0; i < count; i++) if (this.crosses(rows, i * width)) return false;
    for (let i = 0; i < count; i++) this.store(valid[i], rows, i * width);
    return true;
  }

  delete(id: AnyId): boolean {
    const { ids, values, width, positions } = this;
    const position = this.find(id);
    if (position < 0) return false;
    const last = ids.length - 1;
    for (let i = 0; i < width; i++) values[position * width + i] = values[last * width + i];
    this.cover(position);
    ids[position] = ids[last];
    positions?.set(ids[last], position).delete(id);
    ids.length = last;
    values.length = last * width;
    this.blocks.length = 4 * Math.ceil(last / BLOCK);
    return true;
  }

  /** How many entries meet a window. It leaves their positions in `matches`. */
  count(window: Float64Array): number {
    if (!this.sorted && ++this.queries > QUERIES_BETWEEN_SORTS) this.sort();
    const { values, blocks, width } = this;
    const d = this.geometry.dimensions;
    const high = width - d;
    const y = d > 1 ? 1 : 0;
    const minX = window[0];
    const minY = window[y];
    const maxX = window[d];
    const maxY = window[d + y];
    let found = 0;
    for (let block = 0, first = 0; block < blocks.length; block += 4, first += BLOCK) {
      if (blocks[block] > maxX || blocks[block + 1] > maxY || blocks[block + 2] < minX || blocks[block + 3] < minY)
        continue;
      const end = Math.min(first + BLOCK, this.ids.length);
      if (
        blocks[block] >= minX &&
        blocks[block + 1] >= minY &&
        blocks[block + 2] <= maxX &&
        blocks[block + 3] <= maxY
      ) {
        for (let i = first; i < end; i++) matches[found++] = i;
        continue;
      }
      for (let i = first, at = first * width; i < end; i++, at = (at + width) | 0) {
        const top = (at + high) | 0;
        if (values[at] > maxX || values[top] < minX) continue;
        if (values[(at + y) | 0] <= maxY && values[(top + y) | 0] >= minY) matches[found++] = i;
      }
    }
    for (let axis = 2; axis < d; axis++) {
      const candidates = found;
      found = 0;
      for (let i = 0; i < candidates; i++) {
        const at = matches[i] * width + axis;
        if (values[at] <= window[d + axis] && values[at + high] >= window[axis]) matches[found++] = matches[i];
      }
    }
    return found;
  }

  search(window: Float64Array): AnyId[] {
    const count = this.count(window);
    const { ids } = this;
    // Each kind of id has an allocation of its own, so that V8 keeps their arrays apart.
    const found = this.positions === undefined ? new Array<AnyId>(count) : new Array<AnyId>(count);
    for (let i = 0; i < count; i++) found[i] = ids[matches[i]];
    return found;
  }

  within(probe: Probe): AnyId[] {
    return this.ids.filter((_, i) => probe.accepts(this.rankOf(probe, i * this.width)));
  }

  /** Offers the entries of each run that is near enough, nearest run first. The key of a string id is its position. */
  nearest(best: Neighbours): void {
    if (!this.sorted && ++this.queries > QUERIES_BETWEEN_SORTS) this.sort();
    const { blocks } = this;
    const count = blocks.length >> 2;
    for (let i = 0; i < count; i++) {
      blockRanks[i] =
        best.dimensions === 1 ? 0 : best.floor(blocks[4 * i], blocks[4 * i + 1], blocks[4 * i + 2], blocks[4 * i + 3]);
    }
    for (let turn = 0; turn < count; turn++) {
      let next = 0;
      for (let i = 1; i < count; i++) if (blockRanks[i] < blockRanks[next]) next = i;
      if (blockRanks[next] > best.bound) return;
      blockRanks[next] = Infinity;
      this.offerBlock(best, next * BLOCK);
    }
  }

  idOf(position: number): string {
    return this.ids[position] as string;
  }

  extent(out: Float64Array): void {
    const { values, width } = this;
    const d = this.geometry.dimensions;
    clearBox(d, out, 0);
    for (let i = 0; i < values.length; i++) {
      const axis = (i % width) % d;
      out[axis] = Math.min(out[axis], values[i]);
      out[d + axis] = Math.max(out[d + axis], values[i]);
    }
  }

  toBatch(): Batch {
    const ids = this.positions === undefined ? new Float64Array(this.ids as number[]) : (this.ids as string[]);
    return { ids, values: new Float64Array(this.values) };
  }

  private crosses(value: Float64Array, from: number): boolean {
    return this.geometry.geographic && this.geometry.boxes && value[from] > value[from + 2];
  }

  private store(id: AnyId, value: Float64Array, from: number): void {
    const { values, width } = this;
    let position = this.find(id);
    if (position >= 0) {
      for (let i = 0; i < width; i++) values[position * width + i] = value[from + i];
    } else {
      position = this.ids.push(id) - 1;
      if (this.positions !== undefined) this.positions.set(id, position);
      else if ((id as number) > this.greatest) this.greatest = id as number;
      if (width === 4) values.push(value[from], value[from + 1], value[from + 2], value[from + 3]);
      else for (let i = 0; i < width; i++) values.push(value[from + i]);
    }
    this.cover(position);
  }

  /** Grows the box of an entry's run to hold it. */
  private cover(position: number): void {
    const { values, blocks, width } = this;
    const d = this.geometry.dimensions;
    const at = position * width;
    const y = d > 1 ? 1 : 0;
    const block = 4 * ((position / BLOCK) | 0);
    this.sorted = false;
    if (block === blocks.length) blocks.push(Infinity, Infinity, -Infinity, -Infinity);
    if (values[at] < blocks[block]) blocks[block] = values[at];
    if (values[at + y] < blocks[block + 1]) blocks[block + 1] = values[at + y];
    if (values[at + width - d] > blocks[block + 2]) blocks[block + 2] = values[at + width - d];
    if (values[at + width - d + y] > blocks[block + 3]) blocks[block + 3] = values[at + width - d + y];
  }

  /** Halves the entries across their longer side, again and again, down to runs. */
  private sort(): void {
    const { ids, values, width, positions } = this;
    const y = this.geometry.dimensions > 1 ? 1 : 0;
    const halve = (part: number[]): number[] => {
      if (part.length <= BLOCK) return part;
      const [across, along] = [0, y]
        .map((axis) => part.map((i) => values[i * width + axis]))
        .map((all) => Math.max(...all) - Math.min(...all));
      const axis = across < along ? y : 0;
      part.sort((a, b) => values[a * width + axis] - values[b * width + axis]);
      const half = BLOCK * Math.ceil(part.length / BLOCK / 2);
      return halve(part.slice(0, half)).concat(halve(part.slice(half)));
    };
    const [oldIds, oldValues] = [ids.slice(), values.slice()];
    this.blocks.length = 0;
    for (const [position, old] of halve([...ids.keys()]).entries()) {
      ids[position] = oldIds[old];
      positions?.set(oldIds[old], position);
      for (let i = 0; i < width; i++) values[position * width + i] = oldValues[old * width + i];
      this.cover(position);
    }
    this.sorted = true;
    this.queries = 0;
  }

  private offerBlock(best: Neighbours, first: number): void {
    const { ids, values, width, positions } = this;
    const { bound } = best;
    const plane = best.dimensions === 2 && !best.geographic;
    const x = best.center[0];
    const y = best.center[1];
    let count = 0;
    for (
      let i = first, end = Math.min(first + BLOCK, ids.length), at = first * width;
      i < end;
      i++, at = (at + width) | 0
    ) {
      const top = (at + width - 2) | 0;
      const rank = plane
        ? squaredGap(x, values[at], values[top]) + squaredGap(y, values[(at + 1) | 0], values[(top + 1) | 0])
        : this.rankOf(best, at);
      if (rank > bound) continue;
      keys[count] = positions === undefined ? (ids[i] as number) : i;
      ranks[count++] = rank;
    }
    best.offerAll(keys, ranks, count);
  }

  private rankOf(probe: Probe, at: number): number {
    const { values } = this;
    const { center, dimensions: d } = probe;
    const high = at + this.width - d;
    if (probe.geographic) {
      if (high === at) return pointRank(probe, values[at], values[at + 1]);
      return probe.box(values[at], values[at + 1], values[high], values[high + 1]);
    }
    let rank = squaredGap(center[0], values[at], values[high]);
    for (let axis = 1; axis < d; axis++) rank += squaredGap(center[axis], values[at + axis], values[high + axis]);
    return rank;
  }
}
