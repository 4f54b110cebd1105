// Turns the parts of a partition into leaves of the disjoint layer.

import { boxAt, copyBox, keepShape } from '@quoin/core/kit';
import { EntryBuffer } from '../page/entries.js';
import type { Forest } from '../page/forest.js';
import { type Child, type Cuts, forkOf, isFork, type Plane } from '../page/index-page.js';
import { Layer, type Layout, Leaf, Limit } from '../page/layout.js';
import { entryAt, frameOf, isFirstFragment, setEntry, startPage, Tag, tighten } from '../page/leaf.js';
import { regrid } from '../page/signature.js';
import { weightsForSplit } from './axis-weights.js';
import type { LayerChange } from './layer-change.js';
import { type Part, Partition } from './partition-entries.js';

/** For each slot of the page being filled, the key that the directory has yet to place there, or -1. */
const arrivals = /* @__PURE__ */ new Float64Array(Limit.Slots);

/** `setEntry` for each member of a part, and `tighten`, in one pass over 2-D boxes. It gives up at a wide key. */
function fillPlane(
  layout: Layout,
  i32: Int32Array,
  f64: Float64Array,
  at: number,
  partition: Partition,
  start: number,
  count: number,
): boolean {
  const { keys, boxes } = partition.entries;
  const { items } = partition.members;
  const frame = frameOf(at);
  const left = f64[frame];
  const bottom = f64[frame + 1];
  const tags = at + layout.tags;
  let leastX = Infinity;
  let leastY = Infinity;
  let mostX = -Infinity;
  let mostY = -Infinity;
  for (let slot = 0, to = entryAt(layout, at, 0); slot < count; slot++, to = (to + 4) | 0) {
    const entry = items[(start + slot) | 0];
    const key = keys[entry];
    if (key >= Tag.Range) return false;
    const minX = boxes[entry << 2];
    const minY = boxes[(entry << 2) | 1];
    const maxX = boxes[(entry << 2) | 2];
    const maxY = boxes[(entry << 2) | 3];
    const first = minX >= left && minY >= bottom;
    i32[(tags + slot) | 0] = first ? key | 0 : key | Tag.Later;
    arrivals[slot] = first ? key : -1;
    f64[to] = minX;
    f64[(to + 1) | 0] = minY;
    f64[(to + 2) | 0] = maxX;
    f64[(to + 3) | 0] = maxY;
    if (minX < leastX) leastX = minX;
    if (minY < leastY) leastY = minY;
    if (maxX > mostX) mostX = maxX;
    if (maxY > mostY) mostY = maxY;
  }
  i32[at + Leaf.Count] = count;
  if (leastX > left) f64[frame] = leastX;
  if (leastY > bottom) f64[frame + 1] = leastY;
  if (mostX < f64[frame + 2]) f64[frame + 2] = mostX;
  if (mostY < f64[frame + 3]) f64[frame + 3] = mostY;
  return true;
}

export class LeafWriter {
  private readonly forest: Forest;
  private readonly partition: Partition;
  /** A page to use before any is allocated, or 0. */
  spare: number;

  constructor(forest: Forest, partition: Partition, spare: number) {
    this.forest = forest;
    this.partition = partition;
    this.spare = spare;
  }

  /** Parts whose entries have all been expelled vanish, with their cuts. */
  writeAll(parts: Cuts<Part>): Cuts<Child> | undefined {
    return isFork(parts) ? forkOf(parts, this.writeAll(parts.low), this.writeAll(parts.high)) : this.write(parts);
  }

  write({ start, end, cell }: Part): Child | undefined {
    const { forest, partition } = this;
    const { segment, layout, places } = forest;
    const count =
      partition.expelled === 0 ? end - start : partition.dropExpelled(partition.members, start, end - start);
    if (count === 0) return undefined;
    const page = this.spare || segment.allocate();
    this.spare = 0;
    const { dimensions, width } = layout;
    const { keys, boxes } = partition.entries;
    const { items } = partition.members;
    const at = startPage(forest, page, Layer.Disjoint, 0);
    const { i32, f64 } = segment;
    copyBox(dimensions, f64, frameOf(at), cell, 0);
    if (dimensions !== 2 || !fillPlane(layout, i32, f64, at, partition, start, count)) {
      for (let slot = 0; slot < count; slot++) {
        const entry = items[start + slot];
        setEntry(layout, i32, f64, at, slot, keys[entry], boxes, entry * width);
        arrivals[slot] = isFirstFragment(layout, i32, at, slot) ? keys[entry] : -1;
      }
      tighten(layout, i32, f64, at);
    }
    regrid(layout, i32, f64, at, 0);
    const box = boxAt(dimensions, f64, frameOf(at));
    places.setAll(arrivals, 0, count, layout.place(page, 0), 1);
    return { page, box };
  }
}

keepShape(LeafWriter, () => new LeafWriter({} as Forest, {} as Partition, 0));

// A rewrite is over before the next begins.
const buffer = /* @__PURE__ */ new EntryBuffer();
const partition = /* @__PURE__ */ new Partition();

/** Writes a leaf's entries anew, as `write` divides them, and notes the objects that this displaces. */
function rewrite<T>(
  change: LayerChange,
  page: number,
  write: (writer: LeafWriter, cell: Float64Array) => T,
  weights: Float64Array,
): T {
  const { forest } = change;
  const entries = buffer.gather(forest, page);
  const writer = new LeafWriter(forest, partition.begin(forest.layout, entries, weights), page);
  const written = write(writer, entries.cell);
  if (writer.spare !== 0) forest.segment.free(page);
  for (let i = 0; i < entries.count; i++) if (partition.cuts[i] > 0) change.note(entries, i, partition.isExpelled(i));
  return written;
}

/** The leaves, none of them full, that take the place of a full one. */
export const relieveLeaf = (change: LayerChange, page: number): Cuts<Child> | undefined =>
  rewrite(change, page, (writer, cell) => writer.writeAll(partition.relieve(cell)), weightsForSplit(change.forest));

/** The leaves on the low and the high side of a plane that take the place of one that it crosses. */
export const cleaveLeaf = (change: LayerChange, page: number, plane: Plane): (Child | undefined)[] =>
  rewrite(
    change,
    page,
    (writer, cell) => partition.cleave(cell, plane).map((part) => writer.write(part)),
    change.forest.weights(),
  );
