// The edges of a geometry under a tree of boxes, in one array. Nodes are in preorder, and each says where its subtree
// ends, so a search is one forward loop with no stack. Consecutive edges lie close together, so they need no sorting.

import { clearBox, emptyBox, enclose } from '@quoin/core/kit';
import { Dimension, type Part, type Path } from '../parts.js';

export type EdgeTree = Float64Array;

/** A node starts with its box. A leaf goes on with x and y of a run of vertices, and a branch with its children. */
export const enum Node {
  West,
  South,
  East,
  North,
  End,
  Tag,
  Body,
}

/** The tag of a leaf is the number of its part, above these bits. */
export const enum Tag {
  Branch = -1,
  Area = 1,
  StartsPath = 2,
  Bits = 2,
}

/** A polygon that holds the North Pole has one more edge, off the map at this latitude, for rays to cross. */
const LID = /* @__PURE__ */ Float64Array.of(-360, 91, 360, 91);

const EDGES_PER_LEAF = 8;
const FAN = 4;
/** More parts than this, or rings in one part, are put in Z-order, because they may be given in any order. */
const SORTED_FROM = 16;
const GRID_BITS = 15;

function inZOrder<T>(items: readonly T[], pathOf: (item: T) => Path): readonly T[] {
  if (items.length <= SORTED_FROM) return items;
  const box = emptyBox(2);
  for (const item of items) {
    for (let axis = 0; axis < 2; axis++) {
      box[axis] = Math.min(box[axis], pathOf(item)[axis]);
      box[axis + 2] = Math.max(box[axis + 2], pathOf(item)[axis]);
    }
  }
  const scale = (2 ** GRID_BITS - 1) / Math.max(box[2] - box[0], box[3] - box[1]);
  const keys = items.map((item) => {
    const [x, y] = [(pathOf(item)[0] - box[0]) * scale, (pathOf(item)[1] - box[1]) * scale];
    let key = 0;
    for (let bit = 0; bit < GRID_BITS; bit++) key |= (((x >> bit) & 1) | (((y >> bit) & 1) << 1)) << (2 * bit);
    return key;
  });
  return Array.from(keys.keys())
    .sort((a, b) => keys[a] - keys[b])
    .map((i) => items[i]);
}

/** Makes each point a part of its own: an edge of no length. */
function separatePoints(parts: readonly Part[]): readonly Part[] {
  if (parts.every(({ dimension }) => dimension !== Dimension.Points)) return parts;
  return parts.flatMap((part): Part | Part[] => {
    if (part.dimension !== Dimension.Points) return part;
    const [xy] = part.paths;
    return Array.from({ length: xy.length >> 1 }, (_, i) => ({
      dimension: Dimension.Line,
      paths: [Float64Array.of(xy[2 * i], xy[2 * i + 1], xy[2 * i], xy[2 * i + 1])],
    }));
  });
}

/** How many of `leaves` go under each child of their branch. */
function leavesPerChild(leaves: number): number {
  let each = 1;
  while (each * FAN < leaves) each *= FAN;
  return each;
}

function nodesOver(leaves: number): number {
  if (leaves <= 1) return leaves;
  const each = leavesPerChild(leaves);
  return 1 + Math.floor(leaves / each) * nodesOver(each) + nodesOver(leaves % each);
}

/** Writes the nodes, taking runs of edges from the paths in turn. */
class TreeWriter {
  readonly tree: EdgeTree;
  private readonly paths: Path[];
  private readonly tags: number[];
  private path = 0;
  private vertex = 0;

  constructor(paths: Path[], tags: number[]) {
    this.paths = paths;
    this.tags = tags;
    let leaves = 0;
    let edges = 0;
    for (const path of paths) {
      edges += (path.length >> 1) - 1;
      leaves += Math.ceil(((path.length >> 1) - 1) / EDGES_PER_LEAF);
    }
    this.tree = new Float64Array(Node.Body * nodesOver(leaves) + 2 * (edges + leaves));
    if (leaves > 0) this.write(0, leaves);
  }

  /** Returns where the subtree ends. */
  private write(node: number, leaves: number): number {
    if (leaves === 1) return this.writeLeaf(node);
    const { tree } = this;
    let end = node + Node.Body;
    clearBox(2, tree, node);
    for (let left = leaves, each = leavesPerChild(leaves); left > 0; left -= each) {
      const child = end;
      end = this.write(child, Math.min(each, left));
      enclose(2, tree, node, tree, child);
    }
    tree[node + Node.End] = end;
    tree[node + Node.Tag] = Tag.Branch;
    return end;
  }

  private writeLeaf(node: number): number {
    const { tree, vertex } = this;
    const path = this.paths[this.path];
    const last = Math.min(vertex + 2 * EDGES_PER_LEAF, path.length - 2);
    let end = node + Node.Body;
    clearBox(2, tree, node);
    for (let at = vertex; at <= last; at += 2) {
      const x = path[at];
      const y = path[at + 1];
      tree[end++] = x;
      tree[end++] = y;
      if (x < tree[node + Node.West]) tree[node + Node.West] = x;
      if (x > tree[node + Node.East]) tree[node + Node.East] = x;
      if (y < tree[node + Node.South]) tree[node + Node.South] = y;
      if (y > tree[node + Node.North]) tree[node + Node.North] = y;
    }
    tree[node + Node.End] = end;
    tree[node + Node.Tag] = this.tags[this.path] | (vertex === 0 && path !== LID ? Tag.StartsPath : 0);
    this.vertex = last < path.length - 2 ? last : 0;
    if (this.vertex === 0) this.path++;
    return end;
  }
}

/** The leaves of one part follow each other. */
export function buildEdgeTree(parts: readonly Part[]): EdgeTree {
  const paths: Path[] = [];
  const tags: number[] = [];
  inZOrder(separatePoints(parts), (part) => part.paths[0]).forEach((part, number) => {
    for (const path of inZOrder(part.paths, (one) => one)) paths.push(path);
    if (part.pole === 90) paths.push(LID);
    while (tags.length < paths.length)
      tags.push((number << Tag.Bits) | (part.dimension === Dimension.Area ? Tag.Area : 0));
  });
  return new TreeWriter(paths, tags).tree;
}

/** Whether `test` passes some leaf whose box meets `box`. It gets the leaf's start, and its last vertex. */
export function someLeaf(
  tree: EdgeTree,
  box: ArrayLike<number>,
  test: (node: number, last: number) => boolean,
): boolean {
  for (let node = 0; node < tree.length; ) {
    const end = tree[node + Node.End] | 0;
    const apart = tree[node] > box[2] || tree[node + 2] < box[0] || tree[node + 1] > box[3] || tree[node + 3] < box[1];
    if (apart) node = end;
    else if (tree[node + Node.Tag] === Tag.Branch) node += Node.Body;
    else if (test(node, end - 2)) return true;
    else node = end;
  }
  return false;
}
