import { QuoinError } from '../errors.js';
import { GrowingMemory, IN_PLACE_BYTES } from './growth.js';
import type { Latches } from './latches.js';

export const DEFAULT_PAGE_SIZE = 4096;
export const MAX_MEMORY_BYTES = 2 ** 32;

/** A private buffer doubles up to this size, and then grows by half. */
const DOUBLED_BYTES = 1 << 20;

/** A page's address stays good through this many further page accesses by the same thread. */
export const RESIDENT_ACCESSES = 64;

/**
 * Maps pages to frames of the pager's buffer when they do not all fit. The pager latches a page before it asks for it.
 * Only bringing in an absent page may restart an action; frames are evicted only while no other thread is in one.
 */
export interface PageCache {
  /** The frame that holds the page. */
  read(page: number): number;
  /** The same, for a page that is about to change. Threads may call this for one page at once, to update a counter. */
  write(page: number): number;
  /** The same, for a newly allocated page, whose old content need not be fetched. */
  replace(page: number): number;
  /** The frame that holds the page if one does, and otherwise any frame. It does not count as an access. */
  guess?(page: number): number;
  /** The page has been freed, so its content need not be kept. */
  discard(page: number): void;
}

export interface PagerParts {
  readonly pageSize: number;
  /** A private buffer with no cache is replaced by a larger one as the store grows. */
  readonly buffer: ArrayBufferLike;
  /** Writes are refused once this much is in use. */
  readonly maxBytes: number;
  /** Page numbers stay below this. The room above `maxBytes` is for undo, which must not fail. */
  readonly capacityBytes: number;
  readonly cache?: PageCache;
  readonly latches?: Latches;
}

/** Turns page numbers into addresses in one buffer. Index code reaches it through a `Segment`. */
export class Pager {
  i32!: Int32Array;
  f64!: Float64Array;
  readonly pageSize: number;
  /** 32-bit words in a page, as a power of two. */
  readonly shift: number;
  readonly maxPages: number;
  readonly capacity: number;
  readonly cache: PageCache | undefined;
  readonly latches: Latches | undefined;
  /** Whether an address is simply the page number, shifted. */
  readonly flat: boolean;
  /** Atomic actions that the running one has scheduled to follow it. */
  readonly deferred: (() => void)[] = [];
  /** Told when a page cannot be had in the middle of a change. */
  onBroken: ((error: QuoinError) => void) | undefined = undefined;
  /** Set during work that is thrown away whole if a page cannot be had, so that the store is not broken. */
  abandonable = false;
  private growing: GrowingMemory | undefined = undefined;

  constructor(parts: PagerParts) {
    this.pageSize = parts.pageSize;
    this.shift = 29 - Math.clz32(parts.pageSize);
    this.maxPages = Math.floor(parts.maxBytes / parts.pageSize);
    this.capacity = Math.floor(parts.capacityBytes / parts.pageSize);
    this.cache = parts.cache;
    this.latches = parts.latches;
    this.flat = parts.cache === undefined && parts.latches === undefined;
    this.view(parts.buffer);
  }

  view(buffer: ArrayBufferLike): void {
    this.i32 = new Int32Array(buffer);
    this.f64 = new Float64Array(buffer);
  }

  read(page: number): number {
    return this.flat ? page << this.shift : this.fetch(page, false);
  }

  route(page: number): number {
    return this.flat ? page << this.shift : this.fetch(page, true);
  }

  write(page: number): number {
    return this.flat ? page << this.shift : this.fetchToChange(page);
  }

  /** For reading words that another thread may be changing, where a value that is slightly out of date will do. */
  peek(page: number): number {
    return (this.cache === undefined ? page : this.cache.read(page)) << this.shift;
  }

  /** Where a page probably is, for touching it early so that cache misses overlap. Nothing read there can be trusted. */
  hint(page: number): number {
    this.latches?.warm(page);
    return (this.cache === undefined ? page : (this.cache.guess?.(page) ?? 0)) << this.shift;
  }

  private fetch(page: number, biased: boolean): number {
    this.latches?.share(page, biased);
    return this.peek(page);
  }

  private fetchToChange(page: number): number {
    this.latches?.exclude(page);
    return (this.cache === undefined ? page : this.cache.write(page)) << this.shift;
  }

  /** Adds to a counter in a page that this action has read. Additions commute, so they need no exclusive latch. */
  add(page: number, word: number, change: number): void {
    const at = ((this.cache === undefined ? page : this.cache.write(page)) << this.shift) + word;
    if (this.latches === undefined) this.i32[at] += change;
    else Atomics.add(this.i32, at, change);
  }

  /** Makes sure that a page can exist. */
  reach(page: number): void {
    if (page >= this.capacity) this.exhausted(undefined);
    if (this.flat) this.reserve(page + 1);
  }

  /** `reserve` between two changes, when running out of memory breaks nothing. */
  reserveAhead(pages: number): void {
    if (!this.flat) return;
    this.abandonable = true;
    try {
      this.reserve(Math.min(pages, this.capacity));
    } finally {
      this.abandonable = false;
    }
  }

  /** Gives a newly allocated page a frame full of zeros. */
  blank(page: number): void {
    this.latches?.exclude(page);
    const at = (this.cache === undefined ? page : this.cache.replace(page)) << this.shift;
    this.i32.fill(0, at, at + (1 << this.shift));
  }

  /** Makes a private buffer hold at least this many pages. If that is the `final` size, it leaves little spare room. */
  reserve(pages: number, final = false): void {
    const old = this.i32;
    const have = old.length / (1 << this.shift);
    if (pages <= have) return;
    const bytes = pages * this.pageSize;
    if (bytes >= IN_PLACE_BYTES) this.growing ??= new GrowingMemory();
    try {
      const grown = this.growing?.extend(old, bytes);
      const step = have + (have >> (final ? 4 : this.spareShift(bytes)));
      this.view(grown ?? new ArrayBuffer(Math.min(Math.max(pages, step), this.capacity) * this.pageSize));
      if (grown === undefined) this.i32.set(old);
    } catch (cause) {
      this.exhausted(cause);
    }
  }

  /** A buffer that has to move grows by its size, shifted by this. Spare room counts as memory, and a load needs little more. */
  private spareShift(bytes: number): number {
    if (this.abandonable || this.growing !== undefined) return 2;
    return bytes < DOUBLED_BYTES ? 0 : 1;
  }

  private exhausted(cause: unknown): never {
    const error = new QuoinError('QUOIN_FULL', 'The store ran out of memory in the middle of a write.', { cause });
    if (!this.abandonable) this.onBroken?.(error);
    throw error;
  }
}

/** The allocator's first page, a meta page, a directory page and a leaf: all that a small index needs. */
const FIRST_PAGES = 4;

/** Memory that only this thread sees. */
export function privatePager(pageSize = DEFAULT_PAGE_SIZE, maxBytes = MAX_MEMORY_BYTES): Pager {
  const buffer = new ArrayBuffer(FIRST_PAGES * pageSize);
  return new Pager({ pageSize, buffer, maxBytes, capacityBytes: MAX_MEMORY_BYTES });
}
