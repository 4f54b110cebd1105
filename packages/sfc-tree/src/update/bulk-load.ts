import { type Position, positionAt } from '../curves/numbering.js';
import { pointAt, precedes, Word, writeTerm } from '../page/layout.js';
import { summarizeLeaf } from '../page/signature.js';
import type { Tree } from '../page/tree.js';
import { separator } from '../restructure/separator.js';
import type { Sorted } from './sort-by-key.js';

/** A packed leaf ends at the roundest key between these shares of its slots, and so keeps room for arrivals. */
const MIN_FILL = 0.7;
const MAX_FILL = 0.96;
const INDEX_FILL = 0.85;
/** For the root and the partly filled last pages, so that a small store also grows only once. */
const SPARE_PAGES = 3;

/** The pages of one level, and the fences around them. */
interface Row {
  pages: number[];
  fences: Position[];
}

/** Packs points into a tree that has no pages. */
export function packTree(tree: Tree, sorted: Sorted, ids: Float64Array, points: Float64Array): void {
  const { segment, layout } = tree;
  segment.expect(ids.length * (2 / (MIN_FILL + MAX_FILL) / layout.leafEntries + 4 / segment.pageSize) + SPARE_PAGES);
  let row = packLeaves(tree, sorted, ids, points);
  let level = 0;
  while (row.pages.length > 1) row = packIndexPages(tree, row, ++level);
  tree.setRoot(row.pages[0], level);
}

/** Adds a page that ends at `high` to a row, and returns its address. */
function addPage(tree: Tree, row: Row, level: number, high: Position): number {
  const { segment } = tree;
  const page = segment.allocate();
  const count = row.pages.length;
  if (count > 0) {
    const previous = segment.write(row.pages[count - 1]);
    segment.i32[previous + Word.Right] = page;
  }
  const at = segment.write(page);
  tree.fence(at, level, row.fences[count], high);
  row.pages.push(page);
  row.fences.push(high);
  return at;
}

function packLeaves(tree: Tree, { keys, order }: Sorted, ids: Float64Array, points: Float64Array): Row {
  const { segment, layout, places } = tree;
  const least = Math.floor(MIN_FILL * layout.leafEntries);
  const most = Math.floor(MAX_FILL * layout.leafEntries);
  const row: Row = { pages: [], fences: [positionAt(0)] };
  const leafIds = new Float64Array(most);
  let start = 0;
  do {
    const high =
      start + most >= keys.length
        ? positionAt(tree.curve.size)
        : separator(keys, start + least, start + most, () => ids[order[start + most]]);
    const at = addPage(tree, row, 0, high);
    const { i32, f64 } = segment;
    let count = Math.min(least, keys.length - start);
    while (start + count < keys.length && precedes(keys[start + count], ids[order[start + count]], high.key, high.id)) {
      count++;
    }
    for (let slot = 0; slot < count; slot++) {
      const entry = order[start + slot];
      f64[pointAt(at, slot)] = points[2 * entry];
      f64[pointAt(at, slot) + 1] = points[2 * entry + 1];
      f64[(at >> 1) + layout.ids + slot] = leafIds[slot] = ids[entry];
    }
    i32[at + Word.Count] = i32[at + Word.Used] = count;
    summarizeLeaf(tree, at);
    places?.setAll(leafIds, 0, count, layout.place(row.pages[row.pages.length - 1], 0), 1);
    start += count;
  } while (start < keys.length);
  return row;
}

function packIndexPages(tree: Tree, below: Row, level: number): Row {
  const { segment, layout } = tree;
  const row: Row = { pages: [], fences: [below.fences[0]] };
  const total = below.pages.length;
  const pages = Math.ceil(total / Math.floor(INDEX_FILL * layout.fanout));
  for (let i = 0; i < pages; i++) {
    const start = Math.floor((i * total) / pages);
    const end = Math.floor(((i + 1) * total) / pages);
    const at = addPage(tree, row, level, below.fences[end]);
    for (let child = start; child < end; child++) {
      writeTerm(segment.i32, segment.f64, at, layout, child - start, below.fences[child], below.pages[child]);
    }
    segment.i32[at + Word.Count] = end - start;
  }
  return row;
}
