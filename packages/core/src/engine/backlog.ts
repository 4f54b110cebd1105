import type { AnyId } from '../ids/id.js';
import { Operation, Operations } from '../log/operations.js';
import { endOfChain, extendChain, readChain, writeChain } from '../pages/chain.js';
import { Meta, type Segment } from '../pages/segment.js';
import type { Collection } from './collection.js';
import type { Kind } from './kind.js';
import { isPackable, packInto } from './packing.js';

/** Operations gather in memory up to this many words. */
const FLUSH_WORDS = 1 << 17;
/** A shorter backlog is quickly applied one operation at a time. */
const MIN_PACKED_PAGES = 16;

/**
 * Keeps recovered operations in a collection's pages until a program that has its code opens it. The core knows no index
 * structure, and a program may use only some of the indexes in a store.
 */
export class BacklogWriter {
  private readonly segment: Segment;
  private readonly pending = new Operations();
  private end: number;

  constructor(segment: Segment) {
    this.segment = segment;
    this.end = endOfChain(segment, Meta.Backlog);
  }

  add(operations: Operations, at: number): void {
    if (operations.operationAt(at) === Operation.Clear) {
      writeChain(this.segment, Meta.Backlog);
      this.end = 0;
      this.pending.reset();
    }
    this.pending.append(operations.i32, at, operations.next(at));
    if (this.pending.length >= FLUSH_WORDS) this.flush();
  }

  flush(): void {
    this.end = extendChain(this.segment, Meta.Backlog, this.end, this.pending);
    this.pending.reset();
  }
}

/** A backlog, read out of its pages. If it starts by filling an empty index, those entries are packed as a load is. */
export class Backlog {
  private readonly collection: Collection;
  /** The first puts, while nothing but a clear has come before or between them. */
  private ids: Float64Array | string[] = [];
  private values = new Float64Array(0);
  private count = 0;
  private readonly width: number;
  /** The operations after those. */
  private readonly rest = new Operations();
  private gathering: boolean;
  private empty: boolean;
  private readonly pages: number;

  /** Frees the backlog's pages. */
  constructor(collection: Collection, kind: Kind) {
    const { segment, contents, directory } = collection;
    this.collection = collection;
    // Packing starts afresh, which would lose what patches have set.
    this.width = kind.rebuildable && contents.patch === undefined && isPackable(contents) ? contents.width : 0;
    this.pages = segment.metaWord(Meta.Backlog) === 0 ? 0 : segment.pages().length;
    this.gathering = this.width > 0 && this.pages >= MIN_PACKED_PAGES;
    this.empty = directory.size === 0;
    const take = (page: number): void => {
      if (this.gathering) this.gather();
      segment.free(page);
    };
    readChain(segment, Meta.Backlog, take, this.rest);
    segment.setMetaWord(Meta.Backlog, 0);
  }

  apply(): void {
    const { collection, rest, count } = this;
    if (count > 0) {
      const ids = Array.isArray(this.ids) ? this.ids : this.ids.subarray(0, count);
      packInto(collection, ids, this.values.subarray(0, count * this.width));
    }
    for (let at = 0; at < rest.length; at = rest.next(at)) collection.apply(rest, at);
  }

  /** Moves the whole puts at the start of `rest` to the arrays. */
  private gather(): void {
    const { rest, width } = this;
    let at = 0;
    // Packing clears too, so a clear is passed over together with the put that follows it.
    if (this.count === 0 && rest.isWhole(0) && rest.operationAt(0) === Operation.Clear) {
      if (!rest.isWhole(rest.next(0))) return;
      this.empty = rest.operationAt(rest.next(0)) === Operation.Put;
      if (this.empty) at = rest.next(0);
    }
    for (; this.gathering && rest.isWhole(at); at = rest.next(at)) {
      this.gathering = this.empty && rest.operationAt(at) === Operation.Put;
      if (!this.gathering) break;
      if (this.count === 0) this.reserve();
      (this.ids as { [i: number]: AnyId })[this.count] = rest.idAt(at);
      rest.copyNumbers(at, width, this.values, width * this.count++);
    }
    rest.i32.copyWithin(0, at, rest.length);
    rest.length -= at;
  }

  /** Room for as many puts as the pages can hold. What is not touched costs no memory. */
  private reserve(): void {
    const { segment, strings } = this.collection;
    const most = Math.ceil((this.pages * segment.pageSize) / (8 * (3 + this.width)));
    if (strings === undefined) this.ids = new Float64Array(most);
    this.values = new Float64Array(most * this.width);
  }
}
