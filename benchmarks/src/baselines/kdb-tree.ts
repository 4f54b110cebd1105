import { Mode } from '@quoin/core/composite';
import { choiceOption, defineKind, type StructureContext } from '@quoin/core/kit';
import { BaselineIndex, type BaselineOptions, capacityOption } from './baseline-index.js';
import { around, type Box, cheapest, covers, EVERYWHERE, meets, overlaps, uncovered, union } from './box.js';
import { leafGranule } from './box-tree.js';
import { type Entry, entryOf, type Node } from './nodes.js';
import { PartitionTree } from './partition-tree.js';
import { chooseKDBPlane, KDB_LEAST_FILL, KDB_POLICIES, type KDBPolicy, type Plane } from './planes.js';

/** Regions are half-open, which gives each point one owner. */
const owns = (region: Box, point: Box): boolean =>
  covers(region, point) && point[0] < region[2] && point[1] < region[3];

const ownerOf = (node: Node, point: Box): Entry => node.entries.find(({ box }) => owns(box, point)) as Entry;

/** Robinson's K-D-B-tree: the regions of a node's children tile its own. */
class RobinsonTree extends PartitionTree {
  private readonly policy: KDBPolicy;

  constructor(context: StructureContext, { capacity, policy }: { capacity: number; policy: KDBPolicy }) {
    super(context, { capacity, points: true, stamped: false });
    this.policy = policy;
  }

  protected insert(point: Entry): void {
    this.change(point, false);
  }

  protected erase(point: Entry): void {
    this.change(point, true);
    this.lowerRoot();
  }

  protected lockForWrite(point: Box): void {
    let node = this.readRoot();
    while (node.level > 0) node = this.nodes.read(ownerOf(node, point).ref);
    this.lockGranule(leafGranule(node.page), Mode.IX);
  }

  protected choosePlane(node: Node): Plane | undefined {
    const capacity = this.capacity(node.level);
    if (node.entries.length <= capacity) return undefined;
    return chooseKDBPlane(
      node.entries.map(({ box }) => box),
      this.policy,
      node.axis,
      capacity,
    );
  }

  protected describe(_node: Node, region: Box): Box {
    return region;
  }

  protected fault(node: Node, region: Box): string | undefined {
    const { level, entries } = node;
    if (level === 0) return entries.every(({ box }) => owns(region, box)) ? undefined : 'has a point of another page';
    const tiled = covers(region, around(entries)) && uncovered(region, entries).length === 0;
    return tiled ? this.overlapFault(node) : 'has children that do not tile it';
  }

  private change(point: Entry, removing: boolean): void {
    const root = this.readRoot();
    if (!this.descend(root, point, removing)) return;
    this.raiseRoot(this.settle(root, EVERYWHERE), root.level, (node) => this.settle(node, EVERYWHERE));
  }

  /** Adds or removes a point. Returns whether the node has changed; the caller writes it. */
  private descend(node: Node, point: Entry, removing: boolean): boolean {
    if (node.level === 0) {
      node.entries = removing ? node.entries.filter(({ ref }) => ref !== point.ref) : [...node.entries, point];
      return true;
    }
    const owner = ownerOf(node, point.box);
    const child = this.nodes.read(owner.ref);
    if (!this.descend(child, point, removing)) return false;
    const underfull = removing && child.entries.length < KDB_LEAST_FILL * this.capacity(child.level);
    const group = underfull && node.entries.length > 1 ? smallestBrick(node.entries, owner) : [owner];
    for (const sibling of group.filter((entry) => entry !== owner).map(({ ref }) => this.nodes.read(ref))) {
      child.entries.push(...sibling.entries);
      this.nodes.free(sibling);
    }
    const parts = this.settle(child, around(group));
    node.entries = node.entries.filter((entry) => !group.includes(entry)).concat(parts);
    return group.length > 1 || parts.length > 1;
  }
}

/** The fewest siblings, with `member` and at least one more, whose regions make up a box. */
function smallestBrick(siblings: Entry[], member: Entry): Entry[] {
  const bricks = siblings
    .filter((other) => other !== member && meets(other.box, member.box))
    .map((neighbour) => {
      for (let group = [entryOf(union(member.box, neighbour.box), 0)]; ; ) {
        const box = around(group);
        group = siblings.filter((other) => overlaps(other.box, box));
        if (covers(box, around(group))) return group;
      }
    });
  return cheapest(bricks, (group) => group.length);
}

const kdbKind = defineKind({
  type: 'KDBTree',
  options: ['capacity', 'policy'],
  settings: (given) => ({
    capacity: capacityOption(given.capacity),
    policy: choiceOption('policy', given.policy, KDB_POLICIES),
  }),
  open: (context, settings) => new RobinsonTree(context, settings),
});

/** A deletion repairs a node that is under a quarter full. `chooseKDBPlane` describes the policies. */
export class KDBTree extends BaselineIndex {
  constructor(options?: BaselineOptions & { policy?: KDBPolicy }) {
    super(kdbKind, options);
  }
}
