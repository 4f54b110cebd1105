import { chooseKDBPlane, type KDBPolicy, type Plane, Side, sideOf } from '../planes.js';
import { type Cell, meetsCell, unitCube } from './cells.js';
import { CellTree, invariant, type Stored } from './point-tree.js';

interface Node {
  readonly isLeaf: boolean;
  readonly cell: Cell;
  /** The axis that is next in rotation. */
  readonly axis: number;
  points: Stored[];
  children: Node[];
}

const boxOf = (point: readonly number[]): number[] => [...point, ...point];

/** Robinson's K-D-B-tree in any number of dimensions, by insertion only. In two, it grows as `KDBTree` does. */
export class GeneralKDBTree extends CellTree<Node> {
  /** Nodes cut in two because an ancestor was. */
  forcedSplits = 0;
  private readonly policy: KDBPolicy;
  protected root: Node = { isLeaf: true, cell: unitCube(this.dimensions), axis: 0, points: [], children: [] };

  constructor(dimensions: number, capacity: number, policy: KDBPolicy = 'fewestCuts') {
    super(dimensions, capacity);
    this.policy = policy;
  }

  check(): void {
    for (const { cell, points, children } of this.nodes()) {
      invariant(
        points.every(({ point }) => meetsCell(boxOf(point), cell)),
        'a point in the wrong leaf',
      );
      invariant(children.length <= this.capacity, 'a node with too many children');
    }
  }

  protected add(stored: Stored): void {
    let top = this.descend(this.root, stored, boxOf(stored.point));
    while (top.length > 1) top = this.settle({ ...this.root, isLeaf: false, axis: 0, points: [], children: top });
    [this.root] = top;
  }

  /** Adds a point below a node, and returns the nodes that take its place. */
  private descend(node: Node, stored: Stored, box: number[]): Node[] {
    this.markRead(node);
    if (node.isLeaf) {
      node.points.push(stored);
      return this.settle(node);
    }
    const owner = node.children.findIndex(({ cell }) => meetsCell(box, cell));
    const parts = this.descend(node.children[owner], stored, box);
    if (parts.length === 1) return [node];
    node.children.splice(owner, 1, ...parts);
    return this.settle(node);
  }

  /** Writes a node, split if need be. Equal points, which no plane parts, take more pages. */
  private settle(node: Node): Node[] {
    if (node.points.length + node.children.length > this.capacity) {
      const boxes = node.isLeaf ? node.points.map(({ point }) => boxOf(point)) : node.children.map(({ cell }) => cell);
      const plane = chooseKDBPlane(boxes, this.policy, node.axis, this.capacity);
      if (plane !== undefined) return this.split(node, plane).flat();
    }
    this.markWritten(node);
    return [node];
  }

  /** Returns the nodes on the low side, and those on the high side. */
  private split(node: Node, plane: Plane): Node[][] {
    const halves = [plane.axis + this.dimensions, plane.axis].map((face): Node => {
      const [cell, axis] = [node.cell.with(face, plane.value), (plane.axis + 1) % this.dimensions];
      return { isLeaf: node.isLeaf, cell, axis, points: [], children: [] };
    });
    for (const stored of node.points) halves[sideOf(boxOf(stored.point), plane)].points.push(stored);
    for (const child of node.children) {
      const side = sideOf(child.cell, plane);
      if (side !== Side.Both) {
        halves[side].children.push(child);
        continue;
      }
      this.forcedSplits++;
      this.markRead(child);
      for (const [i, parts] of this.split(child, plane).entries()) halves[i].children.push(...parts);
    }
    this.markFreed(node);
    return halves.map((half) => this.settle(half));
  }
}
