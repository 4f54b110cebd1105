import { contains, meets } from '@quoin/core/kit';
import { type Forest, Root } from '../page/forest.js';
import { childAt, childBoxAt, highOf, isChild, lowOf, recordAt } from '../page/index-page.js';
import { IntList } from '../page/int-list.js';
import { Index, type Layout, Leaf, Link, Record } from '../page/layout.js';
import { entryAt, frameOf } from '../page/leaf.js';
import { newVerdicts, Pass, sift, slotOfBit } from '../page/signature.js';

// These hold nothing from one query to the next.
/** The far sides of the cuts on the way down, for every level. */
const postponed = /* @__PURE__ */ new IntList();
const verdicts = /* @__PURE__ */ newVerdicts();

/** Whether some object meets the window. No page is empty, so a page that lies inside the window settles it unread. */
export function collides(forest: Forest, window: Float64Array): boolean {
  const { segment } = forest;
  const { i32 } = segment;
  const meta = segment.readMeta() + forest.word;
  const root = i32[meta + Root.Page];
  const level = i32[meta + Root.Height] - 1;
  const overlapping = i32[meta + Root.LayerWords + Root.Page];
  postponed.length = 0;
  const near = root !== 0 && forest.outer.meets(window);
  return (
    (overlapping !== 0 && inOverlapping(forest, overlapping, window)) ||
    (near && inDisjoint(forest, root, level, window))
  );
}

function inDisjoint(forest: Forest, page: number, level: number, window: Float64Array): boolean {
  const { segment, layout } = forest;
  const { i32, f64 } = segment;
  if (level === 0) return inLeaf(layout, i32, f64, segment.read(page), window);
  const d = layout.dimensions;
  const base = postponed.length;
  let at = segment.route(page);
  // Any child will do for a huge window, so one is tried before the cuts are followed.
  if (contains(d, window, 0, f64, childBoxAt(layout, at, i32[at + Index.Count] >> 1))) return true;
  let items = postponed.reserve(layout.fanout);
  for (let reference = i32[at + Index.Top], waiting = base; ; reference = items[--waiting]) {
    while (!isChild(reference)) {
      const record = recordAt(at, reference >> 1);
      const links = i32[record + Record.Links];
      const cut = f64[record >> 1];
      const min = window[links & Link.AxisMask];
      const max = window[(links & Link.AxisMask) + d];
      // The side that has more of the window goes first.
      const high = min >= cut || max - cut > cut - min;
      if (min < cut && max >= cut) items[waiting++] = high ? lowOf(links) : highOf(links);
      reference = high ? highOf(links) : lowOf(links);
    }
    const box = childBoxAt(layout, at, reference >> 1);
    if (meets(d, f64, box, window, 0)) {
      postponed.length = waiting;
      if (contains(d, window, 0, f64, box) || inDisjoint(forest, i32[childAt(at, reference >> 1)], level - 1, window))
        return true;
      at = segment.pager.route(page);
      items = postponed.items;
    }
    if (waiting === base) return false;
  }
}

function inOverlapping(forest: Forest, page: number, window: Float64Array): boolean {
  const { segment, layout } = forest;
  const { i32, f64 } = segment;
  const d = layout.dimensions;
  let at = segment.read(page);
  if (i32[at + Leaf.Level] === 0) return inLeaf(layout, i32, f64, at, window);
  if (!meets(d, f64, frameOf(at), window, 0)) return false;
  for (let slot = 0, count = i32[at + Leaf.Count]; slot < count; slot++) {
    const box = entryAt(layout, at, slot);
    if (!meets(d, f64, box, window, 0)) continue;
    if (contains(d, window, 0, f64, box) || inOverlapping(forest, i32[at + layout.tags + slot], window)) return true;
    at = segment.pager.read(page);
  }
  return false;
}

function inLeaf(layout: Layout, i32: Int32Array, f64: Float64Array, at: number, window: Float64Array): boolean {
  const d = layout.dimensions;
  if (!meets(d, f64, frameOf(at), window, 0)) return false;
  // In a pile any entry will do.
  if (meets(d, f64, entryAt(layout, at, i32[at + Leaf.Count] >> 1), window, 0)) return true;
  const words = sift(layout, i32, f64, at, window, Pass.Every, verdicts);
  for (let word = 0; word < words; word += 2) {
    if (d <= 2 && verdicts[word + 1] !== 0) return true;
    for (let bits = verdicts[word]; bits !== 0; bits &= bits - 1) {
      if (meets(d, f64, entryAt(layout, at, (word << 4) + slotOfBit(bits)), window, 0)) return true;
    }
  }
  return false;
}
