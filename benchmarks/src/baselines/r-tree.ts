import { Mode } from '@quoin/core/composite';
import { choiceOption, defineKind } from '@quoin/core/kit';
import { BaselineIndex, type BaselineOptions, capacityOption } from './baseline-index.js';
import { around, type Box, covers, EVERYWHERE, equal, meets } from './box.js';
import { BoxTree, externalGranule, leafGranule, OUTSIDE_GRANULE } from './box-tree.js';
import { type Entry, entryOf, type Node, newNode } from './nodes.js';
import { chooseChild, enlargement, quadraticSplit } from './quadratic-split.js';

/** Dai's fill factor of 70% leaves this share to the smaller half of a split. */
const LEAST_FILL = 0.3;

/** An entry that has lost its node, and the level of the nodes that can hold it. */
interface Orphan {
  entry: Entry;
  level: number;
}

export const boxOf = (node: Node): Box => around(node.buffer.length ? node.entries.concat(node.buffer) : node.entries);

/** Guttman's R-tree with the quadratic split, under the dynamic granular locking of Chakrabarti and Mehrotra. */
export class GuttmanTree extends BoxTree {
  protected insert(entry: Entry, level = 0): void {
    const root = this.readRoot();
    this.raiseRoot(this.add(root, entry, level), root.level, this.settle);
  }

  protected erase(object: Entry): void {
    const orphans: Orphan[] = [];
    this.condense(this.readRoot(), object, orphans);
    for (const { entry, level } of orphans.reverse()) this.insert(entry, level);
    this.lowerRoot();
  }

  /**
   * IX on the leaf that takes the object. If that leaf must grow: SIX on each external granule that shrinks, and IX on
   * the other leaves that the object meets, whose readers would not have locked this one.
   */
  protected lockForWrite(box: Box): void {
    const root = this.readRoot();
    if (!covers(boxOf(root), box)) this.lockGranule(OUTSIDE_GRANULE, Mode.SIX);
    let page = root.page;
    let grows = false;
    for (let node = root; node.level > 0; node = this.nodes.read(page)) {
      const child = chooseChild(node.entries, box);
      grows = !covers(child.box, box);
      if (grows) this.lockGranule(externalGranule(node.page), Mode.SIX);
      page = child.ref;
      if (node.level === 1) break;
    }
    this.lockGranule(leafGranule(page), Mode.IX);
    if (grows) this.lockLeavesMeeting(root, box);
  }

  protected fault(node: Node, box: Box): string | undefined {
    if (node.entries.length > this.capacity(node.level)) return 'is overfull';
    if (box === EVERYWHERE) return undefined;
    if (!equal(boxOf(node), box)) return 'does not have the box that its parent gives it';
    return node.entries.length < this.leastAllowed(node.level) ? 'is underfull' : undefined;
  }

  protected least(level: number): number {
    return Math.ceil(LEAST_FILL * this.capacity(level));
  }

  protected leastAllowed(level: number): number {
    return this.least(level);
  }

  /** Writes a node that has changed, split if need be, and returns the entries for its parent. */
  protected readonly settle = (node: Node): Entry[] => {
    if (node.entries.length <= this.capacity(node.level)) {
      this.nodes.write(node);
      return [entryOf(boxOf(node), node.page)];
    }
    const [kept, moved] = quadraticSplit(node.entries, this.least(node.level));
    const halves = [{ ...node, entries: kept, buffer: [] as Entry[] }, newNode(node.level, moved)];
    const [keptBox, movedBox] = [around(kept), around(moved)];
    for (const entry of node.buffer) {
      halves[enlargement(keptBox, entry.box) <= enlargement(movedBox, entry.box) ? 0 : 1].buffer.push(entry);
    }
    return halves.flatMap(this.settle);
  };

  /** Puts `parts` in the place of a child. The node is written only if that changes it. */
  private replace(node: Node, child: Entry, parts: Entry[]): Entry[] {
    if (parts.length === 1 && equal(parts[0].box, child.box)) return [entryOf(boxOf(node), node.page)];
    node.entries.splice(node.entries.indexOf(child), 1, ...parts);
    return this.settle(node);
  }

  private add(node: Node, entry: Entry, level: number): Entry[] {
    if (node.level === level) {
      node.entries.push(entry);
      return this.settle(node);
    }
    const child = chooseChild(node.entries, entry.box);
    return this.replace(node, child, this.add(this.nodes.read(child.ref), entry, level));
  }

  /** Guttman's FindLeaf and CondenseTree. Returns the entries for the parent, or nothing if the object is elsewhere. */
  private condense(node: Node, object: Entry, orphans: Orphan[]): Entry[] | undefined {
    for (const entry of node.entries) {
      if (node.level === 0 ? entry.ref !== object.ref : !covers(entry.box, object.box)) continue;
      const parts = node.level === 0 ? [] : this.condense(this.nodes.read(entry.ref), object, orphans);
      if (parts === undefined) continue;
      const underfull = parts.length === 0 && node.entries.length <= this.least(node.level);
      if (!underfull || node.page === this.rootPage) return this.replace(node, entry, parts);
      for (const other of node.entries) if (other !== entry) orphans.push({ entry: other, level: node.level });
      this.nodes.free(node);
      return [];
    }
    return undefined;
  }

  private lockLeavesMeeting(node: Node, box: Box): void {
    for (const child of node.entries) {
      if (!meets(child.box, box)) continue;
      if (node.level === 1) this.lockGranule(leafGranule(child.ref), Mode.IX);
      else this.lockLeavesMeeting(this.nodes.read(child.ref), box);
    }
  }
}

export interface RTreeOptions extends BaselineOptions {
  /** Whether it holds points and not boxes. */
  points?: boolean;
}

export const rTreeSettings = (given: Record<string, unknown>) => ({
  capacity: capacityOption(given.capacity),
  points: choiceOption('points', given.points, [false, true]),
});

const rTreeKind = defineKind({
  type: 'RTree',
  options: ['capacity', 'points'],
  settings: rTreeSettings,
  open: (context, settings) => new GuttmanTree(context, { ...settings, stamped: false }),
});

export class RTree extends BaselineIndex {
  constructor(options?: RTreeOptions) {
    super(rTreeKind, options);
  }
}
