// The usual insert, in one piece: a new 2-D box with a narrow key, which no cut crosses, into a leaf that has room.

import { Path } from '../page/descend.js';
import { type Forest, Root } from '../page/forest.js';
import { childAt, isChild, recordAt } from '../page/index-page.js';
import { Index, Leaf, Link, Record } from '../page/layout.js';
import { entryAt, fitGrid, frameOf } from '../page/leaf.js';
import { sign } from '../page/signature.js';
import { enlarge } from '../restructure/repair-index.js';

/**
 * Remembers the last leaf and its region. Real data arrives in order, so the next box mostly belongs there too. The
 * memory holds until the forest's cuts change, and is not used where other threads could change them.
 */
export class PlaneInserter extends Path {
  /** Minima, then the cuts that maxima stay below. */
  private readonly region = new Float64Array(4);
  /** The forest's count of changes when the region was found. */
  private changes = -1;

  /** Returns false, with nothing changed, if the insert is not of the usual kind. */
  insert(forest: Forest, key: number, box: Float64Array): boolean {
    const { segment, layout } = forest;
    const { region } = this;
    const minX = box[0];
    const minY = box[1];
    const maxX = box[2];
    const maxY = box[3];
    const same =
      this.changes === forest.changes && minX >= region[0] && minY >= region[1] && maxX < region[2] && maxY < region[3];
    if (!same && !this.descend(forest, box)) return false;
    const { leaf } = this;
    let at = segment.write(leaf);
    let { i32, f64 } = segment;
    const slot = i32[at + Leaf.Count];
    if (slot === layout.capacity || i32[at + Leaf.Wide] !== 0) return false;
    let frame = frameOf(at);
    const grows = minX < f64[frame] || minY < f64[frame + 1] || maxX > f64[frame + 2] || maxY > f64[frame + 3];
    if (grows) segment.restructure();
    forest.places.set(key, layout.place(leaf, slot));
    at = segment.pager.write(leaf);
    ({ i32, f64 } = segment);
    frame = frameOf(at);
    if (grows) {
      if (minX < f64[frame]) f64[frame] = minX;
      if (minY < f64[frame + 1]) f64[frame + 1] = minY;
      if (maxX > f64[frame + 2]) f64[frame + 2] = maxX;
      if (maxY > f64[frame + 3]) f64[frame + 3] = maxY;
      fitGrid(layout, i32, f64, at);
    }
    const entry = entryAt(layout, at, slot);
    i32[at + Leaf.Count] = slot + 1;
    i32[at + layout.tags + slot] = key | 0;
    f64[entry] = minX;
    f64[entry + 1] = minY;
    f64[entry + 2] = maxX;
    f64[entry + 3] = maxY;
    sign(layout, i32, f64, at, slot);
    if (grows) enlarge(forest, this, box, 0);
    return true;
  }

  /** Goes to the leaf of the box's low corner, and returns whether its region holds the whole box. */
  private descend(forest: Forest, box: Float64Array): boolean {
    const { segment } = forest;
    const { i32, f64 } = segment;
    const { region, pages, slots } = this;
    const meta = segment.readMeta() + forest.word;
    const depth = i32[meta + Root.Height] - 1;
    let page = i32[meta + Root.Page];
    this.changes = -1;
    if (page === 0) return false;
    region[0] = region[1] = -Infinity;
    region[2] = region[3] = Infinity;
    for (let level = 0; level < depth; level++) {
      const at = segment.route(page);
      let reference = i32[at + Index.Top];
      while (!isChild(reference)) {
        const record = recordAt(at, reference >> 1);
        const links = i32[record + Record.Links];
        const cut = f64[record >> 1];
        const low = +(box[links & 1] < cut);
        // A cut lies inside the region that the cuts above it leave, so it always narrows that.
        region[(links & 1) | (low << 1)] = cut;
        reference = (links >> (Link.HighShift - low * (Link.HighShift - Link.LowShift))) & Link.Mask;
      }
      pages[level] = page;
      slots[level] = reference >> 1;
      page = i32[childAt(at, reference >> 1)];
    }
    this.depth = depth;
    this.leaf = page;
    if (segment.pager.latches === undefined) this.changes = forest.changes;
    return box[2] < region[2] && box[3] < region[3];
  }
}
