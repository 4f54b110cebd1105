import { type Collection, catalogueOf } from '@quoin/core/composite';
import { openStore } from '@quoin/core/node';
import { Tracker, type TrackerOptions } from '@quoin/moving';
import { openDatabase } from '../contenders/sqlite.js';
import { type Fixes, PERIOD, START, STRIDE } from './feed.js';

/** Something that keeps fixes in files. */
export interface Archive {
  /** Stores batches as fast as it can. */
  fill(batches: Iterable<Fixes>): unknown;
  /** Stores one batch, durably. */
  commit(batch: Fixes): unknown;
  track(id: number, from: number, to: number): { time: number; point: number[] }[];
  searchAt(box: number[], time: number): number[];
  searchDuring(box: number[], from: number, to: number): number[];
  /** The size of its files. */
  bytes(): number;
  /** Pages looked at so far, whether they were in the cache or not. */
  pageReads?(): number;
  close(): unknown;
}

export async function trackerArchive(path: string, history: TrackerOptions['history']): Promise<Archive> {
  const store = await openStore(path);
  const tracker = new Tracker({ store, space: 'geographic', history });
  const parts = [...catalogueOf(store).engine.collections.values()] as Collection[];
  return {
    fill(batches) {
      for (const { ids, points, times } of batches) tracker.moveAll(ids, points, times);
      return store.flush();
    },
    commit({ ids, points, times }) {
      tracker.moveAll(ids, points, times);
      return store.flush();
    },
    track: (id, from, to) => tracker.history.track(id, from, to),
    searchAt: (box, time) => tracker.history.searchAt(box, time),
    searchDuring: (box, from, to) => tracker.history.searchDuring(box, from, to),
    bytes() {
      const { fileBytes = 0, logBytes = 0 } = store.stats();
      return fileBytes + logBytes;
    },
    pageReads: () => parts.reduce((sum, { segment }) => sum + segment.accesses.reads, 0),
    close: () => store.close(),
  };
}

/** That of a Quoin store, by default. */
const CACHE_BYTES = 64 << 20;
const FILLING_CACHE_BYTES = 2 ** 30;
/** An entry of the R*Tree is numbered by its time and, in these low bits, its vehicle. */
const VEHICLE_BITS = 20;

/** The R*Tree has 32-bit floats and makes its nodes near cubes, so time is scaled to the way that a vehicle goes in it. */
const scaled = (time: number): number => ((time - START) * STRIDE) / PERIOD;

/** Only an entry that the R*Tree's rounding leaves in doubt is looked up in the table. */
const SEARCH = `
  SELECT DISTINCT entry & ${2 ** VEHICLE_BITS - 1} FROM places
  WHERE maxX >= @west AND minX <= @east AND maxY >= @south AND minY <= @north AND maxT >= @early AND minT <= @late
    AND (minX >= @west AND maxX <= @east AND minY >= @south AND maxY <= @north AND minT >= @early AND maxT <= @late
      OR EXISTS (
        SELECT 1 FROM fixes WHERE id = entry & ${2 ** VEHICLE_BITS - 1} AND time = (entry >> ${VEHICLE_BITS}) + ${START}
          AND x BETWEEN @west AND @east AND y BETWEEN @south AND @north AND time BETWEEN @from AND @to))`;

/** A table clustered by (id, time), and a 3-D R*Tree of the same fixes. */
export function sqliteArchive(path: string): Archive {
  const database = openDatabase(path, CACHE_BYTES);
  database.exec(`
    CREATE TABLE fixes (id INTEGER, time INTEGER, x REAL, y REAL, PRIMARY KEY (id, time)) WITHOUT ROWID;
    CREATE VIRTUAL TABLE places USING rtree(entry, minX, maxX, minY, maxY, minT, maxT)`);
  const addFix = database.prepare('INSERT OR REPLACE INTO fixes VALUES (?, ?, ?, ?)');
  const addPlace = database.prepare('INSERT INTO places VALUES (?, ?, ?, ?, ?, ?, ?)');
  const readTrack = database.prepare('SELECT time, x, y FROM fixes WHERE id = ? AND time BETWEEN ? AND ?').raw();
  const search = database.prepare(SEARCH).pluck();
  const add = database.transaction((batches: Iterable<Fixes>) => {
    for (const { ids, points, times } of batches) {
      for (let i = 0; i < ids.length; i++) {
        const [x, y, t] = [points[2 * i], points[2 * i + 1], scaled(times[i])];
        addFix.run(ids[i], times[i], x, y);
        addPlace.run((times[i] - START) * 2 ** VEHICLE_BITS + ids[i], x, x, y, y, t, t);
      }
    }
  });
  const searchDuring = ([west, south, east, north]: number[], from: number, to: number): number[] =>
    search.all({ west, south, east, north, from, to, early: scaled(from), late: scaled(to) });
  const setting = (name: string) => database.pragma(name, { simple: true });
  return {
    fill(batches) {
      for (const text of ['journal_mode = MEMORY', `cache_size = -${FILLING_CACHE_BYTES >> 10}`]) database.pragma(text);
      add(batches);
      for (const text of ['journal_mode = WAL', `cache_size = -${CACHE_BYTES >> 10}`]) database.pragma(text);
    },
    commit: (batch) => add([batch]),
    track: (id, from, to) => readTrack.all(id, from, to).map(([time, x, y]) => ({ time, point: [x, y] })),
    // Each vehicle has exactly one fix in any period. A fleet that parks would need much more work.
    searchAt: (box, time) => searchDuring(box, time - PERIOD + 1, time),
    searchDuring,
    bytes: () => setting('page_count') * setting('page_size'),
    close: () => database.close(),
  };
}
