// Turns the parts of a partition into leaves of the disjoint layer.

import { boxAt, copyBox } from '@quoin/core/kit';
import { EntryBuffer } from '../page/entries.js';
import type { Forest } from '../page/forest.js';
import { type Child, type Cuts, forkOf, isFork, type Plane } from '../page/index-page.js';
import { Layer, Limit } from '../page/layout.js';
import { frameOf, isFirstFragment, setEntry, startPage, tighten } from '../page/leaf.js';
import { regrid } from '../page/signature.js';
import { weightsForSplit } from './axis-weights.js';
import type { LayerChange } from './layer-change.js';
import { type Part, Partition } from './partition-entries.js';

/** For each slot of the page being filled, the key that the directory has yet to place there, or -1. */
const arrivals = /* @__PURE__ */ new Float64Array(Limit.Slots);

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
    const count = partition.dropExpelled(partition.members, start, end - start);
    if (count === 0) return undefined;
    const page = this.spare || segment.allocate();
    this.spare = 0;
    const { dimensions, width } = layout;
    const { keys, boxes } = partition.entries;
    const { items } = partition.members;
    const at = startPage(forest, page, Layer.Disjoint, 0);
    const { i32, f64 } = segment;
    copyBox(dimensions, f64, frameOf(at), cell, 0);
    for (let slot = 0; slot < count; slot++) {
      const entry = items[start + slot];
      setEntry(layout, i32, f64, at, slot, keys[entry], boxes, entry * width);
      arrivals[slot] = isFirstFragment(layout, i32, at, slot) ? keys[entry] : -1;
    }
    tighten(layout, i32, f64, at);
    regrid(layout, i32, f64, at, 0);
    const box = boxAt(dimensions, f64, frameOf(at));
    places.setAll(arrivals, 0, count, layout.place(page, 0), 1);
    return { page, box };
  }
}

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
