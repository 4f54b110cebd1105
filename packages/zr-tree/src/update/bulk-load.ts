import { copyBox, everywhere } from '@quoin/core/kit';
import { type Entries, EntryBuffer } from '../page/entries.js';
import { type Forest, Root } from '../page/forest.js';
import { type Child, type Cuts, forkOf, isFork, tipsOf } from '../page/index-page.js';
import { IntList } from '../page/int-list.js';
import { Layer } from '../page/layout.js';
import { Tag } from '../page/leaf.js';
import { weighEntries } from '../restructure/axis-weights.js';
import { halveByCorner, setPileApart } from '../restructure/group-by-corner.js';
import { type Summary, writeBranch, writePage } from '../restructure/overlapping-pages.js';
import { Partition } from '../restructure/partition-entries.js';
import { writeIndex } from '../restructure/repair-index.js';
import { LeafWriter } from '../restructure/write-leaves.js';
import { type Bucket, gatherBuckets, sortIntoBuckets } from './buckets.js';
import { insert } from './insert.js';

/** The boxes of this many entries stay in the processor's caches, in whatever order they are read. */
const LOCAL_ENTRIES = 16_384;
/** Buckets are copied out of the input together, up to this many entries at a time. */
const GATHERED_ENTRIES = 80_000;
/** If the planes between buckets cross more than this share of the entries, those between leaves would cross most. */
const MAX_SHARE_ACROSS = 0.1;
/** The objects in a leaf, as a share of its slots, for a first guess at the pages. */
const USUAL_FILL = 0.82;
/** More than the splits of one insert usually take. */
const SPLIT_PAGES = 8;
const OVERLAPPING_FILL = 0.9;

/** About what the id directory takes for a key that indexes its array, and for one that it hashes. */
const enum DirectoryBytes {
  Dense = 4,
  Hashed = 24,
}

/** One load after another uses it, so that a small one allocates little. */
const partition = /* @__PURE__ */ new Partition();

/** Packs an empty forest. It changes neither of the arrays. */
export function load(forest: Forest, entries: Entries): void {
  if (entries.count > 0) new BulkLoad(forest, entries).run();
}

class BulkLoad {
  private readonly forest: Forest;
  private readonly entries: Entries;
  private readonly weights: Float64Array;
  private readonly capacity: number;
  private readonly directoryPages: number;
  /** The entries that are bound for the overlapping layer. */
  private readonly expelled = new IntList(0);
  private readonly buffer = new EntryBuffer();

  constructor(forest: Forest, entries: Entries) {
    const { layout, segment } = forest;
    const { count, keys } = entries;
    let greatest = 0;
    for (let i = 0; i < count; i++) if (keys[i] > greatest) greatest = keys[i];
    this.forest = forest;
    this.entries = entries;
    this.capacity = greatest < Tag.Range ? layout.capacity : layout.wideCapacity;
    this.weights = count > this.capacity ? weighEntries(layout, entries) : forest.weights();
    this.directoryPages = Math.min(DirectoryBytes.Dense * greatest, DirectoryBytes.Hashed * count) / segment.pageSize;
  }

  run(): void {
    const { forest, entries, expelled } = this;
    const { segment, layout } = forest;
    const leaves = entries.count / (USUAL_FILL * this.capacity);
    segment.expect(leaves + (2 * leaves) / layout.fanout + this.directoryPages + 1);
    forest.setWeights(this.weights);
    segment.setMetaWord(forest.word + Root.Splits, leaves >> 1);
    let across: Iterable<number> = [];
    if (entries.count <= LOCAL_ENTRIES) {
      this.buildIndex(this.pack(entries, everywhere(layout.dimensions), undefined));
    } else {
      const sorted = sortIntoBuckets(layout, entries, this.weights);
      if (sorted.across.length <= MAX_SHARE_ACROSS * entries.count) {
        this.buildIndex(this.packAll(sorted.buckets));
        across = sorted.across;
      } else {
        for (let i = 0; i < entries.count; i++) expelled.push(i);
      }
    }
    if (expelled.length > 0) this.packOverlapping(expelled.items.subarray(0, expelled.length));
    const box = new Float64Array(layout.width);
    for (const entry of across) {
      segment.expect(SPLIT_PAGES);
      copyBox(layout.dimensions, box, 0, entries.boxes, entry * layout.width);
      insert(forest, entries.keys[entry], box);
    }
    // It would keep the caller's arrays alive.
    partition.begin(layout, { count: 0, keys: box, boxes: box }, this.weights);
  }

