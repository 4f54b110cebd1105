import { Mode } from '@quoin/core/composite';
import {
  around,
  type Box,
  covers,
  EVERYWHERE,
  equal,
  gap,
  holdsPartOf,
  intersection,
  meets,
  orderBy,
  subtract,
  uncovered,
  union,
} from './box.js';
import { Counter, externalGranule, leafGranule, OUTSIDE_GRANULE } from './box-tree.js';
import { type Plan, startPlan } from './extension.js';
import { type Entry, entryOf, type Node, newNode } from './nodes.js';
import { PartitionTree } from './partition-tree.js';
import { type Plane, Side, sideOf } from './planes.js';

/** Dai's fill factor: the share of a node's capacity that the larger half of a split should not exceed. */
export const FILL_FACTOR = 0.7;

/** After this many compelled splits, what is still uncovered gets a branch of its own, which always succeeds. */
const MAX_COMPELLED_SPLITS = 4;

/** A piece of a new box, and the child that takes it. Without a child, it starts a new branch. */
export interface Share {
  child: Entry | undefined;
  piece: Box;
}

/** The planes of a box's four sides. */
export const facesOf = (box: Box): Plane[] => box.map((value, side) => ({ axis: side % 2, value }));

function sharesOf(children: readonly Entry[], { boxes, rest }: Plan, target: Box): Share[] {
  const shares: Share[] = [];
  let left = [target];
  for (const [i, box] of boxes.entries()) {
    if (!meets(box, target) || !left.some((piece) => holdsPartOf(box, piece))) continue;
    shares.push({ child: children[i], piece: intersection(box, target) });
    left = left.flatMap((piece) => subtract(piece, box));
  }
  return shares.concat(rest.map((piece) => ({ child: undefined, piece })));
}

/** What the R+-tree and the published ZR+-tree share: tight disjoint boxes, objects in several leaves, and GLIP. */
export abstract class ClippingTree extends PartitionTree {
  /** How to extend children so that they cover the target. Nothing at a dead end. */
  protected abstract plan(children: readonly Entry[], target: Box): Plan | undefined;

  /** Tries to clear a dead end without cutting a node. */
  protected rearrange(_node: Node, _target: Box): void {}

  /** Puts a piece of an object in a leaf. */
  protected admit(leaf: Node, object: Entry, piece: Box): void {
    leaf.entries.push(this.keep(object, piece));
  }

  protected insert(object: Entry): void {
    const root = this.readRoot();
    this.replaceRoot(root, this.add(root, EVERYWHERE, object, object.box, 0));
  }

  /** A node underflows only when it is empty (Dai, section 3.2.4). */
  protected erase(object: Entry): void {
    const root = this.readRoot();
    this.replaceRoot(root, this.prune(root, EVERYWHERE, object));
    this.lowerRoot();
  }

  /** Dai's Algorithm 2: X on each leaf that takes a piece, and on each external granule that shrinks. */
  protected lockForWrite(box: Box): void {
    const root = this.readRoot();
    if (!covers(around(root.entries), box)) this.lockGranule(OUTSIDE_GRANULE, Mode.X);
    if (root.level === 0) this.lockGranule(leafGranule(root.page), Mode.X);
    else this.lockShares(root, box);
  }

  protected describe(node: Node, region: Box): Box | undefined {
    return node.entries.length > 0 ? intersection(this.tightBox(node, region), region) : undefined;
  }

  protected fault(node: Node, box: Box): string | undefined {
    if (box !== EVERYWHERE && !equal(this.tightBox(node, box), box)) return 'does not have a tight box in its parent';
    return this.overlapFault(node);
  }

  /** Divides a box among a node's children, which may be rearranged or cut to make that possible. */
  protected divide(node: Node, target: Box, mayRearrange: boolean): Share[] {
    const shares = this.tryDivide(node, target);
    if (shares !== undefined) return shares;
    if (!mayRearrange) return this.compel(node, target);
    this.bump(Counter.DeadEnds);
    this.rearrange(node, target);
    return this.tryDivide(node, target) ?? this.compel(node, target);
  }

