import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { userPath } from '../command-line.js';
import { BOX } from '../inputs/data.js';
import type { Updates } from '../inputs/updates.js';
import type { Contender, Subject } from './contender.js';

interface Statement<Row = number> {
  run(...values: number[]): unknown;
  all(...values: (number | Record<string, number>)[]): Row[];
  get(): string;
  pluck(): Statement;
  raw(): Statement<number[]>;
}

/** The part of better-sqlite3 that the benchmarks use. */
interface Database {
  exec(sql: string): void;
  prepare(sql: string): Statement;
  pragma(text: string, options?: { simple: true }): number;
  transaction<Input>(body: (input: Input) => void): (input: Input) => void;
  close(): void;
}

const FOLDER = process.env.QUOIN_SQLITE
  ? userPath(process.env.QUOIN_SQLITE)
  : fileURLToPath(new URL('../../sqlite', import.meta.url));
const PACKAGE = join(FOLDER, 'node_modules', 'better-sqlite3');
export const SQLITE_CACHE_BYTES = 256 << 20;

const load = createRequire(import.meta.url);
const connect = (path: string): Database => new (load(PACKAGE))(path);

export const SQLITE_UNAVAILABLE = existsSync(PACKAGE)
  ? undefined
  : 'SKIPPED: SQLite is not installed. Run "npm install --prefix benchmarks/sqlite" to include it.';

export function sqliteVersions(): Record<string, string> {
  if (SQLITE_UNAVAILABLE) return {};
  const SQLite = connect(':memory:').prepare('SELECT sqlite_version()').pluck().get();
  return { 'better-sqlite3': load(join(PACKAGE, 'package.json')).version, SQLite };
}

/** A database whose commits are durable, if it is a file. */
export function openDatabase(path: string, cacheBytes: number): Database {
  const database = connect(path);
  for (const setting of ['journal_mode = WAL', 'synchronous = FULL', `cache_size = -${cacheBytes >> 10}`]) {
    database.pragma(setting);
  }
  // One process owns the file, as with a Quoin store, so SQLite need not lock it for each statement.
  database.pragma('locking_mode = EXCLUSIVE');
  return database;
}

/** An R*Tree table, through prepared statements. Each `set` is one transaction, durable when the database is a file. */
export function openSqlite(path: string): Required<Pick<Subject<number>, 'set'>> & Subject<number> {
  const database = openDatabase(path, SQLITE_CACHE_BYTES);
  database.exec('CREATE VIRTUAL TABLE boxes USING rtree(id, minX, maxX, minY, maxY)');
  const put = database.prepare('INSERT OR REPLACE INTO boxes (id, minX, minY, maxX, maxY) VALUES (?, ?, ?, ?, ?)');
  const find = database
    .prepare('SELECT id FROM boxes WHERE maxX >= ? AND maxY >= ? AND minX <= ? AND minY <= ?')
    .pluck();
  const setting = (name: string) => database.pragma(name, { simple: true });
  return {
    approximate: true,
    search: (query, at) => find.all(query[at], query[at + 1], query[at + 2], query[at + 3]),
    set: database.transaction(({ ids, boxes }: Updates) => {
      for (let i = 0, at = 0; i < ids.length; i++, at += BOX) {
        put.run(ids[i], boxes[at], boxes[at + 1], boxes[at + 2], boxes[at + 3]);
      }
    }),
    nativeBytes: () => setting('page_count') * setting('page_size'),
    limitCache: (bytes) => void database.pragma(`cache_size = -${bytes >> 10}`),
  };
}

export const sqliteInMemory: Contender = {
  name: 'SQLite',
  unavailable: SQLITE_UNAVAILABLE,
  prepare: (entries) => () => {
    const subject = openSqlite(':memory:');
    subject.set(entries);
    return subject;
  },
};
