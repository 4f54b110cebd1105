import { type Forest, Root } from './forest.js';
import { childAt, childHolding, childrenMeeting } from './index-page.js';
import { IntList } from './int-list.js';
import { Index, Layer, Leaf, Limit } from './layout.js';
import { pick } from './leaf.js';

/** The way from the root of the disjoint layer to one leaf. */
export class Path {
  /** The number of index pages on it. */
  depth = 0;
  leaf = 0;
  readonly pages: number[] = [];
  /** The child taken in each index page. */
  readonly slots: number[] = [];

  /** Goes to the leaf whose region holds a point. */
  to(forest: Forest, point: Float64Array, from: number): this {
    const { segment } = forest;
    const { i32, f64 } = segment;
    const meta = segment.readMeta() + forest.word;
    let page = i32[meta + Root.Page];
    this.depth = i32[meta + Root.Height] - 1;
    for (let i = 0; i < this.depth; i++) {
      const at = segment.route(page);
      const slot = childHolding(i32, f64, at, point, from);
      this.pages[i] = page;
      this.slots[i] = slot;
      page = i32[childAt(at, slot)];
    }
    this.leaf = page;
    return this;
  }
}

// These hold nothing from one call to the next.
const met = /* @__PURE__ */ new Int32Array(Limit.Slots);
const waiting = /* @__PURE__ */ new IntList();

/** Replaces `leaves` by those whose boxes meet the window, and any lone leaf, in the layers up to `last`. */
export function findLeaves(forest: Forest, window: Float64Array, leaves: IntList, last = Layer.Overlapping): void {
  const { segment, layout } = forest;
  const { i32, f64 } = segment;
  const meta = segment.readMeta() + forest.word;
  const root = i32[meta + Root.Page];
  const overlapping = last === Layer.Overlapping && i32[meta + Root.LayerWords + Root.Page] !== 0;
  leaves.reset();
  if (i32[meta + Root.Height] === 1) {
    leaves.items[leaves.length++] = root;
  } else if (root !== 0 && forest.outer.meets(window)) {
    waiting.length = 0;
    for (let page = root; ; page = waiting.items[--waiting.length]) {
      const at = segment.route(page);
      const count = childrenMeeting(layout, i32, f64, at, window, met);
      const list = i32[at + Index.Level] === 1 ? leaves : waiting;
      const items = list.reserve(count);
      const first = list.length;
      for (let i = 0; i < count; i++) items[first + i] = i32[childAt(at, met[i])];
      list.length = first + count;
      if (waiting.length === 0) break;
    }
  }
  if (overlapping) addOverlappingLeaves(forest, window, leaves);
}

function addOverlappingLeaves(forest: Forest, window: Float64Array, leaves: IntList): void {
  const { segment, layout } = forest;
  const { i32, f64 } = segment;
  waiting.length = 0;
  (forest.height(Layer.Overlapping) === 1 ? leaves : waiting).push(forest.root(Layer.Overlapping));
  while (waiting.length > 0) {
    const at = segment.route(waiting.items[--waiting.length]);
    const count = pick(layout, i32, f64, at, window, met);
    const list = i32[at + Leaf.Level] === 1 ? leaves : waiting;
    for (let i = 0; i < count; i++) list.push(i32[at + layout.tags + met[i]]);
  }
}
