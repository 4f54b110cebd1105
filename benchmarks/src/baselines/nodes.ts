import type { Segment } from '@quoin/core/kit';
import type { Box } from './box.js';

export interface Entry {
  box: Box;
  /** An object's key, or a child's page. */
  ref: number;
  /** When an object was written. 0 in trees that keep no stamps. */
  stamp: number;
}

/** A copy of a node. Changing it changes no page until it is written. */
export interface Node {
  /** 0 until it is first written. */
  page: number;
  /** 0 for a leaf. */
  level: number;
  /** The axis that is next in rotation. */
  axis: number;
  entries: Entry[];
  /** Objects that wait in an index node. */
  buffer: Entry[];
}

export interface NodeLayout {
  /** Whether leaves hold points, which take two numbers and not four. */
  points: boolean;
  stamped: boolean;
}

/** The words at the start of a page. Rows of float64 follow: the box or point, the reference, and perhaps the stamp. */
const enum Header {
  /** The page that holds the rows which do not fit this one. */
  Next,
  LevelAndAxis,
  Entries,
  Buffered,
  Words,
}

export const entryOf = (box: Box, ref: number): Entry => ({ box, ref, stamp: 0 });

export const newNode = (level: number, entries: Entry[], axis = 0): Node => ({
  page: 0,
  level,
  axis,
  entries,
  buffer: [],
});

/**
 * Keeps nodes in pages. The baselines exist to count page accesses, not to be quick, so they work on copies of whole
 * nodes. A node with more rows than a page holds takes a chain of pages, and each of those counts.
 */
export class Nodes {
  private readonly segment: Segment;
  private readonly layout: NodeLayout;

  constructor(segment: Segment, layout: NodeLayout) {
    this.segment = segment;
    this.layout = layout;
  }

  rowsInPage(level: number): number {
    return Math.floor((this.segment.pageSize - 4 * Header.Words) / (8 * this.rowWidth(level)));
  }

  read(page: number): Node {
    const { segment } = this;
    let at = segment.read(page);
    const { i32 } = segment;
    const level = i32[at + Header.LevelAndAxis] >> 1;
    const axis = i32[at + Header.LevelAndAxis] & 1;
    const count = i32[at + Header.Entries];
    const total = count + i32[at + Header.Buffered];
    const rows: Entry[] = [];
    for (;;) {
      this.decode(at, level, Math.min(total - rows.length, this.rowsInPage(level)), rows);
      if (rows.length === total) return { page, level, axis, entries: rows, buffer: rows.splice(count) };
      at = segment.read(segment.i32[at + Header.Next]);
    }
  }

  write(node: Node): void {
    const { segment } = this;
    const rows = node.buffer.length > 0 ? node.entries.concat(node.buffer) : node.entries;
    const room = this.rowsInPage(node.level);
    const length = Math.max(1, Math.ceil(rows.length / room));
    const pages = node.page === 0 ? [] : this.chain(node.page);
    while (pages.length < length) pages.push(segment.allocate());
    for (const page of pages.splice(length)) segment.free(page);
    node.page = pages[0];
    for (const [i, page] of pages.entries()) {
      const at = segment.write(page);
      const { i32 } = segment;
      i32[at + Header.Next] = pages[i + 1] ?? 0;
      i32[at + Header.LevelAndAxis] = (node.level << 1) | node.axis;
      i32[at + Header.Entries] = node.entries.length;
      i32[at + Header.Buffered] = node.buffer.length;
      this.encode(at, node.level, rows.slice(i * room, (i + 1) * room));
    }
  }

  free(node: Node): void {
    if (node.page !== 0) for (const page of this.chain(node.page)) this.segment.free(page);
    node.page = 0;
  }

  /** A node's pages. Whoever asks has read the node, so this counts no access. */
  chain(first: number): number[] {
    const { pager } = this.segment;
    const pages: number[] = [];
    for (let page = first; page !== 0; ) {
      pages.push(page);
      const at = pager.read(page);
      page = pager.i32[at + Header.Next];
    }
    return pages;
  }

  private coordinates(level: number): number {
    return level === 0 && this.layout.points ? 2 : 4;
  }

  private rowWidth(level: number): number {
    return this.coordinates(level) + (this.layout.stamped ? 2 : 1);
  }

  private decode(page: number, level: number, count: number, rows: Entry[]): void {
    const { f64 } = this.segment;
    const [ref, width] = [this.coordinates(level), this.rowWidth(level)];
    for (let i = 0, at = (page + Header.Words) >> 1; i < count; i++, at += width) {
      const box: Box = [f64[at], f64[at + 1], f64[at + ref - 2], f64[at + ref - 1]];
      rows.push({ box, ref: f64[at + ref], stamp: this.layout.stamped ? f64[at + ref + 1] : 0 });
    }
  }

  private encode(page: number, level: number, rows: Entry[]): void {
    const { f64 } = this.segment;
    const coordinates = this.coordinates(level);
    let at = (page + Header.Words) >> 1;
    for (const { box, ref, stamp } of rows) {
      for (let i = 0; i < coordinates; i++) f64[at++] = box[i];
      f64[at++] = ref;
      if (this.layout.stamped) f64[at++] = stamp;
    }
  }
}
