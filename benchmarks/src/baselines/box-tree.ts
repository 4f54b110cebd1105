import type { Region } from '@quoin/core';
import { Mode } from '@quoin/core/composite';
import {
  corruptPage,
  type Geometry,
  type Granules,
  type Hits,
  Meta,
  type Neighbours,
  PageQueue,
  type PageVisitor,
  type Probe,
  Records,
  type Segment,
  type Structure,
  type StructureContext,
} from '@quoin/core/kit';
import { around, type Box, covers, EVERYWHERE, meets, toBox, uncovered } from './box.js';
import { type Entry, type Node, type NodeLayout, Nodes, newNode } from './nodes.js';

const ROOT = Meta.Structure;
const COUNTERS = ROOT + 1;

/** The meta words from `COUNTERS` on. */
export const enum Counter {
  ForcedSplits,
  DeadEnds,
  CompelledSplits,
  Stamps,
  Obsolete,
  CleaningToken,
}

export interface TreeShape {
  height: number;
  fill: number;
  nodes: number;
  leaves: number;
  emptyLeaves: number;
  /** Leaves that are less than a third full. */
  sparseLeaves: number;
  /** Rows in leaves and buffers: one for each piece or copy of an object. */
  fragments: number;
  /** Nodes cut in two because an ancestor was. */
  forcedSplits: number;
  /** Insertions for which no children could be extended without overlap. */
  deadEnds: number;
  /** Dead ends that only the cutting of a node got past. */
  compelledSplits: number;
}

export interface TreeOptions extends NodeLayout {
  /** The most entries in a node, if a page holds that many. */
  capacity: number;
}

/** The lock names of granules. They are negative, so that they differ from the ids in an experiment. */
export const leafGranule = (page: number): number => -2 * page - 2;
export const externalGranule = (page: number): number => -2 * page - 3;
/** The space outside the root's box. */
export const OUTSIDE_GRANULE = -1;

/**
 * A balanced 2-D tree whose nodes list boxes: all that the baselines share. A table beside the tree maps each key to
 * its geometry. It stands for what the papers keep in memory, the clip array or the update memo, so only accesses to
 * the tree's pages are counted.
 */
export abstract class BoxTree implements Structure {
  readonly geometry: Geometry;
  readonly width: number;
  /** Adds a named granule to the lock request that is being gathered. */
  lockGranule: (name: number, mode: Mode) => void = () => {};
  protected readonly segment: Segment;
  protected readonly nodes: Nodes;
  private readonly table: Records<Float64Array>;
  private readonly options: TreeOptions;

  constructor(context: StructureContext, options: TreeOptions) {
    this.geometry = { dimensions: 2, boxes: !options.points, geographic: false };
    this.width = options.points ? 2 : 4;
    this.segment = context.segment;
    this.nodes = new Nodes(context.segment, options);
    this.table = new Records(context);
    this.options = options;
  }

  protected abstract insert(object: Entry): void;
  protected abstract erase(object: Entry): void;
  /** Names the granules that writing an object with this box locks. */
  protected abstract lockForWrite(box: Box): void;
  /** What is wrong with a node whose parent gives it this box, as the end of "Page 7 …". */
  protected abstract fault(node: Node, box: Box): string | undefined;

  create(): void {
    this.setRoot(newNode(0, []));
  }

  get(key: number): Float64Array | undefined {
    return this.record(key)?.slice(0, this.width);
  }

  put(key: number, value: Float64Array): void {
    const box = toBox(value, this.width);
    this.segment.restructure();
    const old = this.object(key);
    const stamp = this.options.stamped ? this.bump(Counter.Stamps) : 0;
    this.uncounted(() => this.table.put(key, Float64Array.of(...box.slice(0, this.width), stamp)));
    if (old !== undefined) this.erase(old);
    this.insert({ box, ref: key, stamp });
  }

  remove(key: number): boolean {
    const old = this.object(key);
    if (old === undefined) return false;
    this.segment.restructure();
    this.uncounted(() => this.table.remove(key));
    this.erase(old);
    return true;
  }

