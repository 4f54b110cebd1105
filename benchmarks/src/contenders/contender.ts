import type { Entries } from '../inputs/data.js';
import type { Updates } from '../inputs/updates.js';

/**
 * An index as the benchmarks drive it. A query is an offset into flat coordinates, so no adapter allocates for it.
 * Results stay as the index gives them; `idOf` reads them outside the timing.
 */
export interface Subject<Hit = unknown> {
  /** The index itself, to weigh it without this adapter. */
  index?: unknown;
  search(boxes: Float64Array, at: number): Hit[];
  within?(points: Float64Array, at: number, radius: number): Hit[];
  nearest?(points: Float64Array, at: number, k: number): Hit[];
  set?(updates: Updates): void;
  /** Default: the hit is the id. */
  idOf?(hit: Hit): number;
  /** The index rounds boxes outward, so its extra hits are dropped before answers are compared. */
  approximate?: boolean;
  /** Logical page reads and writes so far. */
  pageAccesses?(): number;
  /** Memory that the JavaScript heap does not see. */
  nativeBytes?(): number;
  /** Sets the most memory for pages, in a database that is open. */
  limitCache?(bytes: number): void;
  /** Figures about the structure, by name. */
  figures?(): Record<string, { value: number; unit: string }>;
}

export interface Contender {
  name: string;
  /** Why it cannot run here, if so. */
  unavailable?: string;
  /** Puts the entries in the form that the index takes, untimed, and returns the build to time. */
  prepare(entries: Entries): () => Subject;
}

/** All entries at once, or one by one. */
export type Filling = 'loaded' | 'inserted';
