import { type CollectionOptions, type IdOf, type IndexStats, Table } from '@quoin/core';
import { pageStats, readId, seeThroughProxies, type Value } from '@quoin/core/composite';
import { checkVersioned, withHistory } from './commit/inspection.js';
import { tableKind } from './commit/kinds.js';
import { openVersioned } from './commit/opening.js';
import type { Versioned } from './commit/versioned.js';
import type { HistoryStats } from './inspect/statistics.js';
import { type PastMap, Snapshot } from './past/map.js';
import { latestTime, type Version, versionsOf } from './past/times.js';

export interface VersionedTableOptions<K = number> extends CollectionOptions<K> {
  /** How long the past is kept, in milliseconds. Default: for ever. */
  retain?: number;
}

const parse = <V>(value: Value): V => JSON.parse(value as string);

/** A `Table` that remembers what it held at any time. */
export class VersionedTable<K extends number | string = number, V = unknown> extends Table<K, V> {
  static {
    seeThroughProxies(VersionedTable);
  }

  private readonly versioned: Versioned;

  constructor(options?: VersionedTableOptions<K>) {
    const versioned = openVersioned(tableKind, options);
    super(versioned as never);
    this.versioned = versioned;
  }

  /** The latest time whose answers can never change: that of the last commit to any versioned collection of the store. */
  get time(): number {
    return latestTime(this.versioned);
  }

  /** What the table held after the last commit at or before a time. */
  asOf(time: number | Date): PastMap<IdOf<K>, V> {
    return new Snapshot<IdOf<K>, V>(this.versioned, time, parse);
  }

  /** The committed versions of an id that are still retained, oldest first. */
  versions(id: IdOf<K>): Version<V>[] {
    return versionsOf<V>(this.versioned, readId(id, this.stringIds), parse);
  }

  /** Verifies the table and its history. Throws `QUOIN_CORRUPT`. */
  check(): void {
    checkVersioned(this.versioned);
  }

  /** `height` and `fill` are those of the history's tree. */
  stats(): IndexStats & { history: HistoryStats } {
    const stats = withHistory(
      this.versioned,
      pageStats(this.versioned, () => ({ height: 0, fill: 0 })),
    );
    return { ...stats, height: stats.history.height, fill: stats.history.fill };
  }
}