  /** None of the papers packs its trees. */
  load(keys: Float64Array, values: Float64Array): void {
    for (const [i, key] of keys.entries()) this.put(key, values.subarray(i * this.width, (i + 1) * this.width));
  }

  search(window: Float64Array, hits: Hits): void {
    const box = toBox(window);
    for (const key of this.find((other) => meets(other, box))) hits.push(key);
  }

  count(window: Float64Array): number {
    const box = toBox(window);
    return this.find((other) => meets(other, box)).size;
  }

  within(probe: Probe, hits: Hits): void {
    for (const key of this.find((box) => probe.accepts(probe.box(...box)))) hits.push(key);
  }

  /** The best-first search of Hjaltason and Samet. */
  nearest(best: Neighbours): void {
    const queue = new PageQueue();
    const offered = new Set<number>();
    queue.push(this.rootPage, 0);
    while (queue.size > 0 && queue.leastRank <= best.bound) {
      const node = this.nodes.read(queue.pop());
      if (node.level > 0) for (const { box, ref } of node.entries) queue.push(ref, best.box(...box));
      for (const entry of objectsIn(node)) {
        if (best.box(...entry.box) > best.bound || !this.isCurrent(entry) || offered.has(entry.ref)) continue;
        offered.add(entry.ref);
        // A fragment may be farther than its object.
        best.offer(entry.ref, best.box(...(this.object(entry.ref) as Entry).box));
      }
    }
  }

  /**
   * Locks the protocol's granules by name, which gives the protocol's waits. The box itself is locked as well. That adds
   * no wait that the protocol would not have, and does the work of its rules for passing locks on when granules change.
   * In the papers one descent both locks and works, so this one is not counted.
   */
  granules(extent: Float64Array, writing: boolean, granules: Granules): void {
    granules.add(extent);
    this.uncounted(() => (writing ? this.lockForWrite(toBox(extent)) : this.lockForRead(toBox(extent))));
  }

  check(visit: PageVisitor): number {
    const pieces = new Map<number, { box: Box }[]>();
    this.walk((node, box, level) => {
      for (const page of this.nodes.chain(node.page)) visit(page);
      const fault = node.level === level ? this.fault(node, box) : `is at level ${node.level}, not ${level}`;
      if (fault !== undefined) throw corruptPage(node.page, fault);
      for (const entry of objectsIn(node).filter((one) => this.isCurrent(one))) {
        const object = this.object(entry.ref);
        if (!object || !covers(object.box, entry.box)) throw corruptPage(node.page, `has a stale id ${entry.ref}`);
        pieces.set(entry.ref, [...(pieces.get(entry.ref) ?? []), { box }]);
      }
    });
    for (const [key, holders] of pieces) {
      const lost = uncovered((this.object(key) as Entry).box, holders);
      if (lost.length > 0) throw corruptPage(this.rootPage, `does not lead to all of id ${key}`);
    }
    this.table.check();
    return pieces.size;
  }

  shape(): TreeShape {
    const fills: number[] = [];
    let [nodes, fragments] = [0, 0];
    this.walk((node) => {
      nodes++;
      fragments += objectsIn(node).length;
      if (node.level === 0) fills.push(Math.min(1, node.entries.length / this.capacity(0)));
    });
    return {
      height: this.readRoot().level + 1,
      fill: fills.reduce((sum, fill) => sum + fill, 0) / fills.length,
      nodes,
      leaves: fills.length,
      emptyLeaves: fills.filter((fill) => fill === 0).length,
      sparseLeaves: fills.filter((fill) => fill < 1 / 3).length,
      fragments,
      forcedSplits: this.segment.metaWord(COUNTERS + Counter.ForcedSplits),
      deadEnds: this.segment.metaWord(COUNTERS + Counter.DeadEnds),
      compelledSplits: this.segment.metaWord(COUNTERS + Counter.CompelledSplits),
    };
  }

  regions(): Region[] {
    const regions: Region[] = [];
    this.walk(({ page, level }, box) => regions.push({ page, level, box: [...box] }));
    return regions;
  }

  protected capacity(level: number): number {
    return Math.min(this.options.capacity, this.nodes.rowsInPage(level));
  }

  protected get rootPage(): number {
    return this.segment.metaWord(ROOT);
  }

