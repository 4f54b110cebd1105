import { rowsOf } from '@quoin/core/composite';
import { everywhere } from '@quoin/core/kit';
import type { Forest } from '../page/forest.js';
import { type Child, type Cuts, isFork, tipsOf } from '../page/index-page.js';
import { type Layout, Limit } from '../page/layout.js';
import { LeafWriter } from '../restructure/leaf-chain.js';
import {
  type Entries,
  isBanished,
  newEntries,
  Partition,
  releaseScratch,
  Strictness,
} from '../restructure/partition-entries.js';
import { writeIndex } from '../restructure/repair-index.js';
import { clustered } from './presort.js';

/** The boxes of this many entries stay in the processor's caches, in whatever order they are read. */
const LOCAL_ENTRIES = 100_000;

/** About what the id directory takes for a key that indexes its array, and for one that it hashes. */
const enum DirectoryBytes {
  Dense = 4,
  Hashed = 24,
}

function directoryBytes(keys: Float64Array): number {
  let greatest = 0;
  for (let i = 0; i < keys.length; i++) if (keys[i] > greatest) greatest = keys[i];
  return Math.min(DirectoryBytes.Dense * greatest, DirectoryBytes.Hashed * keys.length);
}

/** Packs an empty forest, layer by layer: each takes what the one before has banished. Changes neither array. */
export function load(forest: Forest, keys: Float64Array, boxes: Float64Array): void {
  const { layout, segment } = forest;
  let entries = newEntries(keys, boxes);
  for (let layer = 0; entries.count > 0; layer++) {
    if (entries.count > LOCAL_ENTRIES) entries = clustered(layout, entries);
    const partition = new Partition(layout, entries);
    const space = everywhere(layout.dimensions);
    const lone = layer === Limit.Layers - 1 || entries.count <= Limit.LonePages * layout.capacity;
    const parts = lone ? partition.whole(space) : partition.divide(space, Strictness.Load);
    const pages = tipsOf(parts).reduce((sum, { start, end }) => sum + Math.ceil((end - start) / layout.capacity), 0);
    const directory = layer === 0 ? directoryBytes(keys) / segment.pageSize : 0;
    segment.expect(pages + (2 * pages) / layout.fanout + directory);
    const leaves = new LeafWriter(forest, layer, entries, []).writeAll(parts);
    if (leaves !== undefined) buildIndex(forest, layer, leaves);
    entries = banishedOf(layout, entries);
  }
  releaseScratch();
}

function banishedOf({ width }: Layout, entries: Entries): Entries {
  const banished: number[] = [];
  for (let i = 0; i < entries.count; i++) if (isBanished(entries, i)) banished.push(i);
  return newEntries(rowsOf(entries.keys, 1, banished), rowsOf(entries.boxes, width, banished));
}

function buildIndex(forest: Forest, layer: number, leaves: Cuts<Child>): void {
  let cuts = leaves;
  let height = 1;
  for (; isFork(cuts); height++) cuts = packLevel(forest, height, cuts);
  forest.setRoot(layer, cuts.page, height);
}

/** Makes an index page of each largest subtree of cuts that fits one. */
function packLevel(forest: Forest, level: number, cuts: Cuts<Child>): Cuts<Child> {
  if (!isFork(cuts) || tipsOf(cuts).length <= forest.layout.fanout) return writeIndex(forest, level, cuts);
  return { ...cuts, low: packLevel(forest, level, cuts.low), high: packLevel(forest, level, cuts.high) };
}
