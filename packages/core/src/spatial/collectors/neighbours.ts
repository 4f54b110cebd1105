import { Probe, RANK_SLACK } from '../../geometry/probe.js';
import { type AnyId, asId, compareIds } from '../../ids/id.js';
import type { Neighbour } from '../types.js';
import { byDistanceThenId } from './by-distance.js';

const INITIAL_ROOM = 64;
/** Up to this many are kept in falling order, which is a heap too, and quicker while it is short. */
const MAX_SORTED = 32;
const KEPT_ROOM = 1 << 16;

/** Turns keys into string ids, which order differently. It may read pages. */
export interface Names {
  idOf(key: number): string;
}

/**
 * Collects the k nearest entries, by distance and then id, in a max-heap. As it fills, `bound` shrinks: a traversal
 * offers every entry, and visits every page, whose rank is at most `bound`.
 */
export class Neighbours extends Probe {
  k = 1;
  count = 0;
  keys = new Float64Array(INITIAL_ROOM);
  distances = new Float64Array(INITIAL_ROOM);
  /** With string ids: the keys left out although they are as near as the farthest one kept. */
  private readonly ties: number[] = [];
  private names: Names | undefined = undefined;
  private readonly seen = new Set<number>();

  start(k: number, names?: Names): void {
    this.k = k;
    this.count = 0;
    this.names = names;
    if (this.ties.length > 0) this.ties.length = 0;
    if (this.seen.size > 0) this.seen.clear();
    if (this.keys.length > KEPT_ROOM) this.resize(INITIAL_ROOM);
  }

  /** Touches no page, so the caller's addresses stay good. */
  offer(key: number, rank: number): void {
    const distance = this.geographic ? this.distance(rank) : Math.sqrt(rank);
    if (distance > this.radius) return;
    const { keys, distances, k, count } = this;
    const farthest = keys[0];
    const nearer = count < k || distance < this.radius || key < farthest;
    if (!nearer && this.names === undefined) return;
    if (k > MAX_SORTED) {
      if (count < k) this.add(key, distance);
      else if (nearer) this.sink(key, distance, count);
    } else if (count < k) {
      let at = count;
      for (; at > 0 && (distances[at - 1] < distance || (distances[at - 1] === distance && keys[at - 1] < key)); at--) {
        keys[at] = keys[at - 1];
        distances[at] = distances[at - 1];
      }
      keys[at] = key;
      distances[at] = distance;
      this.count = count + 1;
    } else if (nearer) {
      let at = 1;
      for (; at < k && (distances[at] > distance || (distances[at] === distance && keys[at] > key)); at++) {
        keys[at - 1] = keys[at];
        distances[at - 1] = distances[at];
      }
      keys[at - 1] = key;
      distances[at - 1] = distance;
    }
    if (count === k && this.names !== undefined) this.noteTie(nearer ? farthest : key);
    if (count >= k - 1) this.setRadius(this.distances[0]);
  }

  /**
   * Offers the candidates that can be among the `k` nearest of them, which spares most of the rest a place that they
   * would soon lose. Of `k` groups, the one whose nearest is farthest sets the limit.
   */
  offerAll(keys: Float64Array, ranks: Float64Array, count: number): void {
    const { k } = this;
    let limit = count > k ? 0 : Infinity;
    for (let group = 0; group < k && count > k; group++) {
      let least = ranks[group];
      for (let i = group + k; i < count; i += k) least = Math.min(least, ranks[i]);
      limit = Math.max(limit, least);
    }
    // Ranks that differ in their last digits may be one distance.
    limit *= 1 + RANK_SLACK;
    for (let i = 0; i < count; i++) if (ranks[i] <= limit && ranks[i] <= this.bound) this.offer(keys[i], ranks[i]);
  }

  /** Whether ties go to the lesser key, so that `wants` may be given any lower bound of a page's keys. */
  get ordersByKey(): boolean {
    return this.names === undefined;
  }

  private noteTie(key: number): void {
    if (this.distances[0] === this.radius) this.ties.push(key);
    else if (this.ties.length > 0) this.ties.length = 0;
  }

  /** Whether to offer an entry that the traversal may meet again, at the same rank. If so, the caller must offer it. */
  isNew(key: number): boolean {
    if (this.k > INITIAL_ROOM) return this.seen.size < this.seen.add(key).size;
    for (let i = 0; i < this.count; i++) if (this.keys[i] === key) return false;
    return true;
  }

  /**
   * Whether a page can still improve the answer, given its rank and its first key in the order of ids. It spares a
   * query at a pile of equal entries from reading them all. With string ids it may read pages.
   */
  wants(rank: number, firstKey: number): boolean {
    const { keys, distances, names, radius } = this;
    if (rank > this.bound) return false;
    if (this.count < this.k || this.distance(rank) < radius) return true;
    if (names === undefined) return firstKey < keys[0];
    this.breakTies(names);
    const first = names.idOf(firstKey);
    for (let i = 0; i < this.count; i++) if (distances[i] === radius && first < names.idOf(keys[i])) return true;
    return false;
  }

  /** Ends the query, and gives its answer. With string ids it may read pages. */
  result(): Neighbour<AnyId>[] {
    const { keys, distances, names, count } = this;
    if (names !== undefined) this.breakTies(names);
    this.sort();
    const found = new Array<Neighbour<AnyId>>(count);
    for (let i = 0; i < count; i++) {
      found[i] = { id: names === undefined ? asId(keys[i]) : names.idOf(keys[i]), distance: distances[i] };
    }
    if (names === undefined) return found;
    this.names = undefined;
    if (count > INITIAL_ROOM) return found.sort(byDistanceThenId);
    for (let i = 1; i < count; i++) {
      const one = found[i];
      let at = i;
      for (; at > 0 && distances[at - 1] === distances[i] && found[at - 1].id > one.id; at--) found[at] = found[at - 1];
      found[at] = one;
    }
    return found;
  }

  /** Gives the places at the radius to the first ids among their holders and the ties. */
  private breakTies(names: Names): void {
    const { keys, distances, ties, radius } = this;
    if (ties.length === 0) return;
    const places: number[] = [];
    for (let i = 0; i < this.count; i++) if (distances[i] === radius && places.push(i)) ties.push(keys[i]);
    const firsts: { key: number; id: string }[] = [];
    let last: string | undefined;
    const trim = (): void => {
      firsts.sort((a, b) => compareIds(a.id, b.id));
      let kept = 1;
      for (const one of firsts) if (kept < places.length && one.key !== firsts[kept - 1].key) firsts[kept++] = one;
      firsts.length = kept;
      if (kept === places.length) last = firsts[kept - 1].id;
    };
    for (const key of ties) {
      const id = names.idOf(key);
      if ((last === undefined || id < last) && firsts.push({ key, id }) > 2 * places.length + 8) trim();
    }
    trim();
    for (let i = 0; i < places.length; i++) keys[places[i]] = firsts[i].key;
    ties.length = 0;
  }

  /** Puts `keys` and `distances` in order, nearest first. */
  sort(): void {
    const { keys, distances } = this;
    if (this.k <= MAX_SORTED) {
      for (let first = 0, last = this.count - 1; first < last; first++, last--) {
        const key = keys[first];
        const distance = distances[first];
        keys[first] = keys[last];
        distances[first] = distances[last];
        keys[last] = key;
        distances[last] = distance;
      }
      return;
    }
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
