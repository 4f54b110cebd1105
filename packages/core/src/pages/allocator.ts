import { corruptPage, QuoinError } from '../errors.js';
import type { Pager } from './pager.js';

/** The words at the start of page 0. All zeros is an empty store. */
export const enum Header {
  /** The highest page number ever allocated. */
  LastPage,
  FirstFree,
  FreeCount,
  /** The meta page of the catalogue. */
  Catalogue,
  Words = 16,
}

/** One write needs fewer pages than this, give or take a box that lies in many full leaves. */
const HEADROOM_PAGES = 32;

/**
 * Hands out pages and records who owns each, so that the pages of an index can be counted, copied and freed by code
 * that does not know its structure.
 *
 * Pages come in groups. The first page of a group is its map, with one word for each page after `Header.Words` others:
 * the meta page of the owner, or, for a free page, minus the next free page (0 at the end of the list).
 */
export class Allocator {
  readonly pager: Pager;
  /** While set, an allocation beyond the store's limit throws. Only work that can be abandoned halfway sets it. */
  strict = false;
  private readonly group: number;
  private readonly limit: number;

  constructor(pager: Pager) {
    this.pager = pager;
    this.group = (1 << pager.shift) - Header.Words;
    this.limit = pager.maxPages - Math.min(HEADROOM_PAGES, pager.maxPages >> 2);
  }

  header(word: Header): number {
    const at = this.pager.read(0);
    return this.pager.i32[at + word];
  }

  setHeader(word: Header, value: number): void {
    const at = this.pager.write(0);
    this.pager.i32[at + word] = value;
  }

  /** Every write asks, so this takes no latch: one would stop all writers for the length of each split. */
  get pagesInUse(): number {
    const at = this.pager.peek(0);
    return this.pager.i32[at + Header.LastPage] + 1 - this.pager.i32[at + Header.FreeCount];
  }

  hasRoom(more: number): boolean {
    const { pager } = this;
    // A private buffer is mostly far smaller than the limit.
    if (pager.flat && (pager.i32.length >> pager.shift) + more < this.limit) return true;
    return this.pagesInUse + more / pager.pageSize < this.limit;
  }

  /**
   * Refuses a write before it starts if the store is full, or would be with `more` bytes. A write that `reuses` freed
   * space may go halfway into the headroom, since that space still counts as in use.
   */
  checkRoom(more = 0, reuses = false): void {
    if (this.hasRoom(more) || (reuses && 2 * this.pagesInUse < this.limit + this.pager.maxPages)) return;
    const bytes = this.pager.maxPages * this.pager.pageSize;
    throw new QuoinError('QUOIN_FULL', `The store has reached its limit of ${bytes} bytes.`);
  }

  /** A page of zeros. An `owner` of 0 makes the page its own. */
  allocate(owner: number): number {
    this.pager.latches?.restructure();
    if (this.strict) this.checkRoom();
    let page = this.header(Header.FirstFree);
    if (page === 0) {
      page = this.extend();
    } else {
      this.setHeader(Header.FirstFree, -this.entry(page));
      this.setHeader(Header.FreeCount, this.header(Header.FreeCount) - 1);
    }
    this.pager.blank(page);
    this.setEntry(page, owner || page);
    return page;
  }

  free(page: number): void {
    this.pager.latches?.restructure();
    if (this.entry(page) <= 0) throw corruptPage(page, 'is freed twice');
    this.setEntry(page, -this.header(Header.FirstFree));
    this.setHeader(Header.FirstFree, page);
    this.setHeader(Header.FreeCount, this.header(Header.FreeCount) + 1);
    this.pager.latches?.exclude(page);
    this.pager.cache?.discard(page);
  }

  /** The pages of a meta page and of the segments nested in it, in order, without the meta page itself. */
  pagesOf(meta: number): number[] {
    const owned = new Uint8Array(this.header(Header.LastPage) + 1);
    this.scan((page, owner) => {
      if (owner === meta) owned[page] = 1;
    });
    owned[meta] = 1;
    const pages: number[] = [];
    this.scan((page, owner) => {
      if (owner > 0 && owned[owner] === 1 && page !== meta) pages.push(page);
    });
    return pages;
  }

  /** Gives the pages of one meta page to another. */
  transfer(from: number, to: number): void {
    this.scan((page, owner) => {
      if (owner === from && page !== from) this.setEntry(page, to);
    });
  }

  /** Lays out an empty store so that `meta` owns exactly `pages`, which are in order, and the rest are free. */
  adopt(pages: ArrayLike<number>, owners: ArrayLike<number>): void {
    const last = pages[pages.length - 1];
    this.setHeader(Header.LastPage, last);
    for (let page = last, i = pages.length - 1; page > 0; page--) {
      if (page % this.group === 0) continue;
      if (pages[i] === page) {
        this.setEntry(page, owners[i--]);
      } else {
        this.setEntry(page, page);
        this.free(page);
      }
    }
  }

  /** Verifies that every page is either on the free list or owned, at most two steps away, by one of `metas`. */
  check(metas: ReadonlySet<number>): void {
    const last = this.header(Header.LastPage);
    let unlisted = 0;
    this.scan((page, owner) => {
      if (owner <= 0) unlisted++;
      else if (owner > last || !(metas.has(owner) || metas.has(this.entry(owner)))) {
        throw corruptPage(page, `belongs to page ${owner}, which is no index`);
      }
    });
    if (unlisted !== this.header(Header.FreeCount)) throw corruptPage(0, `miscounts the ${unlisted} free pages`);
    for (let page = this.header(Header.FirstFree); page !== 0; page = -this.entry(page)) {
      if (page < 0 || page > last || --unlisted < 0) throw corruptPage(page, 'is wrongly on the free list');
    }
    if (unlisted !== 0) throw corruptPage(0, `has a free list that misses ${unlisted} pages`);
  }

  isFree(page: number): boolean {
    return page % this.group !== 0 && this.entry(page) <= 0;
  }

  /** The owner of a page in use. */
  entry(page: number): number {
    const slot = page % this.group;
    const at = this.pager.read(page - slot);
    return this.pager.i32[at + Header.Words + slot];
  }

  private setEntry(page: number, value: number): void {
    const slot = page % this.group;
    const at = this.pager.write(page - slot);
    this.pager.i32[at + Header.Words + slot] = value;
  }

  private extend(): number {
    let page = this.header(Header.LastPage) + 1;
    this.pager.reach(page % this.group === 0 ? page + 1 : page);
    if (page % this.group === 0) this.pager.blank(page++);
    this.setHeader(Header.LastPage, page);
    return page;
  }

  private scan(visit: (page: number, entry: number) => void): void {
    const last = this.header(Header.LastPage);
    for (let page = 1; page <= last; page++) {
      if (page % this.group !== 0) visit(page, this.entry(page));
    }
  }
}
