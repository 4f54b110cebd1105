import { pathOf } from './cells.js';
import { chooseHole, type HoleyCell, intersect, leastCost, nested, withHoles } from './holey-cells.js';
import { type Cost, invariant, PointTree, type Stored, subtree, type Visit } from './point-tree.js';

/** A node, which also stands for the entry that leads to it. It owns its cell, less the smaller cells of its level. */
interface Node {
  /** 0 for a leaf. */
  readonly level: number;
  path: string;
  /** The node that has its entry. The entry is primary if that node is one level up, and otherwise elevated. */
  holder: Node | undefined;
  points: (Stored & { path: string })[];
  children: Node[];
}

/** A node as a search comes to it: for a part of its space, with the elevated entries that were met on the way. */
interface Way {
  node: Node;
  region: HoleyCell;
  pending: Node[];
}

const EVERYWHERE: HoleyCell = { path: '', holes: [] };

const newNode = (level: number, path: string): Node => ({ level, path, holder: undefined, points: [], children: [] });

const primariesOf = (node: Node): Node[] => node.children.filter(({ level }) => level === node.level - 1);

/** An elevated entry is followed only from a node of the level where it would be primary. */
function waysOn({ node, region, pending }: Way): Way[] {
  const entries = [...node.children, ...pending].filter(({ path }) => nested(path, region.path));
  const lower = entries.filter(({ level }) => level < node.level - 1);
  return withHoles(entries.filter(({ level }) => level === node.level - 1)).flatMap(([child, own]) => {
    const part = intersect(region, own);
    return part ? { node: child, region: part, pending: lower } : [];
  });
}

/**
 * Freeston's BV-tree, with Swinbank's corrections. Where a split would cut an entry in two, the entry is lifted into the
 * parent instead. So no split cascades downwards, and a point has one way down. Only primary entries count towards a
 * split; elevated ones take more pages when they must. Neither source defines deletion.
 */
export class BVTree extends PointTree<Node, Way & Visit<Node>> {
  private root = newNode(0, '');
  /** Entries that may have stopped straddling. */
  private readonly demotions: Node[] = [];

  /** The greatest share that any node uses of Freeston's limit: for each primary entry, one elevated from each level. */
  elevationOverLimit(): number {
    const shares = this.nodes()
      .filter(({ level }) => level > 1)
      .map((node) => (node.children.length / primariesOf(node).length - 1) / (node.level - 1));
    return Math.max(0, ...shares);
  }

  /** Every node's space must lie inside that of the node which holds its entry, or some search would not meet the entry. */
  check(): void {
    const nodes = this.nodes();
    const levels = Array.from({ length: this.root.level + 1 }, (_, at) => nodes.filter(({ level }) => level === at));
    const spaces = new Map(levels.flatMap(withHoles));
    for (const [node, space] of spaces) {
      const owns = (path: string): boolean => intersect(space, { path, holes: [] }) !== undefined;
      invariant(
        node.points.every(({ path }) => owns(path)),
        'a point in the wrong leaf',
      );
      invariant(primariesOf(node).length <= this.capacity, 'a node with too many primary entries');
      for (const child of node.children) {
        const inner = spaces.get(child) as HoleyCell;
        const outside = [{ path: '', holes: [node.path] }, ...space.holes.map((path) => ({ path, holes: [] }))];
        invariant(
          child.holder === node && !outside.some((part) => intersect(inner, part)),
          'an entry outside its node',
        );
      }
    }
  }

  protected add(stored: Stored): void {
    const path = pathOf(stored.point);
    // For each level, the entry with the smallest cell around the point so far.
    const owners: Node[] = [];
    let node = this.root;
    for (this.markRead(node); node.level > 0; this.markRead(node)) {
      for (const child of node.children) {
        const longest = owners[child.level]?.path.length ?? -1;
        if (child.path.length > longest && path.startsWith(child.path)) owners[child.level] = child;
      }
      node = owners[node.level - 1];
    }
    node.points.push({ ...stored, path });
    this.changed(node);
    while (this.demotions.length > 0) this.demote(this.demotions.shift() as Node);
  }

