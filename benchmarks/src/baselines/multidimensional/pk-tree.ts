import { type Cell, cellOf, pathOf } from './cells.js';
import { CellTree, invariant, type Stored } from './point-tree.js';

interface Placed {
  path: string;
}

/** A cell that the tree has kept. It can hold points and children side by side. */
interface Node extends Placed {
  cell: Cell;
  points: (Stored & Placed)[];
  children: Node[];
}

const entriesOf = (node: Node): Placed[] => [...node.points, ...node.children];

function sharedLength(a: string, b: string, from: number): number {
  let length = from;
  while (length < a.length && a.charCodeAt(length) === b.charCodeAt(length)) length++;
  return length;
}

/**
 * The PK-tree of Wang, Yang and Muntz, as Samet describes it, over the halvings of the unit cube. Working upwards, a cell
 * is a node if it directly holds at least k points or nodes; otherwise it hands them to the cell around it. A node so has
 * from k to 2(k − 1) entries, whatever the order of the points. The tree is not balanced.
 */
export class PKTree extends CellTree<Node> {
  private readonly k = (this.capacity >> 1) + 1;
  protected readonly root = this.newNode('');

  /** The path of each node, with its number of entries. */
  outline(): [path: string, entries: number][] {
    return this.nodes().map((node) => [node.path, entriesOf(node).length]);
  }

  check(): void {
    for (const node of this.nodes()) {
      const entries = entriesOf(node);
      invariant(node === this.root || entries.length >= this.k, 'a node with fewer than k entries');
      invariant(
        entries.every(({ path }) => path.startsWith(node.path)),
        'an entry outside its node',
      );
      for (const half of ['0', '1']) {
        const inHalf = entries.filter(({ path }) => path.startsWith(node.path + half));
        invariant(inHalf.length < this.k, 'a cell with k entries that is no node');
      }
    }
  }

  protected add(stored: Stored): void {
    const path = pathOf(stored.point);
    const trail: Node[] = [];
    for (
      let node: Node | undefined = this.root;
      node;
      node = node.children.find((child) => path.startsWith(child.path))
    ) {
      this.markRead(node);
      trail.push(node);
    }
    trail[trail.length - 1].points.push({ ...stored, path });
    // A new node can leave its parent with too few entries, which can make a new node one level up, and so on.
    for (let changed = path, node = trail.pop() as Node; ; ) {
      this.markWritten(node);
      while (this.gather(node, changed));
      const parent = trail.pop();
      if (parent === undefined || node.points.length + node.children.length >= this.k) return;
      parent.points.push(...node.points);
      parent.children.splice(parent.children.indexOf(node), 1, ...node.children);
      this.markFreed(node);
      [changed, node] = [node.path, parent];
    }
  }

  /** Makes a node of the smallest cell on the way to `changed` that holds k of a node's entries, if there is one. */
  private gather(node: Node, changed: string): boolean {
    const entries = entriesOf(node);
    const shared = entries.map(({ path }) => sharedLength(changed, path, node.path.length));
    const deeper = shared.filter((length) => length > node.path.length);
    if (deeper.length < this.k) return false;
    const child = this.newNode(changed.slice(0, deeper.sort((a, b) => b - a)[this.k - 1]));
    const inside = ({ path }: Placed): boolean => path.startsWith(child.path);
    child.points = node.points.filter(inside);
    child.children = node.children.filter(inside);
    node.points = node.points.filter((point) => !inside(point));
    node.children = [...node.children.filter((other) => !inside(other)), child];
    this.markWritten(child);
    return true;
  }

  private newNode(path: string): Node {
    return { path, cell: cellOf(path, this.dimensions), points: [], children: [] };
  }
}
