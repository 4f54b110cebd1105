import { Position, positionAt } from '../curves/numbering.js';
import { pointAt, precedes, Word, writeTerm } from '../page/layout.js';
import type { Tree } from '../page/tree.js';
import { separator } from '../restructure/separator.js';

/** A packed leaf ends at the roundest key between these shares of its slots, and so keeps room for arrivals. */
const MIN_FILL = 0.65;
const MAX_FILL = 0.92;
const INDEX_FILL = 0.85;

const RADIX_BITS = 11;
const RADIX = 1 << RADIX_BITS;

/** Entries in tree order: their keys, and where each is in the input. */
interface Sorted {
  keys: Float64Array;
  order: Uint32Array;
}

/** The pages of one level, and the fences around them. */
interface Row {
  pages: number[];
  fences: Position[];
}

/** Packs points into an empty tree. Returns their keys, in order. */
export function loadTree(tree: Tree, ids: Float64Array, points: Float64Array): Float64Array {
  const { segment, layout } = tree;
  const sorted = sortEntries(tree, ids, points);
  segment.expect(ids.length * (2 / (MIN_FILL + MAX_FILL) / layout.slots + 4 / segment.pageSize));
  segment.free(tree.root);
  let row = packLeaves(tree, sorted, ids, points);
  let level = 0;
  while (row.pages.length > 1) row = packIndexPages(tree, row, ++level);
  tree.setRoot(row.pages[0], level);
  return sorted.keys;
}

function sortEntries(tree: Tree, ids: Float64Array, points: Float64Array): Sorted {
  const { length } = ids;
  const position = new Position();
  let sorted: Sorted = { keys: new Float64Array(length), order: new Uint32Array(length) };
  let spare: Sorted = { keys: new Float64Array(length), order: new Uint32Array(length) };
  for (let i = 0; i < length; i++) {
    tree.locate(points, 2 * i, position);
    sorted.keys[i] = position.key;
    sorted.order[i] = i;
  }
  for (let unit = 1; unit < tree.curve.size; unit *= RADIX) {
    sortByDigit(sorted, spare, 1 / unit);
    [sorted, spare] = [spare, sorted];
  }
  const { keys, order } = sorted;
  for (let start = 0, end = 1; start < length; start = end++) {
    let rising = true;
    for (; end < length && keys[end] === keys[start]; end++) rising &&= ids[order[end - 1]] < ids[order[end]];
    if (!rising) order.subarray(start, end).sort((a, b) => ids[a] - ids[b]);
  }
  return sorted;
}

/** One stable pass of a radix sort, by the lowest digit of each key once it is scaled. */
function sortByDigit({ keys, order }: Sorted, into: Sorted, scale: number): void {
  const starts = new Uint32Array(RADIX + 1);
  for (let i = 0; i < keys.length; i++) starts[((keys[i] * scale) & (RADIX - 1)) + 1]++;
  for (let digit = 1; digit < RADIX; digit++) starts[digit] += starts[digit - 1];
  for (let i = 0; i < keys.length; i++) {
    const to = starts[(keys[i] * scale) & (RADIX - 1)]++;
    into.keys[to] = keys[i];
    into.order[to] = order[i];
  }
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
  const least = Math.floor(MIN_FILL * layout.slots);
  const most = Math.floor(MAX_FILL * layout.slots);
  const row: Row = { pages: [], fences: [positionAt(0)] };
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
      f64[(at >> 1) + layout.ids + slot] = ids[entry];
    }
    i32[at + Word.Count] = i32[at + Word.Used] = count;
    const page = row.pages[row.pages.length - 1];
    for (let slot = 0; slot < count; slot++) places?.set(ids[order[start + slot]], layout.place(page, slot));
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
