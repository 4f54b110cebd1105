import { copyBox, nextDown } from '@quoin/core/kit';
import type { Forest } from './forest.js';
import { childAt, childHolding, childrenMeeting, highOf, isChild, lowOf, met, recordAt } from './index-page.js';
import { List } from './int-list.js';
import { Index, Limit, Link, Record } from './layout.js';

/** The way from a layer's root to one leaf. */
export class Path {
  layer = 0;
  /** The number of index pages on it. */
  depth = 0;
  leaf = 0;
  readonly pages: number[] = [];
  /** The child taken in each index page. */
  readonly slots: number[] = [];
}

const path = /* @__PURE__ */ new Path();

/** The path to the leaf whose region holds a point. The next call overwrites it. */
export function pathTo(forest: Forest, layer: number, point: Float64Array, from: number): Path {
  const { segment } = forest;
  const { i32, f64 } = segment;
  let page = forest.root(layer);
  path.layer = layer;
  path.depth = forest.height(layer) - 1;
  for (let i = 0; i < path.depth; i++) {
    const at = segment.route(page);
    const slot = childHolding(i32, f64, at, point, from);
    path.pages[i] = page;
    path.slots[i] = slot;
    page = i32[childAt(at, slot)];
  }
  path.leaf = page;
  return path;
}

/** What `findLeaves` has found. */
export const leaves = /* @__PURE__ */ new List();

/** Adds to `leaves` the head of each leaf in a layer whose box meets the window, or of its only leaf. */
export function findLeaves(forest: Forest, layer: number, window: Float64Array): void {
  const height = forest.height(layer);
  if (height === 1) leaves.reserve(1)[leaves.length++] = forest.root(layer);
  if (height <= 1) return;
  const { segment, layout } = forest;
  const { i32, f64 } = segment;
  let waiting = 0;
  for (let page = forest.root(layer); ; page = branches.items[--waiting]) {
    const at = segment.route(page);
    const count = childrenMeeting(layout, i32, f64, at, window);
    if (i32[at + Index.Level] === 1) {
      const items = leaves.reserve(count);
      for (let i = 0; i < count; i++) items[leaves.length++] = i32[childAt(at, met[i])];
    } else {
      branches.length = waiting;
      const items = branches.reserve(count);
      for (let i = count - 1; i >= 0; i--) items[waiting++] = i32[childAt(at, met[i])];
    }
    if (waiting === 0) return;
  }
}

const branches = /* @__PURE__ */ new List();

/** Replaces `leaves` by those of every layer that may hold something in the window, and returns how many. */
export function findAllLeaves(forest: Forest, window: Float64Array): number {
  leaves.reset();
  for (let layer = 0, { layers } = forest; layer < layers; layer++) findLeaves(forest, layer, window);
  return leaves.length;
}

/** The fragments into which a layer's cuts divide a box. The first has its low corner. */
export class Fragments {
  count = 0;
  /** The leaf of each. 0 in an empty layer. */
  readonly pages = new Int32Array(Limit.Fragments);
  readonly boxes = new Float64Array(Limit.Fragments * Limit.Width);
  /** Where in its page a fragment that has just been clipped off goes on. */
  private readonly references = new Int32Array(Limit.Fragments);

  /** Returns false if there would be too many. */
  route(forest: Forest, layer: number, box: Float64Array): boolean {
    this.count = 1;
    this.pages[0] = forest.root(layer);
    this.references[0] = -1;
    copyBox(forest.layout.dimensions, this.boxes, 0, box, 0);
    if (forest.height(layer) <= 1) return true;
    for (let i = 0; i < this.count; i++) if (!this.follow(forest, i)) return false;
    return true;
  }

  private follow({ segment, layout }: Forest, fragment: number): boolean {
    const { i32, f64 } = segment;
    const { boxes, pages } = this;
    const min = fragment * layout.width;
    const max = min + layout.dimensions;
    for (let reference = this.references[fragment]; ; reference = -1) {
      const at = segment.route(pages[fragment]);
      if (reference < 0) reference = i32[at + Index.Top];
      while (!isChild(reference)) {
        const record = recordAt(at, reference >> 1);
        const links = i32[record + Record.Links];
        const axis = links & Link.AxisMask;
        const cut = f64[record >> 1];
        if (boxes[min + axis] >= cut) {
          reference = highOf(links);
          continue;
        }
        if (boxes[max + axis] >= cut) {
          if (this.count === Limit.Fragments) return false;
          const added = this.count++;
          copyBox(layout.dimensions, boxes, added * layout.width, boxes, min);
          boxes[added * layout.width + axis] = cut;
          boxes[max + axis] = nextDown(cut);
          pages[added] = pages[fragment];
          this.references[added] = highOf(links);
        }
        reference = lowOf(links);
      }
      pages[fragment] = i32[childAt(at, reference >> 1)];
      if (i32[at + Index.Level] === 1) return true;
    }
  }
}
