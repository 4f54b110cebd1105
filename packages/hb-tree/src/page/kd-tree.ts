import { corruptPage, keepShape } from '@quoin/core/kit';
import { type Cell, narrow } from './cell.js';
import { Head, Link, Mark, Node } from './layout.js';
import type { Tree } from './tree.js';

/**
 * A place in a page's kd-tree, decoded for the length of one structure change: a cut, a child pointer, a side pointer
 * or a data page's record list. Searches read the pages themselves.
 */
export class KdNode {
  low: KdNode | undefined = undefined;
  high: KdNode | undefined = undefined;
  axis = 0;
  value = Number.NaN;
  /** The sibling of a side pointer. Otherwise the child whose fragment this is, which in a data page is 0. */
  page: number;
  side = false;
  /** Of a side pointer: whether the level above names the sibling. */
  posted = false;
  /** Of a side pointer: whether the fragment above it goes on in the sibling. */
  continued = false;
  /** Whether this place's cell is known to be a cell of the data level. */
  complete = true;
  /** The cuts from here down, as of the last `measure`. */
  size = 0;

  constructor(page: number) {
    this.page = page;
  }

  /** Takes on the content of another kd-node. `complete` describes the place, and so stays. */
  become(other: KdNode): this {
    this.low = other.low;
    this.high = other.high;
    this.axis = other.axis;
    this.value = other.value;
    this.page = other.page;
    this.side = other.side;
    this.posted = other.posted;
    this.continued = other.continued;
    return this;
  }

  cut(axis: number, value: number, low = new KdNode(this.page), high = new KdNode(this.page)): Cut {
    this.axis = axis;
    this.value = value;
    this.low = low;
    this.high = high;
    return this as Cut;
  }

  /** Leaves a side pointer in this place, and returns what was here. */
  extractTo(sibling: number, continued: boolean): KdNode {
    const subtree = new KdNode(0).become(this);
    this.become(new KdNode(sibling));
    this.side = true;
    this.continued = continued;
    return subtree;
  }
}

keepShape(KdNode, () => new KdNode(0));

export type Cut = KdNode & { low: KdNode; high: KdNode };

export const isCut = (node: KdNode): node is Cut => node.low !== undefined;

export const branchOf = (cut: Cut, high: boolean): KdNode => (high ? cut.high : cut.low);

/** Whether a branch leaves the fragment of its cut: it is a side pointer, or is decorated with another child. */
export const isHole = (cut: KdNode, branch: KdNode): boolean => branch.side || branch.page !== cut.page;

/** The cuts from a kd-node down, in preorder. With `owner`, only those of that child's fragment. */
export function cutsOf(root: KdNode, owner?: number): Cut[] {
  const cuts: Cut[] = [];
  const stack = [root];
  for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
    if (!isCut(node) || (owner !== undefined && node.page !== owner)) continue;
    cuts.push(node);
    stack.push(node.high, node.low);
  }
  return cuts;
}

/** Sets every `size`, and returns the cuts in preorder. */
export function measure(root: KdNode): Cut[] {
  const cuts = cutsOf(root);
  const sizeOf = (node: KdNode): number => (isCut(node) ? node.size : 0);
  for (let i = cuts.length - 1; i >= 0; i--) cuts[i].size = 1 + sizeOf(cuts[i].low) + sizeOf(cuts[i].high);
  return cuts;
}

/** Visits every kd-node, parents first, with a cell that the visitor may keep. */
export function eachCell(root: KdNode, box: Cell, visit: (node: KdNode, cell: Cell, parent?: Cut) => void): void {
  const stack: [KdNode, Cell, Cut?][] = [[root, box]];
  for (let next = stack.pop(); next !== undefined; next = stack.pop()) {
    const [node, cell, parent] = next;
    visit(node, cell, parent);
    if (!isCut(node)) continue;
    stack.push([node.high, narrow(cell.slice(), node.axis, node.value, true), node]);
    stack.push([node.low, narrow(cell.slice(), node.axis, node.value, false), node]);
  }
}

/** The kd-nodes that a point passes, from the root to a leaf. Given a box, it follows the low corner. */
export function pathTo(root: KdNode, point: ArrayLike<number>): KdNode[] {
  const path = [root];
  for (let node = root; isCut(node); path.push(node)) node = branchOf(node, point[node.axis] >= node.value);
  return path;
}

/** The kd-nodes from the root down to `target`. */
export function pathDownTo(root: KdNode, target: KdNode): KdNode[] {
  const path = [target];
  for (const cut of cutsOf(root).reverse()) if (cut.low === path.at(-1) || cut.high === path.at(-1)) path.push(cut);
  return path.reverse();
}

