import type { Space } from '@quoin/core';
import type { AnyId, Value } from '@quoin/core/composite';
import { nextDown } from '@quoin/core/kit';
import { ZRTree } from '@quoin/zr-tree';
import type { Reads } from '../commit/read-set.js';
import type { Versioned } from '../commit/versioned.js';
import { type Change, changesSince } from '../query/changes.js';

/** What one commit did in one collection. */
export interface Footprint {
  readonly writes: Change[];
  reads: Reads | undefined;
}

/** An id that a bad commit has written. */
interface Tainted {
  readonly ordinal: number;
  /** What it held before the first such commit. */
  readonly clean: Value | undefined;
  /** What it holds after the latest. */
  actual: Value | undefined;
}

/** The damage in one collection, as it spreads from commit to commit. Its methods are steps. */
export class Taint {
  readonly present: Versioned;
  /** By time, from the bad one on. */
  readonly footprints = new Map<number, Footprint>();
  readonly ids = new Map<AnyId, Tainted>();
  /** The boxes of the tainted ids, brought up to date only when a window asks for them. */
  private boxes: ZRTree | undefined = undefined;
  private readonly unindexed: Tainted[] = [];

  constructor(present: Versioned, badTime: number) {
    const { contents } = present.history;
    const before = nextDown(badTime);
    this.present = present;
    for (const change of changesSince(contents.trees[0], before, false)) this.at(change.time).writes.push(change);
    for (const { time, text } of contents.readsSince(before)) this.at(time).reads = JSON.parse(text);
  }

  /** Whether the commit of a time read or wrote anything that is tainted. */
  reaches(time: number): boolean {
    const footprint = this.footprints.get(time);
    if (footprint === undefined || this.ids.size === 0) return false;
    const { writes, reads } = footprint;
    if (reads === true || writes.some(({ key }) => this.ids.has(this.present.history.idOf(key)))) return true;
    return reads !== undefined && (reads[0].some((id) => this.ids.has(id)) || this.meets(reads[1]));
  }

  /** Taints what the commit of a time wrote. */
  spread(time: number): void {
    const { history } = this.present;
    for (const change of this.footprints.get(time)?.writes ?? []) {
      const id = history.idOf(change.key);
      const actual = history.contents.valueAfter(change, time);
      const tainted = this.ids.get(id) ?? {
        ordinal: this.ids.size,
        clean: history.contents.valueAt(change.key, nextDown(time)),
        actual,
      };
      tainted.actual = actual;
      this.ids.set(id, tainted);
      this.unindexed.push(tainted);
    }
  }

  /** A window is affected by a box that is there, and by one that should have been there. */
  private meets(windows: number[]): boolean {
    if (windows.length === 0) return false;
    this.boxes ??= new ZRTree({ space: this.present.entry.settings.space as Space });
    for (const { ordinal, clean, actual } of this.unindexed.splice(0)) {
      if (clean !== undefined) this.boxes.set(2 * ordinal, clean as Float64Array);
      if (actual !== undefined) this.boxes.set(2 * ordinal + 1, actual as Float64Array);
      else this.boxes.delete(2 * ordinal + 1);
    }
    for (let at = 0; at < windows.length; at += 4) if (this.boxes.collides(windows.slice(at, at + 4))) return true;
    return false;
  }

  private at(time: number): Footprint {
    const footprint = this.footprints.get(time) ?? { writes: [], reads: undefined };
    this.footprints.set(time, footprint);
    return footprint;
  }
}
