import type { IdOf, IndexOptions } from '@quoin/core';
import { inspect, readId, seeThroughProxies } from '@quoin/core/composite';
import { PagedIndex } from '@quoin/core/kit';
import { checkVersioned, withHistory } from './commit/inspection.js';
import { indexKind, type PresentBoxes } from './commit/kinds.js';
import { imageOfIndex, openVersioned, restoreIndex } from './commit/opening.js';
import type { Versioned } from './commit/versioned.js';
import type { HistoryStats } from './inspect/statistics.js';
import { BoxSnapshot, type PastIndex, toBox } from './past/boxes.js';
import { latestTime, type Version, versionsOf } from './past/times.js';

export interface VersionedIndexOptions<K = number> extends IndexOptions<K> {
  /** How long the past is kept, in milliseconds. Default: for ever. */
  retain?: number;
}

/** An index of 2-D boxes that remembers what it held at any time. */
export class VersionedIndex<K extends number | string = number> extends PagedIndex<IdOf<K>, PresentBoxes> {
  static {
    seeThroughProxies(VersionedIndex);
  }

  private readonly versioned: Versioned;

  constructor(options?: VersionedIndexOptions<K>) {
    const versioned = openVersioned(indexKind, options);
    super(indexKind, versioned);
    this.versioned = versioned;
  }

  /** Restores what `toBuffer` wrote, with its history. The result can be written. */
  static from<K extends number | string = number>(buffer: Uint8Array | ArrayBuffer): VersionedIndex<K> {
    return new VersionedIndex<K>(restoreIndex(buffer) as never);
  }

  /** The latest time whose answers can never change: that of the last commit to any versioned collection of the store. */
  get time(): number {
    return latestTime(this.versioned);
  }

  /** What the index held after the last commit at or before a time. */
  asOf(time: number | Date): PastIndex<IdOf<K>> {
    return new BoxSnapshot<IdOf<K>>(this.versioned, time, toBox);
  }

  /** The committed versions of an id that are still retained, oldest first. */
  versions(id: IdOf<K>): Version<number[]>[] {
    return versionsOf(this.versioned, readId(id, this.stringIds), toBox);
  }

  override check(): void {
    checkVersioned(this.versioned);
  }

  /** The pages and page accesses include the history's. `height` and `fill` are those of the present entries. */
  override stats(): ReturnType<PagedIndex<IdOf<K>, PresentBoxes>['stats']> & { history: HistoryStats } {
    return withHistory(this.versioned, super.stats());
  }

  override toBuffer(): Uint8Array {
    const { versioned } = this;
    return inspect(versioned, () => inspect(versioned.history, () => imageOfIndex(versioned)));
  }
}
