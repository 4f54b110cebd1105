import { Probe } from '../geometry/probe.js';

const INITIAL_ROOM = 64;
const KEPT_ROOM = 1 << 16;

/**
 * Collects the k nearest entries, by distance and then key, in a max-heap. As it fills, `bound` shrinks: a traversal
 * offers every entry, and visits every page, whose rank is at most `bound`.
 */
export class Neighbours extends Probe {
  k = 1;
  count = 0;
  keys = new Float64Array(INITIAL_ROOM);
  distances = new Float64Array(INITIAL_ROOM);
  /** When keys do not order as their ids do: those left out although they are as near as the farthest one kept. */
  readonly ties: number[] = [];
  private keepTies = false;
  private readonly seen = new Set<number>();

  start(k: number, keepTies: boolean): void {
    this.k = k;
    this.count = 0;
    this.keepTies = keepTies;
    if (this.ties.length > 0) this.ties.length = 0;
    if (this.seen.size > 0) this.seen.clear();
    if (this.keys.length > KEPT_ROOM) this.resize(INITIAL_ROOM);
  }

  /** Touches no page, so the caller's addresses stay good. */
  offer(key: number, rank: number): void {
    const distance = this.distance(rank);
    if (distance > this.radius) return;
    if (this.count < this.k) {
      this.add(key, distance);
      if (this.count < this.k) return;
    } else {
      const farthest = this.keys[0];
      const nearer = this.after(farthest, this.radius, key, distance);
      if (nearer) this.sink(key, distance, this.count);
      if (this.keepTies) this.noteTie(nearer ? farthest : key);
    }
    this.setRadius(this.distances[0]);
  }

  private noteTie(key: number): void {
    if (this.distances[0] === this.radius) this.ties.push(key);
    else this.ties.length = 0;
  }

  /** Whether to offer an entry that the traversal may meet again, at the same rank. If so, the caller must offer it. */
  isNew(key: number): boolean {
    if (this.k > INITIAL_ROOM) return this.seen.size < this.seen.add(key).size;
    for (let i = 0; i < this.count; i++) if (this.keys[i] === key) return false;
    return true;
  }

  /** Puts `keys` and `distances` in order, nearest first. */
  sort(): void {
    const { keys, distances } = this;
    for (let last = this.count - 1; last > 0; last--) {
      const key = keys[last];
      const distance = distances[last];
      keys[last] = keys[0];
      distances[last] = distances[0];
      this.sink(key, distance, last);
    }
  }

  private after(key: number, distance: number, otherKey: number, otherDistance: number): boolean {
    return distance > otherDistance || (distance === otherDistance && key > otherKey);
  }

  private add(key: number, distance: number): void {
    if (this.count === this.keys.length) this.resize(2 * this.count);
    const { keys, distances } = this;
    let at = this.count++;
    while (at > 0) {
      const parent = (at - 1) >> 1;
      if (!this.after(key, distance, keys[parent], distances[parent])) break;
      keys[at] = keys[parent];
      distances[at] = distances[parent];
      at = parent;
    }
    keys[at] = key;
    distances[at] = distance;
  }

  /** Replaces the farthest entry of the first `size`. */
  private sink(key: number, distance: number, size: number): void {
    const { keys, distances } = this;
    let at = 0;
    for (let child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && this.after(keys[child + 1], distances[child + 1], keys[child], distances[child])) child++;
      if (!this.after(keys[child], distances[child], key, distance)) break;
      keys[at] = keys[child];
      distances[at] = distances[child];
      at = child;
    }
    keys[at] = key;
    distances[at] = distance;
  }

  private resize(room: number): void {
    const { keys, distances, count } = this;
    this.keys = new Float64Array(room);
    this.distances = new Float64Array(room);
    this.keys.set(keys.subarray(0, count));
    this.distances.set(distances.subarray(0, count));
  }
}
