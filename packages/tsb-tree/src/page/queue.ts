import { corruptPage, type PageVisitor, type Segment } from '@quoin/core/kit';
import { Own } from './layout.js';

/** What a row of the queue names. */
export const enum Item {
  /** A history page. */
  Page,
  /** The heap record of a superseded value. */
  Value,
  /** The key of a string id, one of whose versions has been superseded. */
  Key,
  /** The heap record of what a transaction read. */
  Reads,
}

const enum Link {
  Next,
  Count,
  Rows = 4,
}

/** The words of a row. */
const enum Cell {
  Time,
  Item = 2,
  Reference,
  Words,
}

export type RowVisitor = (item: Item, reference: number, time: number) => void;

/** What retention will free, in order of the time after which no query needs it. */
export class Queue {
  private readonly segment: Segment;
  private readonly room: number;

  constructor(segment: Segment) {
    this.segment = segment;
    this.room = ((segment.pageSize >> 2) - Link.Rows) / Cell.Words;
  }

  push(time: number, item: Item, reference: number): void {
    const { segment } = this;
    let tail = segment.metaWord(Own.QueueTail);
    if (tail === 0 || this.word(tail, Link.Count) === this.room) tail = this.extend(tail);
    const at = segment.write(tail);
    const { i32, f64 } = segment;
    const row = at + Link.Rows + Cell.Words * i32[at + Link.Count]++;
    f64[row >> 1] = time;
    i32[row + Cell.Item] = item;
    i32[row + Cell.Reference] = reference;
  }

  /** Takes out every row up to a time. `visit` may change other pages. */
  shiftUpTo(limit: number, visit: RowVisitor): void {
    const { segment } = this;
    for (let head = segment.metaWord(Own.QueueHead); head !== 0; head = segment.metaWord(Own.QueueHead)) {
      const first = segment.metaWord(Own.QueueFirst);
      const at = segment.read(head);
      const { i32, f64 } = segment;
      const row = at + Link.Rows + Cell.Words * first;
      const time = f64[row >> 1];
      if (time > limit) return;
      const item = i32[row + Cell.Item];
      const reference = i32[row + Cell.Reference];
      if (first + 1 < i32[at + Link.Count]) segment.setMetaWord(Own.QueueFirst, first + 1);
      else this.dropHead(head);
      visit(item, reference, time);
    }
  }

  forEach(visit: RowVisitor, visitPage?: PageVisitor): void {
    const { segment } = this;
    let first = segment.metaWord(Own.QueueFirst);
    let last = 0;
    for (let page = segment.metaWord(Own.QueueHead); page !== 0; page = this.word(page, Link.Next), first = 0) {
      visitPage?.(page);
      last = page;
      const count = this.word(page, Link.Count);
      if (count <= first || count > this.room) throw corruptPage(page, `has ${count} rows of the queue`);
      for (let i = first; i < count; i++) {
        const row = segment.read(page) + Link.Rows + Cell.Words * i;
        visit(segment.i32[row + Cell.Item], segment.i32[row + Cell.Reference], segment.f64[row >> 1]);
      }
    }
    if (last !== segment.metaWord(Own.QueueTail)) throw corruptPage(last, 'ends the queue, but is not its tail');
  }

  private word(page: number, word: Link): number {
    const at = this.segment.read(page);
    return this.segment.i32[at + word];
  }

  private extend(tail: number): number {
    const { segment } = this;
    const page = segment.allocate();
    if (tail === 0) segment.setMetaWord(Own.QueueHead, page);
    else segment.i32[segment.write(tail) + Link.Next] = page;
    segment.setMetaWord(Own.QueueTail, page);
    return page;
  }

  private dropHead(head: number): void {
    const { segment } = this;
    const next = this.word(head, Link.Next);
    segment.setMetaWord(Own.QueueHead, next);
    segment.setMetaWord(Own.QueueFirst, 0);
    if (next === 0) segment.setMetaWord(Own.QueueTail, 0);
    segment.free(head);
  }
}
