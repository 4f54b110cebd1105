import { copyBox } from '@quoin/core/kit';
import { codeOfBox } from '../page/curve.js';
import { addEntry, pointAt, wholeSpace } from '../page/index-page.js';
import { bodyOf, Entry, Head, Row } from '../page/layout.js';
import type { Tree } from '../page/tree.js';
import { sortRows } from './sort.js';

/** Index pages keep room for the entries of history. */
const INDEX_FILL = 0.6;

/** The entries of full leaves that hold the rows, which are in key order. */
function writeLeaves(
  tree: Tree,
  rows: Int32Array,
  ids: Float64Array,
  codes: Float64Array,
  boxes: Float64Array,
): Float64Array[] {
  const { segment, leafRoom } = tree;
  const { now } = tree.timeline;
  const entries: Float64Array[] = [];
  for (let first = 0; first < rows.length; first += leafRoom) {
    const count = Math.min(leafRoom, rows.length - first);
    const page = segment.allocate();
    const at = segment.write(page);
    const { i32, f64 } = segment;
    i32[at + Head.Count] = i32[at + Head.Live] = count;
    for (let slot = 0; slot < count; slot++) {
      const source = rows[first + slot];
      const row = tree.rowAt(at, slot);
      f64[bodyOf(at) + slot] = ids[source];
      f64[row + Row.Start] = now;
      f64[row + Row.End] = Infinity;
      f64[row + Row.Payload] = codes[source];
      if (tree.boxes) copyBox(2, f64, row + Row.Box, boxes, 4 * source);
    }
    const entry = wholeSpace(tree);
    const previous = entries.at(-1);
    if (previous !== undefined) {
      previous[Entry.High] = entry[Entry.Low] = tree.codeAt(at, 0);
      previous[Entry.HighId] = entry[Entry.LowId] = f64[bodyOf(at)];
    }
    entries.push(pointAt(tree, entry, page));
  }
  return entries;
}

/** Builds the index pages above some entries, up to the root. */
function writeIndex(tree: Tree, children: Float64Array[], level: number): void {
  const { segment } = tree;
  const each = Math.ceil(INDEX_FILL * tree.indexRoom);
  const entries: Float64Array[] = [];
  for (let first = 0; first < children.length; first += each) {
    const own = children.slice(first, first + each);
    const page = segment.allocate();
    segment.i32[segment.write(page) + Head.Level] = level;
    for (const [slot, child] of own.entries()) addEntry(tree, page, child, slot);
    const entry = own[own.length - 1].slice();
    entry.set(own[0].subarray(Entry.Low, Entry.High));
    entries.push(pointAt(tree, entry, page));
  }
  if (entries.length > 1) writeIndex(tree, entries, level + 1);
  else segment.setMetaWord(tree.rootWord, entries[0][Entry.Child]);
}

/** Packs first versions into two trees that have no pages. An id may be repeated, with the same box. */
export function bulkLoad(byId: Tree, byBox: Tree, ids: Float64Array, boxes: Float64Array): void {
  const codes = new Float64Array(ids.length);
  const all = new Int32Array(ids.length);
  const box = new Float64Array(4);
  for (let row = 0; row < ids.length; row++) {
    copyBox(2, box, 0, boxes, 4 * row);
    codes[row] = codeOfBox(byBox.segment, box);
    all[row] = row;
  }
  const sorted = sortRows(all, ids);
  let count = 1;
  for (let i = 1; i < sorted.length; i++) if (ids[sorted[i]] !== ids[sorted[count - 1]]) sorted[count++] = sorted[i];
  const rows = sorted.subarray(0, count);
  byId.segment.expect((count / byId.leafRoom + count / byBox.leafRoom) * (1 + 2 / byBox.indexRoom));
  writeIndex(byId, writeLeaves(byId, rows, ids, codes, boxes), 1);
  writeIndex(byBox, writeLeaves(byBox, sortRows(rows, codes), ids, codes, boxes), 1);
}