  private packAll(buckets: Cuts<Bucket>, given?: Map<Bucket, Entries>): Cuts<Child> | undefined {
    let gathered = given;
    if (gathered === undefined) {
      const tips = tipsOf(buckets);
      const few = tips.reduce((sum, { members }) => sum + members.length, 0) <= GATHERED_ENTRIES;
      if (few || tips.length === 1) gathered = gatherBuckets(this.forest.layout, this.entries, tips, this.buffer);
    }
    if (isFork(buckets))
      return forkOf(buckets, this.packAll(buckets.low, gathered), this.packAll(buckets.high, gathered));
    return this.pack(gathered?.get(buckets) as Entries, buckets.cell, buckets.members);
  }

  /** Writes the leaves of some entries. `numbers` says which of the whole they are. */
  private pack(entries: Entries, cell: Float64Array, numbers: Int32Array | undefined): Cuts<Child> | undefined {
    const { forest, expelled } = this;
    const parts = partition.begin(forest.layout, entries, this.weights).divide(cell, this.capacity);
    const kept = entries.count - partition.expelled;
    // Leaves that have lost most of their entries would be nearly empty.
    const worthwhile = 2 * kept > entries.count;
    for (let i = 0; kept < entries.count && i < entries.count; i++) {
      if (!worthwhile || partition.isExpelled(i)) expelled.push(numbers?.[i] ?? i);
    }
    if (!worthwhile) return undefined;
    forest.segment.expect(tipsOf(parts).length + 2);
    return new LeafWriter(forest, partition, 0).writeAll(parts);
  }

  private buildIndex(leaves: Cuts<Child> | undefined): void {
    if (leaves === undefined) return;
    let cuts = leaves;
    this.forest.segment.expect((2 * tipsOf(leaves).length) / this.forest.layout.fanout);
    let height = 1;
    for (; isFork(cuts); height++) cuts = this.packLevel(height, cuts);
    this.forest.setRoot(Layer.Disjoint, cuts.page, height);
    this.forest.outer.reset(cuts.box);
  }

  /** Makes an index page of each largest subtree of cuts that fits one. */
  private packLevel(level: number, cuts: Cuts<Child>): Cuts<Child> {
    const { forest } = this;
    if (!isFork(cuts) || tipsOf(cuts).length <= forest.layout.fanout) return writeIndex(forest, level, cuts);
    return {
      axis: cuts.axis,
      at: cuts.at,
      low: this.packLevel(level, cuts.low),
      high: this.packLevel(level, cuts.high),
    };
  }

  private packOverlapping(all: Int32Array): void {
    const { forest, entries, weights } = this;
    const objects = { ...entries, firstKeys: entries.keys };
    const { dimensions, branchCapacity } = forest.layout;
    const fanout = Math.ceil(OVERLAPPING_FILL * branchCapacity);
    const sizeAt = (level: number): number => Math.ceil(OVERLAPPING_FILL * this.capacity) * fanout ** level;
    const groups = (members: Int32Array, count: number): Int32Array[] => {
      if (count === 1) return [members];
      const low = Math.round((members.length * (count >> 1)) / count);
      halveByCorner(entries.boxes, members, low, weights);
      return [...groups(members.subarray(0, low), count >> 1), ...groups(members.subarray(low), count - (count >> 1))];
    };
    const build = (members: Int32Array, level: number): Summary => {
      if (level === 0) return writePage(forest, forest.segment.allocate(), 0, objects, members);
      const groupsOf = (part: Int32Array): Int32Array[] => groups(part, Math.ceil(part.length / sizeAt(level - 1)));
      // Setting a pile apart takes at most one child more.
      const pile = fanout < branchCapacity ? setPileApart(dimensions, entries.boxes, members) : 0;
      const children =
        pile === 0 ? groupsOf(members) : [members.subarray(0, pile), members.subarray(pile)].flatMap(groupsOf);
      return writeBranch(
        forest,
        level,
        children.map((child) => build(child, level - 1)),
      );
    };
    let top = 0;
    while (sizeAt(top) < all.length) top++;
    forest.setRoot(Layer.Overlapping, build(all, top).page, top + 1);
  }
}