  protected readRoot(): Node {
    return this.nodes.read(this.rootPage);
  }

  /** Writes a node if it is new, and makes it the root. */
  protected setRoot(node: Node): void {
    if (node.page === 0) this.nodes.write(node);
    this.segment.setMetaWord(ROOT, node.page);
  }

  /** Takes the entries for what the root at `level` has become, and adds levels until one node is above them. */
  protected raiseRoot(parts: Entry[], level: number, settle: (node: Node) => Entry[]): void {
    let top = parts;
    for (let above = level + 1; top.length > 1; above++) top = settle(newNode(above, top));
    if (top.length === 0) this.create();
    else if (top[0].ref !== this.rootPage) this.segment.setMetaWord(ROOT, top[0].ref);
  }

  /** Drops roots that have one child. The caller has just read them. */
  protected lowerRoot(): void {
    for (;;) {
      const root = this.uncounted(() => this.readRoot());
      if (root.level === 0 || root.entries.length > 1 || root.buffer.length > 0) return;
      this.segment.setMetaWord(ROOT, root.entries[0].ref);
      this.nodes.free(root);
    }
  }

  /** Adds to a counter and returns its new value. */
  protected bump(counter: Counter, amount = 1): number {
    const value = this.segment.metaWord(COUNTERS + counter) + amount;
    this.segment.setMetaWord(COUNTERS + counter, value);
    return value;
  }

  /** Whether an entry is its object's latest. Only a tree with stamps keeps others. */
  protected isCurrent({ ref, stamp }: Entry): boolean {
    return !this.options.stamped || this.record(ref)?.[this.width] === stamp;
  }

  protected uncounted<T>(work: () => T): T {
    const { accesses } = this.segment;
    const { reads, writes } = accesses;
    try {
      return work();
    } finally {
      accesses.reads = reads;
      accesses.writes = writes;
    }
  }

  /** In both DGL and GLIP a reader shares every leaf that its window meets, and every external granule. */
  private lockForRead(window: Box): void {
    const root = this.readRoot();
    if (!covers(around(root.entries), window)) this.lockGranule(OUTSIDE_GRANULE, Mode.S);
    if (root.level === 0) this.lockGranule(leafGranule(root.page), Mode.S);
    else this.lockBelow(root, around(root.entries), window);
  }

  private lockBelow(node: Node, box: Box, window: Box): void {
    const outside = uncovered(window, node.entries).some((piece) => meets(piece, box));
    if (outside) this.lockGranule(externalGranule(node.page), Mode.S);
    for (const child of node.entries) {
      if (!meets(child.box, window)) continue;
      if (node.level === 1) this.lockGranule(leafGranule(child.ref), Mode.S);
      else this.lockBelow(this.nodes.read(child.ref), child.box, window);
    }
  }

  private record(key: number): Float64Array | undefined {
    return this.uncounted(() => this.table.get(key));
  }

  private object(key: number): Entry | undefined {
    const record = this.record(key);
    return record && { box: toBox(record, this.width), ref: key, stamp: record[this.width] };
  }

  /** The keys of the objects that pass a test, which every box around a passing one must pass too. */
  private find(passes: (box: Box) => boolean): Set<number> {
    const keys = new Set<number>();
    for (const pages = [this.rootPage]; pages.length > 0; ) {
      const node = this.nodes.read(pages.pop() as number);
      if (node.level > 0) for (const child of node.entries) if (passes(child.box)) pages.push(child.ref);
      for (const entry of objectsIn(node)) if (passes(entry.box) && this.isCurrent(entry)) keys.add(entry.ref);
    }
    return keys;
  }

  /** Visits every node, with the box and the level that its parent gives it. */
  private walk(visit: (node: Node, box: Box, level: number) => void): void {
    const descend = (node: Node, box: Box, level: number): void => {
      visit(node, box, level);
      if (node.level > 0) for (const child of node.entries) descend(this.nodes.read(child.ref), child.box, level - 1);
    };
    const root = this.readRoot();
    descend(root, EVERYWHERE, root.level);
  }
}

export const objectsIn = (node: Node): Entry[] => (node.level === 0 ? node.entries : node.buffer);
