import { contains, corruptPage, emptyBox, nextDown } from '@quoin/core/kit';
import { encloseStored, readEntry, wholeSpace } from '../page/index-page.js';
import { bodyOf, Entry, Head, holdsKey, holdsTime, isBefore, Row } from '../page/layout.js';
import type { Tree } from '../page/tree.js';
import { findRow } from '../query/find.js';

const keyIsBefore = (a: Float64Array, at: number, b: Float64Array, bt: number): boolean =>
  isBefore(a[at], a[at + 1], b, bt);

/** At each time, the entries that hold it must follow each other with no gap or overlap, and cover the page's keys. */
function checkTiling(page: number, own: Float64Array, entries: Float64Array[], horizon: number): void {
  const first = Math.max(own[Entry.From], horizon);
  const ordered = entries.toSorted((a, b) => (keyIsBefore(a, Entry.Low, b, Entry.Low) ? -1 : 1));
  for (const time of new Set([first, ...entries.flatMap((entry) => [entry[Entry.From], entry[Entry.To]])])) {
    if (time < first || time >= own[Entry.To]) continue;
    const slice = ordered.filter((entry) => holdsTime(entry, 0, time));
    const covered =
      slice.length > 0 &&
      !keyIsBefore(own, Entry.Low, slice[0], Entry.Low) &&
      !keyIsBefore(slice[slice.length - 1], Entry.High, own, Entry.High) &&
      slice.every((entry, i) => i === 0 || [0, 1].every((k) => entry[Entry.Low + k] === slice[i - 1][Entry.High + k]));
    if (!covered) throw corruptPage(page, `has entries that do not tile its keys at time ${time}`);
  }
}

/** Verifies one tree. */
export class TreeCheck {
  /** The entry of each page that a query can reach. */
  readonly reached = new Map<number, Float64Array>();
  live = 0;
  private readonly tree: Tree;
  private readonly horizon: number;
  /** Versions that a history leaf leaves alive, less those that a later leaf takes over. */
  private handedOver = 0;

  constructor(tree: Tree) {
    this.tree = tree;
    this.horizon = tree.timeline.horizon;
  }

  run(): this {
    const { tree, reached } = this;
    if (tree.root === 0) return this;
    const whole = wholeSpace(tree);
    if (tree.boxes) whole.set([-Infinity, -Infinity, Infinity, Infinity], Entry.Box);
    reached.set(tree.root, whole);
    for (const [page, own] of reached) {
      const [level, count] = [tree.head(page, Head.Level), tree.head(page, Head.Count)];
      const room = level === 0 ? tree.leafRoom : tree.indexRoom;
      if (count < 0 || count > room) throw corruptPage(page, `has ${count} items, but room for ${room}`);
      const live = level === 0 ? this.checkLeaf(page, own, count) : this.checkIndex(page, own, level, count);
      if (tree.head(page, Head.Live) !== live) throw corruptPage(page, `miscounts its ${live} live items`);
    }
    if (this.handedOver !== 0)
      throw corruptPage(tree.root, 'is the root of a tree in which a time split lost a version');
    return this;
  }

  private checkIndex(page: number, own: Float64Array, level: number, count: number): number {
    const { tree } = this;
    const entries = Array.from({ length: count }, (_, slot) =>
      readEntry(tree, page, slot, new Float64Array(tree.entryWidth)),
    );
    const current = entries.filter((entry) => entry[Entry.To] === Infinity);
    if (own[Entry.To] !== Infinity && current.length > 0)
      throw corruptPage(page, 'is history, but has a current child');
    for (const [i, entry] of current.entries()) {
      const inOrder = entry === entries[i] && (i === 0 || keyIsBefore(current[i - 1], Entry.Low, entry, Entry.Low));
      if (!inOrder) throw corruptPage(page, 'has its current entries out of order');
      if (entry[Entry.From] < own[Entry.From]) throw corruptPage(page, 'has a current child that is older than itself');
    }
    checkTiling(page, own, entries, this.horizon);
    for (const entry of entries) if (entry[Entry.To] > this.horizon) this.reach(page, own, level, entry);
    return current.length;
  }

  private reach(page: number, own: Float64Array, level: number, entry: Float64Array): void {
    const { tree, reached } = this;
    const { allocator, metaPage } = tree.segment;
    const child = entry[Entry.Child];
    const exists = Number.isInteger(child) && child > 0 && child < tree.segment.pager.capacity;
    if (!exists || allocator.entry(child) !== metaPage || tree.head(child, Head.Level) !== level - 1) {
      throw corruptPage(page, `names page ${child}, which is not on the level below`);
    }
    if (!(entry[Entry.From] < entry[Entry.To])) throw corruptPage(page, `gives page ${child} no time`);
    if (tree.boxes && !contains(2, own, Entry.Box, entry, Entry.Box)) {
      throw corruptPage(page, `has a box for page ${child} that is outside its own`);
    }
    const earlier = reached.get(child);
    if (earlier === undefined) reached.set(child, entry);
    else if (entry[Entry.To] === Infinity) throw corruptPage(child, 'is current, but has two parents');
    else if (entry.some((number, i) => number !== earlier[i])) throw corruptPage(child, 'has parents that disagree');
  }

  private checkLeaf(page: number, own: Float64Array, count: number): number {
    const { tree, horizon } = this;
    const { segment } = tree;
    const ends = new Map<number, number>();
    let live = 0;
    for (let slot = 0; slot < count; slot++) {
      const at = segment.read(page);
      const id = segment.f64[bodyOf(at) + slot];
      const row = segment.f64.slice(tree.rowAt(at, slot), tree.rowAt(at, slot + 1));
      const code = tree.codeAt(at, slot);
      const [start, end] = row;
      const inside = start < end && start < own[Entry.To] && end > own[Entry.From];
      if (!inside || (end !== Infinity && end > own[Entry.To]) || !holdsKey(own, 0, code, id)) {
        throw corruptPage(page, `has a version of key ${id} that is outside its rectangle`);
      }
      if (start < (ends.get(id) ?? -Infinity)) throw corruptPage(page, `has versions of key ${id} that overlap`);
      ends.set(id, end);
      if (tree.boxes) {
        const box = emptyBox(2);
        encloseStored(box, 0, row, Row.Box);
        if (!contains(2, own, Entry.Box, box, 0)) throw corruptPage(page, `has key ${id} outside its box`);
      }
      if (start < own[Entry.From] && own[Entry.From] > horizon) this.checkCopy(page, own, code, id, row);
      if (end === Infinity && own[Entry.To] === Infinity) live++;
      else if (end === Infinity) this.handedOver++;
    }
    this.live += live;
    return live;
  }

  /** A version that is older than its leaf must be a copy of one that the leaf before it left alive. */
  private checkCopy(page: number, own: Float64Array, code: number, id: number, row: Float64Array): void {
    const { tree } = this;
    const original = findRow(tree, code, id, nextDown(own[Entry.From]));
    const { f64 } = tree.segment;
    const same = original >= 0 && row.every((number, i) => f64[original + i] === (i === Row.End ? Infinity : number));
    if (!same) throw corruptPage(page, `has a version of key ${id} that the page before it lacks`);
    this.handedOver--;
  }
}
