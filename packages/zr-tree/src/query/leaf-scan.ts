// The steps of a search that suit any leaf.

import { type Hits, surrounds } from '@quoin/core/kit';
import type { Forest } from '../page/forest.js';
import type { IntList } from '../page/int-list.js';
import { type Layout, Leaf, Limit } from '../page/layout.js';
import { frameOf, isFirstFragment, keyOf, pick } from '../page/leaf.js';

// These hold nothing from one query to the next.
const picked = /* @__PURE__ */ new Int32Array(Limit.Slots);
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

/** Touches the leaves that are about to be scanned, so that their cache misses overlap instead of taking turns. */
export function warmUp({ segment, layout }: Forest, window: Float64Array, { items, length }: IntList): void {
  const { i32, f64, pager } = segment;
  if (i32.length <= CACHED_WORDS || length > MAX_WARMED_LEAVES) return;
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

/** Adds the key of each object that meets the window and is this leaf's to report. */
export function scanAny(
  layout: Layout,
  i32: Int32Array,
  f64: Float64Array,
  at: number,
  window: Float64Array,
  hits: Hits,
): void {
  const count = i32[at + Leaf.Count];
  const out = hits.reserve(count);
  let end = hits.count;
  if (surrounds(layout.dimensions, window, 0, f64, frameOf(at))) {
    for (let slot = 0; slot < count; slot++) {
      out[end] = keyOf(layout, i32, at, slot);
      end += +isFirstFragment(layout, i32, at, slot);
    }
  } else {
    const found = pick(layout, i32, f64, at, window, picked);
    for (let i = 0; i < found; i++) out[end++] = keyOf(layout, i32, at, picked[i]);
  }
  hits.count = end;
}
