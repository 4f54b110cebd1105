import { Shared } from '../threads/registry.js';
import type { Allocator } from './allocator.js';
import type { Pager } from './pager.js';

/** Where each part of a collection keeps its words in the meta page. */
export const enum Meta {
  /** Recovered operations that wait for the collection to be opened. */
  Backlog = 0,
  /** The format version of the structure's pages, or 0 until it has been laid out. */
  Format = 1,
  Directory = 2,
  Strings = 8,
  Heap = 16,
  /** Counts the times that string ids have lost their keys, so that each thread knows when its cache is stale. */
  Releases = 30,
  /** The number of entries, on a cache line of its own because every insert changes it. */
  Size = 32,
  /** From here to `End` belongs to the index structure. */
  Structure = 48,
  End = 128,
}

/** Logical page accesses by this thread. Meta pages are not counted. */
export interface PageAccesses {
  reads: number;
  writes: number;
}

/**
 * The pages of one collection, and the only way in which index code touches pages. The same code then serves memory,
 * file and shared stores, provided that it keeps three rules.
 *
 * 1. Addresses go stale. `read`, `route` and `write` return the index in `i32` of the page's first word; halve it for
 *    `f64`. An address is good for `RESIDENT_ACCESSES` further accesses. Addresses and the `i32` and `f64` views
 *    themselves are stale after `allocate`, `free` and any change to a directory or heap. Keep page numbers, and ask again.
 * 2. Latch first, change after. Any access may restart the whole action by throwing, which is harmless only until the
 *    action has changed something. So an action either calls `write` on every page it will change before it changes
 *    the first, or calls `restructure` before it does, and is then free to do anything. One directory update may come
 *    after the last `write`, as the first change. Latches last until the action ends.
 * 3. Keep nothing about pages on the JavaScript heap between actions: another thread may have changed them.
 *    Where the pager has no latches there is no such thread, and a hint may be kept until `create` is next called.
 */
export class Segment {
  readonly pager: Pager;
  readonly allocator: Allocator;
  readonly metaPage: number;
  readonly accesses: PageAccesses;

  constructor(allocator: Allocator, metaPage: number, accesses: PageAccesses = { reads: 0, writes: 0 }) {
    this.pager = allocator.pager;
    this.allocator = allocator;
    this.metaPage = metaPage;
    this.accesses = accesses;
  }

  get i32(): Int32Array {
    return this.pager.i32;
  }

  get f64(): Float64Array {
    return this.pager.f64;
  }

  get pageSize(): number {
    return this.pager.pageSize;
  }

  /** For reading a page that changes often, such as a leaf. */
  read(page: number): number {
    this.accesses.reads++;
    return this.pager.read(page);
  }

  /**
   * For reading a page that is read far more often than changed, such as an index page. Reading is cheaper than with
   * `read`, and the next `write` dearer. The two may be mixed: the choice affects only speed.
   */
  route(page: number): number {
    this.accesses.reads++;
    return this.pager.route(page);
  }

  write(page: number): number {
    this.accesses.writes++;
    return this.pager.write(page);
  }

  readMeta(): number {
    return this.pager.route(this.metaPage);
  }

  writeMeta(): number {
    return this.pager.write(this.metaPage);
  }

  metaWord(word: number): number {
    const at = this.readMeta();
    return this.pager.i32[at + word];
  }

  setMetaWord(word: number, value: number): void {
    const at = this.writeMeta();
    this.pager.i32[at + word] = value;
  }

  /**
   * Takes the store's restructuring token, after which the action cannot be restarted. Other threads go on reading and
   * writing the pages that this action leaves alone.
   */
  restructure(): void {
    this.pager.latches?.restructure();
  }

  /** A page of zeros. Implies `restructure`. Only during `Structure.load` can it be refused. */
  allocate(): number {
    return this.allocator.allocate(this.metaPage);
  }

  /** Implies `restructure`. */
  free(page: number): void {
    this.allocator.free(page);
  }

  /** Tells a private store that about this many pages are about to be allocated, so that it grows once. */
  expect(pages: number): void {
    const { pager } = this;
    if (pager.flat) pager.reserve(Math.min(this.allocator.pagesInUse + Math.ceil(pages * 1.01), pager.maxPages), true);
  }

  /**
   * Schedules a separate atomic action, such as the posting of a split, for right after this one. It holds the
   * restructuring token. It may be dropped, and anything may happen before it runs, `clear` included, so it starts from
   * the meta page and verifies that it is still needed.
   */
  defer(action: () => void): void {
    this.pager.deferred.push(action);
  }

  /** `defer`, for an action that only saves room, such as the merge of a leaf that is thin but not empty. */
  tidy(action: () => void): void {
    this.defer(action);
  }

  /** A segment whose meta page this one has allocated, and which can be freed whole. Segments nest one deep. */
  nested(metaPage: number): Segment {
    return new Segment(this.allocator, metaPage, this.accesses);
  }

  /** Every page but the meta page. */
  pages(): number[] {
    return this.allocator.pagesOf(this.metaPage);
  }

  /** Frees every page, without reading them, and zeroes the meta page. */
  empty(): void {
    this.restructure();
    this.writeMeta();
    this.pager.deferred.length = 0;
    for (const page of this.pages().reverse()) this.free(page);
    const at = this.writeMeta();
    this.i32.fill(0, at, at + (this.pageSize >> 2));
  }

  /** Frees every page and the meta page. */
  drop(): void {
    this.empty();
    this.free(this.metaPage);
    const { latches } = this.pager;
    if (latches === undefined) return;
    Atomics.add(latches.registry.words, Shared.Drops, 1);
    latches.touch(this.metaPage);
  }
}
