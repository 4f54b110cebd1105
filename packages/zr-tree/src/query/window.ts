import { contains, type Hits, meets, surrounds } from '@quoin/core/kit';
import { findLeaves } from '../page/descend.js';
import type { Forest } from '../page/forest.js';
import { IntList } from '../page/int-list.js';
import { type Layout, Leaf, Limit } from '../page/layout.js';
import { entryAt, frameOf, keyOf, pick, Tag } from '../page/leaf.js';
import { newVerdicts, Pass, sift, slotOfBit } from '../page/signature.js';

// These hold nothing from one query to the next. V8 builds the address of an array into compiled code only if its
// constant is neither exported nor imported.
const leaves = /* @__PURE__ */ new IntList();
const picked = /* @__PURE__ */ new Int32Array(Limit.Slots);
const verdicts = /* @__PURE__ */ newVerdicts();
const sink = /* @__PURE__ */ new Int32Array(1);

/** Words in a cache line. */
const LINE = 16;
/** The header, signatures and tags of a default page. In a larger one, the processor's own prefetching takes over. */
const WARMED_WORDS = 14 * LINE;
/** With more, the first would have left the cache again before their turn. */
const MAX_WARMED_LEAVES = 512;
/** So few leaves are seldom inside a window. */
const FEW_LEAVES = 16;
/** A store of fewer words stays in the processor's caches. */
const CACHED_WORDS = 1 << 19;

/** Adds the key of each object that meets the window, once. */
export function search(forest: Forest, window: Float64Array, hits: Hits): void {
  const { segment, layout } = forest;
  const { i32, f64 } = segment;
  const d = layout.dimensions;
  findLeaves(forest, window, leaves);
  const { items, length } = leaves;
  if (i32.length > CACHED_WORDS && length <= MAX_WARMED_LEAVES) warmUp(forest, window);
  for (let i = 0; i < length; i++) {
    const at = segment.read(items[i]);
    const narrow = i32[at + Leaf.Wide] === 0;
    if (narrow && surrounds(d, window, 0, f64, frameOf(at))) copyWhole(layout, i32, at, hits);
    else if (!narrow || d !== 2) scanAny(layout, i32, f64, at, window, hits);
    else if (meets(2, window, 0, f64, frameOf(at))) scanPlane(layout, i32, f64, at, window, hits);
  }
}

/** Touches the leaves that are about to be scanned, so that their cache misses overlap instead of taking turns. */
function warmUp({ segment, layout }: Forest, window: Float64Array): void {
  const { i32, f64, pager } = segment;
  const { items, length } = leaves;
  // A lone leaf is likely to have few matches, and so to need few tags. One inside the window needs no signatures.
  const end = Math.min(length > 1 ? 2 * layout.boxes : layout.tags, WARMED_WORDS);
  const many = length > FEW_LEAVES;
  let touched = 0;
  for (let i = 0; many && i < length; i++) touched |= i32[pager.hint(items[i]) + LINE];
  for (let i = 0; i < length; i++) {
    const at = pager.hint(items[i]);
    const start = many && surrounds(layout.dimensions, window, 0, f64, frameOf(at)) ? layout.tags : 0;
    for (let word = at + start; word < at + end; word += 2 * LINE) touched |= i32[word] | i32[word + LINE];
  }
  sink[0] = touched;
}

function scanAny(
  layout: Layout,
  i32: Int32Array,
  f64: Float64Array,
  at: number,
  window: Float64Array,
  hits: Hits,
): void {
  const found = pick(layout, i32, f64, at, window, picked);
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
function scanPlane(
  layout: Layout,
  i32: Int32Array,
  f64: Float64Array,
  at: number,
  window: Float64Array,
  hits: Hits,
): void {
  const words = sift(layout, i32, f64, at, window, Pass.One, verdicts);
  const out = hits.reserve(i32[at + Leaf.Count]);
  let found = hits.count;
  for (let word = 0; word < words; word += 2) {
    const tags = at + layout.tags + (word << 4);
    const sure = verdicts[word + 1];
    for (let bits = sure; bits !== 0; bits &= bits - 1) {
      out[found] = i32[(tags + slotOfBit(bits)) | 0] & Tag.Key;
      found = (found + 1) | 0;
    }
    // With no branch on their outcome, the cache misses for these boxes overlap.
    for (let bits = verdicts[word] ^ sure; bits !== 0; bits &= bits - 1) {
      const slot = slotOfBit(bits);
      const box = entryAt(layout, at, (word << 4) + slot);
      out[found] = i32[tags + slot] & Tag.Key;
      found +=
        +(f64[box] <= window[2]) &
        +(f64[box + 1] <= window[3]) &
        +(f64[box + 2] >= window[0]) &
        +(f64[box + 3] >= window[1]);
    }
  }
  hits.count = found;
}

export function count(forest: Forest, window: Float64Array): number {
  const { segment, layout } = forest;
  const { i32, f64 } = segment;
  findLeaves(forest, window, leaves);
  let found = 0;
  for (let i = 0; i < leaves.length; i++)
    found += pick(layout, i32, f64, segment.read(leaves.items[i]), window, picked);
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
  findLeaves(forest, window, leaves);
  for (let i = 0; i < leaves.length; i++) {
    const at = segment.read(leaves.items[i]);
    const found = pick(layout, i32, f64, at, window, picked);
    for (let j = 0; j < found; j++) visit(f64, entryAt(layout, at, picked[j]), keyOf(layout, i32, at, picked[j]));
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
