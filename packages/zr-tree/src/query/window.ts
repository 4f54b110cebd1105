import { contains, type Hits, meets, surrounds } from '@quoin/core/kit';
import { findAllLeaves, leaves } from '../page/descend.js';
import type { Forest } from '../page/forest.js';
import { type Layout, Leaf } from '../page/layout.js';
import { entryAt, frameOf, keyOf, pick, Tag } from '../page/leaf.js';
import { isCertain, onceMask, patternOf, pickedSlots, sift } from '../page/signature.js';

const picked = pickedSlots;

/** Adds the key of each object that meets the window, once. */
export function search(forest: Forest, window: Float64Array, hits: Hits): void {
  const { segment, layout } = forest;
  const { i32, f64 } = segment;
  const d = layout.dimensions;
  const count = findAllLeaves(forest, window);
  if (count <= MAX_WARMED_LEAVES) warmUp(forest, count);
  for (let i = 0; i < count; i++) {
    for (let page = leaves.items[i]; page !== 0; ) {
      const at = segment.read(page);
      const narrow = i32[at + Leaf.Wide] === 0;
      if (narrow && surrounds(d, window, 0, f64, frameOf(at))) copyWhole(layout, i32, at, hits);
      else if (!narrow || d !== 2) scanAny(layout, i32, f64, at, window, hits);
      else if (meets(2, window, 0, f64, frameOf(at))) scanPlane(layout, i32, f64, at, window, hits);
      page = i32[at + Leaf.Next];
    }
  }
}

const sink = /* @__PURE__ */ new Int32Array(1);

/** Words in a cache line. */
const LINE = 16;
/** The header, signatures and most tags of a default page. In a larger one, the processor's own prefetching takes over. */
const WARMED_WORDS = 12 * LINE;
/** With more, the first would have left the cache again before their turn. */
const MAX_WARMED_LEAVES = 512;

/** Touches the leaves that are about to be scanned, so that their cache misses overlap instead of taking turns. */
function warmUp({ segment, layout }: Forest, count: number): void {
  const { i32, pager } = segment;
  const { items } = leaves;
  // A lone leaf is likely to have few matches, and so to need few tags.
  const words = Math.min(count > 1 ? layout.highWords : layout.tags, WARMED_WORDS);
  let touched = 0;
  for (let i = 0; i < count; i++) {
    const at = pager.hint(items[i]);
    for (let word = at; word < at + words; word += 4 * LINE) {
      touched |= i32[word] | i32[word + LINE] | i32[word + 2 * LINE] | i32[word + 3 * LINE];
    }
  }
  sink[0] = touched;
}

function scanAny(layout: Layout, i32: Int32Array, f64: Float64Array, at: number, window: Float64Array, hits: Hits) {
  const found = pick(layout, i32, f64, at, window);
  const out = hits.reserve(found);
  for (let i = 0; i < found; i++) out[hits.count++] = keyOf(layout, i32, at, picked[i]);
}

/** For a narrow page inside the window: the tag of a first fragment is its key, and the others are negative. */
function copyWhole(layout: Layout, i32: Int32Array, at: number, hits: Hits): void {
  const count = i32[at + Leaf.Count];
  const out = hits.reserve(count);
  const end = at + layout.tags + count;
  let found = hits.count;
  let word = end - count;
  for (; word < end - 3; word = (word + 4) | 0) {
    const a = i32[word];
    const b = i32[(word + 1) | 0];
    const c = i32[(word + 2) | 0];
    const d = i32[(word + 3) | 0];
    out[found] = a;
    found = (found + (~a >>> 31)) | 0;
    out[found] = b;
    found = (found + (~b >>> 31)) | 0;
    out[found] = c;
    found = (found + (~c >>> 31)) | 0;
    out[found] = d;
    found = (found + (~d >>> 31)) | 0;
  }
  for (; word < end; word++) if (i32[word] >= 0) out[found++] = i32[word];
  hits.count = found;
}

/** `pick` and the copying of keys in one pass, for a narrow 2-D page, where signatures settle nearly every entry. */
function scanPlane(layout: Layout, i32: Int32Array, f64: Float64Array, at: number, window: Float64Array, hits: Hits) {
  const pattern = patternOf(layout, f64, at, window);
  const mask = onceMask(layout, f64, at, window);
  const candidates = sift(layout, i32, at, pattern, mask);
  const signatures = at + layout.signatures;
  const tags = at + layout.tags;
  const out = hits.reserve(candidates);
  let found = hits.count;
  let doubtful = 0;
  for (let i = 0; i < candidates; i++) {
    const slot = picked[i];
    const certain = +isCertain(pattern, i32[(signatures + slot) | 0] & mask);
    out[found] = i32[(tags + slot) | 0] & Tag.Key;
    found = (found + certain) | 0;
    picked[doubtful] = slot;
    doubtful = (doubtful + (certain ^ 1)) | 0;
  }
  // With no branch on their outcome, the cache misses for these boxes overlap.
  for (let i = 0; i < doubtful; i++) {
    const box = entryAt(layout, at, picked[i]);
    out[found] = i32[tags + picked[i]] & Tag.Key;
    found +=
      +(f64[box] <= window[2]) &
      +(f64[box + 1] <= window[3]) &
      +(f64[box + 2] >= window[0]) &
      +(f64[box + 3] >= window[1]);
  }
  hits.count = found;
}

/** Counts the objects that meet the window, but stops at the page where it reaches `limit`. */
export function count(forest: Forest, window: Float64Array, limit: number): number {
  const { segment, layout } = forest;
  const { i32, f64 } = segment;
  const heads = findAllLeaves(forest, window);
  let found = 0;
  for (let i = 0; i < heads; i++) {
    for (let page = leaves.items[i]; page !== 0 && found < limit; ) {
      const at = segment.read(page);
      found += pick(layout, i32, f64, at, window);
      page = i32[at + Leaf.Next];
    }
  }
  return found;
}

/** Judges the box at `f64[entry]`. It must touch no page. */
export type BoxTest = (f64: Float64Array, entry: number) => boolean;

/** Adds the key of each object that meets the window and passes a test, once. */
export function searchWhere(forest: Forest, window: Float64Array, hits: Hits, test: BoxTest): void {
  visitMeeting(forest, window, (f64, entry, key) => {
    if (test(f64, entry)) hits.push(key);
  });
}

/** Shows `visit` the box and the key of each object that meets the window, once. It must touch no page. */
export function visitMeeting(
  forest: Forest,
  window: Float64Array,
  visit: (f64: Float64Array, entry: number, key: number) => void,
): void {
  const { segment, layout } = forest;
  const { i32, f64 } = segment;
  const heads = findAllLeaves(forest, window);
  for (let i = 0; i < heads; i++) {
    for (let page = leaves.items[i]; page !== 0; ) {
      const at = segment.read(page);
      const found = pick(layout, i32, f64, at, window);
      for (let j = 0; j < found; j++) visit(f64, entryAt(layout, at, picked[j]), keyOf(layout, i32, at, picked[j]));
      page = i32[at + Leaf.Next];
    }
  }
}

export function searchRelated(forest: Forest, window: Float64Array, relation: 'inside' | 'covers', hits: Hits): void {
  const d = forest.layout.dimensions;
  if (relation === 'inside') {
    searchWhere(forest, window, hits, (f64, entry) => contains(d, window, 0, f64, entry));
  } else {
    // Whatever covers the window holds its low corner, and a point takes one path.
    const corner = window.map((_, i) => window[i % d]);
    searchWhere(forest, corner, hits, (f64, entry) => contains(d, f64, entry, window, 0));
  }
}
