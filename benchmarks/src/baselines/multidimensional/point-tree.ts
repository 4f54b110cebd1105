import { PageQueue } from '@quoin/core/kit';
import { type Cell, inWindow, meetsCell, squaredDistance } from './cells.js';

export interface Stored {
  id: number;
  point: readonly number[];
}

export interface TreeNode {
  points: Stored[];
  /** Whatever leads to other nodes. Each takes as much room as a point. */
  children: unknown[];
}

/** A place that a search has still to go, and the least cost of anything there. */
export interface Visit<Node extends TreeNode = TreeNode> {
  node: Node;
  cost: number;
}

/** What a search would pay to look in a cell: no more than for any cell inside it, and `Infinity` if it need not. */
export type Cost = (cell: Cell) => number;

/** Pages that one operation has read and written. */
export interface PageCount {
  reads: number;
  writes: number;
}

/**
 * A tree of points in the unit cube, in any number of dimensions, for Swinbank's comparison. Its nodes are plain objects,
 * and it counts pages by his rules: every entry has one size, a node with too many entries takes more pages, and an
 * operation pays for reading or writing a page only once.
 */
export abstract class PointTree<Node extends TreeNode = TreeNode, V extends Visit<Node> = Visit<Node>> {
  readonly accesses: PageCount = { reads: 0, writes: 0 };
  protected readonly dimensions: number;
  /** The entries in a page. */
  protected readonly capacity: number;
  private readonly read = new Set<Node>();
  private readonly written = new Set<Node>();

  constructor(dimensions: number, capacity: number) {
    this.dimensions = dimensions;
    this.capacity = capacity;
  }

  /** Throws if an invariant does not hold. */
  abstract check(): void;
  protected abstract add(stored: Stored): void;
  protected abstract start(): V;
  /** Where a search goes from a node that it has read. */
  protected abstract branches(visit: V, cost: Cost): V[];
  protected abstract nodes(): Node[];

  insert(id: number, point: readonly number[]): void {
    if (point.length !== this.dimensions || !point.every((value) => value >= 0 && value < 1)) {
      throw new RangeError(`Point ${id} is [${point}]; expected ${this.dimensions} numbers from 0 up to, but not, 1.`);
    }
    this.add({ id, point });
    this.endOperation();
  }

  /** The window is its minima and then its maxima. */
  search(window: readonly number[]): number[] {
    const ids: number[] = [];
    const cost: Cost = (cell) => (meetsCell(window, cell) ? 0 : Infinity);
    for (const visits = [this.start()]; visits.length > 0; ) {
      const visit = visits.pop() as V;
      for (const { id, point } of this.newPoints(visit.node)) if (inWindow(window, point)) ids.push(id);
      for (const branch of this.branches(visit, cost)) if (branch.cost === 0) visits.push(branch);
    }
    this.endOperation();
    return ids;
  }

  /** The best-first search of Hjaltason and Samet. Ties go to the lower id. */
  nearest(query: readonly number[], k: number): number[] {
    const best: { id: number; cost: number }[] = [];
    const bound = (): number => (best.length < k ? Infinity : best[k - 1].cost);
    const visits = [this.start()];
    const queue = new PageQueue();
    queue.push(0, 0);
    while (queue.size > 0 && queue.leastRank <= bound()) {
      const visit = visits[queue.pop()];
      for (const { id, point } of this.newPoints(visit.node)) {
        const cost = squaredDistance(query, point);
        if (cost > bound()) continue;
        best.push({ id, cost });
        best.sort((a, b) => a.cost - b.cost || a.id - b.id).splice(k);
      }
      for (const branch of this.branches(visit, (cell) => squaredDistance(query, cell))) {
        queue.push(visits.push(branch) - 1, branch.cost);
      }
    }
    this.endOperation();
    return best.map(({ id }) => id);
  }

  get pages(): number {
    return this.nodes().reduce((sum, node) => sum + this.pagesOf(node), 0);
  }

  protected markRead(node: Node): void {
    // A node that this operation has made is in memory already.
    if (!this.read.has(node) && !this.written.has(node)) this.accesses.reads += this.pagesOf(node);
    this.read.add(node);
  }

  protected markWritten(...nodes: Node[]): void {
    for (const node of nodes) this.written.add(node);
  }

  /** A node that is gone need not be written. */
  protected markFreed(node: Node): void {
    this.written.delete(node);
  }

  private pagesOf({ points, children }: Node): number {
    return Math.max(1, Math.ceil((points.length + children.length) / this.capacity));
  }

  /** Reads a node. A search can come to one by several ways, but takes its points only the first time. */
  private newPoints(node: Node): Stored[] {
    const seen = this.read.has(node);
    this.markRead(node);
    return seen ? [] : node.points;
  }

  private endOperation(): void {
    for (const node of this.written) this.accesses.writes += this.pagesOf(node);
    this.read.clear();
    this.written.clear();
  }
}

/** A tree in which each node has a plain cell, and a search goes straight from a node to its children. */
export abstract class CellTree<Node extends TreeNode & { cell: Cell; children: Node[] }> extends PointTree<Node> {
  protected abstract readonly root: Node;

  protected start(): Visit<Node> {
    return { node: this.root, cost: 0 };
  }

  protected branches({ node }: Visit<Node>, cost: Cost): Visit<Node>[] {
    const children: Node[] = node.children;
    return children.map((child) => ({ node: child, cost: cost(child.cell) }));
  }

  protected nodes(): Node[] {
    return subtree(this.root, (node) => node.children);
  }
}

/** A node and all below it. */
export const subtree = <Node>(node: Node, childrenOf: (node: Node) => Node[]): Node[] => [
  node,
  ...childrenOf(node).flatMap((child) => subtree(child, childrenOf)),
];

export function invariant(holds: boolean, fault: string): void {
  if (!holds) throw new Error(`The tree has ${fault}.`);
}