  /** Hands an entry that belongs in nodes of `level` to the children of `node`, which the caller writes. */
  protected deliver(node: Node, shares: Share[], entry: Entry, level: number): void {
    for (const { child, piece } of shares) {
      if (child === undefined) {
        node.entries.push(...this.add(newNode(node.level - 1, []), piece, entry, piece, level));
      } else {
        const parts = this.add(this.nodes.read(child.ref), union(child.box, piece), entry, piece, level);
        const same = parts.length === 1 && parts[0].ref === child.ref && equal(parts[0].box, child.box);
        if (!same) node.entries.splice(node.entries.indexOf(child), 1, ...parts);
      }
    }
  }

  private tightBox(node: Node, region: Box): Box {
    return around(node.level > 0 ? node.entries : node.entries.map((entry) => ({ box: this.visible(entry, region) })));
  }

  private replaceRoot(root: Node, parts: Entry[]): void {
    this.raiseRoot(parts, root.level, (node) => this.settle(node, EVERYWHERE));
  }

  /** Returns the entries that stand for the node afterwards. */
  private add(node: Node, region: Box, entry: Entry, piece: Box, level: number): Entry[] {
    const before = [...node.entries];
    if (node.level > level) this.deliver(node, this.divide(node, piece, true), entry, level);
    else if (level === 0) this.admit(node, entry, piece);
    else node.entries.push(entry);
    return this.settleIfChanged(node, region, before);
  }

  private prune(node: Node, region: Box, object: Entry): Entry[] {
    const before = node.entries;
    node.entries = before.flatMap((entry) => {
      if (node.level === 0) return entry.ref === object.ref ? [] : [entry];
      if (!meets(entry.box, object.box)) return [entry];
      const parts = this.prune(this.nodes.read(entry.ref), entry.box, object);
      return parts.length === 1 && parts[0].ref === entry.ref && equal(parts[0].box, entry.box) ? [entry] : parts;
    });
    return this.settleIfChanged(node, region, before);
  }

  private settleIfChanged(node: Node, region: Box, before: Entry[]): Entry[] {
    const same = node.entries.length === before.length && node.entries.every((entry, i) => entry === before[i]);
    return same ? [entryOf(this.tightBox(node, region), node.page)] : this.settle(node, region);
  }

  private tryDivide({ entries }: Node, target: Box): Share[] | undefined {
    const child = entries.find(({ box }) => covers(box, target));
    if (child !== undefined || entries.length === 0) return [{ child, piece: target }];
    const plan = this.plan(entries, target);
    return plan && sharesOf(entries, plan, target);
  }

  /** The compelled split: cuts the nearest child along a side of the uncovered hole, so that a part can slide in. */
  private compel(node: Node, target: Box): Share[] {
    this.bump(Counter.CompelledSplits);
    for (let splits = 0; splits < MAX_COMPELLED_SPLITS; splits++) {
      const [hole] = uncovered(target, node.entries);
      const crossing = (child: Entry) => facesOf(hole).find((plane) => sideOf(child.box, plane) === Side.Both);
      const child = orderBy(node.entries, ({ box }) => gap(box, hole)).find(crossing);
      if (child === undefined) break;
      node.entries.splice(node.entries.indexOf(child), 1, ...this.forceSplit(child, crossing(child) as Plane).flat());
      const shares = this.tryDivide(node, target);
      if (shares !== undefined) return shares;
    }
    return sharesOf(node.entries, startPlan(node.entries, target), target);
  }

  private lockShares(node: Node, target: Box): void {
    const shares = this.tryDivide(node, target);
    const extending = shares?.some(({ child, piece }) => !child || !covers(child.box, piece)) ?? true;
    if (extending) this.lockGranule(externalGranule(node.page), Mode.X);
    for (const { child, piece } of shares ?? []) {
      if (child === undefined) continue;
      if (node.level === 1) this.lockGranule(leafGranule(child.ref), Mode.X);
      else this.lockShares(this.nodes.read(child.ref), piece);
    }
  }
}
