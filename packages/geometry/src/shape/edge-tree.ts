// The edges of a geometry under a tree of boxes, in one array. Nodes are in preorder, and each says where its subtree
// ends, so a search is one forward loop with no stack. Consecutive edges lie close together, so they need no sorting.

import { clearBox, enclose } from '@quoin/core/kit';
import { Dimension, type Part, type Path } from '../parts.js';
import { zOrder } from '../z-order.js';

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

/** The tag of a branch is negative. That of a leaf is the number of its part, above these bits. */
export const enum Tag {
  /** A branch over whole parts, which hold nothing outside its box. */
  Parts = -2,
  /** A branch over some of the edges of one part. */
  Edges = -1,
  Area = 1,
  StartsPath = 2,
  Bits = 2,
}

/** A polygon that holds the North Pole has one more edge, off the map at this latitude, for rays to cross. */
const LID = /* @__PURE__ */ Float64Array.of(-360, 91, 360, 91);

const EDGES_PER_LEAF = 12;
/** A path of up to this many edges is one leaf, since scanning it takes less time than choosing among boxes. */
const SHORT_PATH = 32;
const FAN = 4;
/** More parts than this, or rings in one part, are put in Z-order, because they may be given in any order. */
const SORTED_FROM = 16;

function inZOrder<T>(items: readonly T[], pathOf: (item: T) => Path): readonly T[] {
  if (items.length <= SORTED_FROM) return items;
  const starts = Float64Array.from({ length: 2 * items.length }, (_, at) => pathOf(items[at >> 1])[at & 1]);
  return Array.from(zOrder(starts), (i) => items[i]);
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

/** How many of `items` go under each child of their branch. */
function itemsPerChild(items: number): number {
  let each = 1;
  while (each * FAN < items) each *= FAN;
  return each;
}

function branchesOver(items: number): number {
  if (items <= 1) return 0;
  const each = itemsPerChild(items);
  return 1 + Math.floor(items / each) * branchesOver(each) + branchesOver(items % each);
}

const edgesOf = (path: Path): number => (path.length >> 1) - 1;
const edgesPerLeaf = (path: Path): number => (edgesOf(path) <= SHORT_PATH ? SHORT_PATH : EDGES_PER_LEAF);
const leavesOf = (paths: readonly Path[]): number =>
  paths.reduce((sum, path) => sum + Math.ceil(edgesOf(path) / edgesPerLeaf(path)), 0);

/** Writes a tree of parts, each of which is a tree of leaves. It takes parts, paths and runs of edges in turn. */
class TreeWriter {
  readonly tree: EdgeTree;
  private readonly parts: readonly Part[];
  private part = 0;
  private path = 0;
  private vertex = 0;

  constructor(parts: readonly Part[]) {
    let length = Node.Body * branchesOver(parts.length);
    for (const { paths } of parts) {
      const leaves = leavesOf(paths);
      length += Node.Body * (branchesOver(leaves) + leaves) + 2 * leaves;
      for (const path of paths) length += 2 * edgesOf(path);
    }
    this.parts = parts;
    this.tree = new Float64Array(length);
    if (parts.length > 0) this.write(0, parts.length, Tag.Parts);
  }

  /** Writes a subtree of so many parts or leaves, and returns where it ends. */
  private write(node: number, items: number, tag: Tag.Parts | Tag.Edges): number {
    if (items === 1) return tag === Tag.Parts ? this.writePart(node) : this.writeLeaf(node);
    const { tree } = this;
    let end = node + Node.Body;
    clearBox(2, tree, node);
    for (let left = items, each = itemsPerChild(items); left > 0; left -= each) {
      const child = end;
      end = this.write(child, Math.min(each, left), tag);
      enclose(2, tree, node, tree, child);
    }
    tree[node + Node.End] = end;
    tree[node + Node.Tag] = tag;
    return end;
  }

  private writePart(node: number): number {
    const { tree } = this;
    const { paths, pole } = this.parts[this.part];
    const end = this.write(node, leavesOf(paths), Tag.Edges);
    if (tree[node + Node.Tag] === Tag.Edges) tree[node + Node.Tag] = Tag.Parts;
    if (pole === -90) tree[node + Node.South] = pole;
    this.part++;
    this.path = 0;
    return end;
  }

  private writeLeaf(node: number): number {
    const { tree, vertex, part } = this;
    const { paths, dimension } = this.parts[part];
    const path = paths[this.path];
    const last = Math.min(vertex + 2 * edgesPerLeaf(path), path.length - 2);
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
    const starts = vertex === 0 && path !== LID ? Tag.StartsPath : 0;
    tree[node + Node.End] = end;
    tree[node + Node.Tag] = (part << Tag.Bits) | starts | (dimension === Dimension.Area ? Tag.Area : 0);
    this.vertex = last < path.length - 2 ? last : 0;
    if (this.vertex === 0) this.path++;
    return end;
  }
}

function arranged(part: Part): Part {
  if (part.paths.length <= SORTED_FROM && part.pole !== 90) return part;
  return { ...part, paths: inZOrder(part.paths, (path) => path).concat(part.pole === 90 ? [LID] : []) };
}

export const buildEdgeTree = (parts: readonly Part[]): EdgeTree =>
  new TreeWriter(inZOrder(separatePoints(parts), (part) => part.paths[0]).map(arranged)).tree;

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
    else if (tree[node + Node.Tag] < 0) node += Node.Body;
    else if (test(node, end - 2)) return true;
    else node = end;
  }
  return false;
}