/** The cell at the end of a path that starts in `box`. */
export function cellAfter(path: KdNode[], box: Cell): Cell {
  const cell = box.slice();
  for (let i = 1; i < path.length; i++) narrow(cell, path[i - 1].axis, path[i - 1].value, path[i] === path[i - 1].high);
  return cell;
}

/** The side pointers through which the fragment that starts at `top` goes on in other pages. */
export function continuations(top: KdNode): KdNode[] {
  const pointers: KdNode[] = [];
  for (const { low, high } of cutsOf(top, top.page)) {
    if (low.continued) pointers.push(low);
    if (high.continued) pointers.push(high);
  }
  return pointers;
}

/** Gives the fragment that starts at `top` to another child. */
export function redecorate(top: KdNode, child: number): void {
  const former = top.page;
  for (const cut of cutsOf(top, former)) {
    if (cut.low.page === former) cut.low.page = child;
    if (cut.high.page === former) cut.high.page = child;
  }
  top.page = child;
}

export function readKdTree(tree: Tree, page: number): KdNode {
  const { segment, layout } = tree;
  const at = segment.read(page);
  const { i32, f64 } = segment;
  const count = i32[at + Head.Nodes];
  if (count < 0 || count > layout.indexNodes) throw corruptPage(page, `claims ${count} kd-nodes`);
  const cuts = new Array<KdNode | undefined>(count);
  const decode = (link: number, marks: number): KdNode => {
    const node = link < 0 ? cuts[-link / Node.Words - 1] : new KdNode(link >> Link.Shift);
    if (node === undefined) throw corruptPage(page, 'has a kd-tree with a broken link');
    node.side = link > 0 && (link & Link.KindMask) !== Link.Child;
    node.posted = link > 0 && (link & Link.KindMask) === Link.Posted;
    node.continued = (marks & Mark.ContinuesTo) !== 0;
    node.complete = (marks & Mark.Complete) !== 0;
    return node;
  };
  for (let i = count - 1; i >= 0; i--) {
    const node = at + layout.pageWords - (i + 1) * Node.Words;
    const info = i32[node + Node.Info];
    const low = decode(i32[node + Node.Low], info >> Node.LowMarks);
    const high = decode(i32[node + Node.High], info >> Node.HighMarks);
    cuts[i] = new KdNode(i32[node + Node.Owner]).cut(info & Node.AxisMask, f64[node >> 1], low, high);
  }
  return decode(i32[at + Head.Root], Mark.Complete);
}

function linkTo(node: KdNode, index: number): number {
  if (isCut(node)) return -(index + 1) * Node.Words;
  return (node.page << Link.Shift) | (node.side ? (node.posted ? Link.Posted : Link.Unposted) : Link.Child);
}

const marksOf = (node: KdNode): number => (node.complete ? Mark.Complete : 0) | (node.continued ? Mark.ContinuesTo : 0);

/** Stores a cut as node `index`. Any cuts below it follow in preorder. */
function writeNode(tree: Tree, at: number, index: number, { low, high, axis, value, page }: Cut): void {
  const { i32, f64 } = tree.segment;
  const node = at + tree.layout.pageWords - (index + 1) * Node.Words;
  f64[node >> 1] = value;
  i32[node + Node.Low] = linkTo(low, index + 1);
  i32[node + Node.High] = linkTo(high, index + 1 + (isCut(low) ? low.size : 0));
  i32[node + Node.Info] = axis | (marksOf(low) << Node.LowMarks) | (marksOf(high) << Node.HighMarks);
  i32[node + Node.Owner] = page;
}

/** In an index page with room, replaces the kd-leaf at `word` by a cut between its child and a new one. */
export function appendCut(tree: Tree, page: number, word: number, cut: Cut): void {
  const at = tree.segment.write(page);
  const { i32 } = tree.segment;
  const index = i32[at + Head.Nodes]++;
  writeNode(tree, at, index, cut);
  i32[at + word] = linkTo(cut, index);
  i32[at + Head.Count]++;
}

/** Stores a kd-tree that fits the page, whose level is set. A data page's records must leave room for it. */
export function writeKdTree(tree: Tree, page: number, root: KdNode): void {
  const cuts = measure(root);
  const at = tree.segment.write(page);
  const { i32 } = tree.segment;
  let unposted = 0;
  let decorations = 0;
  for (let i = 0; i < cuts.length; i++) {
    const { low, high, page: owner } = cuts[i];
    writeNode(tree, at, i, cuts[i]);
    unposted += +(low.side && !low.posted) + +(high.side && !high.posted);
    decorations += +(!low.side && low.page !== owner) + +(!high.side && high.page !== owner);
  }
  i32[at + Head.Root] = linkTo(root, 0);
  i32[at + Head.Nodes] = cuts.length;
  i32[at + Head.Unposted] = unposted;
  if (i32[at + Head.Level] > 0) i32[at + Head.Count] = decorations;
}