  protected start(): Way & Visit<Node> {
    return { node: this.root, region: EVERYWHERE, pending: [], cost: 0 };
  }

  protected branches(way: Way, cost: Cost): (Way & Visit<Node>)[] {
    return waysOn(way).map((next) => ({ ...next, cost: leastCost(next.region, this.dimensions, cost) }));
  }

  protected nodes(): Node[] {
    return subtree(this.root, (node) => node.children);
  }

  private place(entry: Node, holder: Node): void {
    entry.holder?.children.splice(entry.holder.children.indexOf(entry), 1);
    entry.holder = holder;
    holder.children.push(entry);
  }

  /** Writes a node, and splits it if it is too full. Equal points, which no cell parts, take more pages. */
  private changed(node: Node): void {
    this.markWritten(node);
    const counted = node.level === 0 ? node.points : primariesOf(node);
    if (counted.length <= this.capacity) return;
    const hole = chooseHole(
      node.path,
      counted.map(({ path }) => path),
    );
    if (hole !== undefined) this.split(node, hole);
  }

  private split(outer: Node, hole: string): void {
    if (outer.holder === undefined) {
      this.root = newNode(outer.level + 1, '');
      this.place(outer, this.root);
    }
    // The new entries go where the old one is, which need not be one level up.
    const holder = outer.holder as Node;
    const inner = newNode(outer.level, hole);
    this.place(inner, holder);
    inner.points = outer.points.filter(({ path }) => path.startsWith(hole));
    outer.points = outer.points.filter(({ path }) => !path.startsWith(hole));

    // Of each level, only the smallest cell around the hole can have space on both sides.
    const around: Node[] = [];
    for (const child of outer.children.filter(({ path }) => hole.startsWith(path))) {
      if (child.path.length > (around[child.level]?.path.length ?? -1)) around[child.level] = child;
    }
    const straddlers = around.filter(({ path }) => path !== hole).reverse();
    for (const child of straddlers) this.place(child, holder);
    for (const child of outer.children.filter(({ path }) => path.startsWith(hole))) this.place(child, inner);
    if (hole.length === outer.path.length + 1) outer.path += hole.endsWith('0') ? '1' : '0';

    // The outer region goes first: once its hole has gone down, it would look larger than it is.
    this.demotions.push(outer, inner, ...straddlers);
    this.markWritten(inner);
    this.changed(holder);
  }

  /**
   * Lowers an entry for as long as one node of the next level has all its space. It searches for those nodes from the
   * root, by every way that leads to a part of that space, since their entries may be elevated in different branches.
   */
  private demote(entry: Node): void {
    const from = entry.holder as Node;
    let ways: Way[] = [{ node: this.root, region: { path: entry.path, holes: [] }, pending: [] }];
    if (from.level === entry.level + 1) return;
    for (let level = this.root.level; level > entry.level + 1; level--) {
      const holder = entry.holder as Node;
      if (level === holder.level) ways = ways.filter(({ node }) => node === holder);
      for (const { node } of ways) this.markRead(node);
      const holes = ways
        .flatMap(({ node }) => node.children)
        .filter((other) => other.level === entry.level && other !== entry && other.path.startsWith(entry.path))
        .map(({ path }) => path);
      ways = ways.flatMap((way) => {
        const region = intersect(way.region, { path: entry.path, holes });
        return region ? waysOn({ ...way, region }) : [];
      });
      if (level !== holder.level) continue;
      if (ways.some(({ node }) => node !== ways[0].node)) break;
      this.markRead(ways[0].node);
      this.place(entry, ways[0].node);
    }
    if (entry.holder === from) return;
    this.markWritten(from);
    this.changed(entry.holder as Node);
  }
}
