import type { Batch, Id, Windows } from '../inputs/batch.js';

/**
 * One index as an application uses it: through its public calls, with plain arrays. Writes loop inside the client, so
 * that only the index is timed. Hits stay as the index gives them, and `idOf` reads them outside the timing.
 */
export interface Client<Hit = unknown> {
  /** Adds each entry, or moves it if its id is there. */
  set(batch: Batch): void;
  /** Fills the empty index. */
  load(batch: Batch): void;
  delete(ids: Id[]): void;
  search(windows: Windows, query: number): Hit[];
  collides(windows: Windows, query: number): boolean;
  nearest(point: number[], k: number): Hit[];
  idOf(hit: Hit): Id;
  /** Logical page reads so far. */
  pageReads?(): number;
}

export interface ClientOptions {
  ids: 'number' | 'string';
  /** The box around the data, which also gives its dimensions. */
  bounds: number[];
}

export interface ClientKind {
  name: string;
  open(options: ClientOptions): Client;
}
