import { corruptPage } from '@quoin/core/kit';
import { type Cell, narrow } from './cell.js';
import { Head, Link, Mark, Node } from './layout.js';
import type { Tree } from './tree.js';

/**
 * A place in a page's kd-tree, decoded for the length of one structure change: a cut, a child pointer, a side pointer
 * or a data page's record list. Searches read the pages themselves.
 */
export class Twig {
  low: Twig | undefined = undefined;
  high: Twig | undefined = undefined;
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

  /** Takes on the content of another twig. `complete` describes the place, and so stays. */
  become(other: Twig): this {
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

  cut(axis: number, value: number, low = new Twig(this.page), high = new Twig(this.page)): Cut {
    this.axis = axis;
    this.value = value;
    this.low = low;
    this.high = high;
    return this as Cut;
  }

  /** Leaves a side pointer in this place, and returns what was here. */
  extractTo(sibling: number, continued: boolean): Twig {
    const subtree = new Twig(0).become(this);
    this.become(new Twig(sibling));
    this.side = true;
    this.continued = continued;
    return subtree;
  }
}

export type Cut = Twig & { low: Twig; high: Twig };

export const isCut = (twig: Twig): twig is Cut => twig.low !== undefined;

export const branchOf = (cut: Cut, high: boolean): Twig => (high ? cut.high : cut.low);

/** Whether a branch leaves the fragment of its cut: it is a side pointer, or is decorated with another child. */
export const isHole = (cut: Twig, branch: Twig): boolean => branch.side || branch.page !== cut.page;

/** The cuts from a twig down, in preorder. With `owner`, only those of that child's fragment. */
export function cutsOf(root: Twig, owner?: number): Cut[] {
  const cuts: Cut[] = [];
  const stack = [root];
  for (let twig = stack.pop(); twig !== undefined; twig = stack.pop()) {
    if (!isCut(twig) || (owner !== undefined && twig.page !== owner)) continue;
    cuts.push(twig);
    stack.push(twig.high, twig.low);
  }
  return cuts;
}

/** Sets every `size`, and returns the cuts in preorder. */
export function measure(root: Twig): Cut[] {
  const cuts = cutsOf(root);
  const sizeOf = (twig: Twig): number => (isCut(twig) ? twig.size : 0);
  for (let i = cuts.length - 1; i >= 0; i--) cuts[i].size = 1 + sizeOf(cuts[i].low) + sizeOf(cuts[i].high);
  return cuts;
}

/** Visits every twig, parents first, with a cell that the visitor may keep. */
export function eachCell(root: Twig, box: Cell, visit: (twig: Twig, cell: Cell, parent?: Cut) => void): void {
  const stack: [Twig, Cell, Cut?][] = [[root, box]];
  for (let next = stack.pop(); next !== undefined; next = stack.pop()) {
    const [twig, cell, parent] = next;
    visit(twig, cell, parent);
    if (!isCut(twig)) continue;
    stack.push([twig.high, narrow(cell.slice(), twig.axis, twig.value, true), twig]);
    stack.push([twig.low, narrow(cell.slice(), twig.axis, twig.value, false), twig]);
  }
}

/** The twigs that a point passes, from the root to a leaf. Given a box, it follows the low corner. */
export function pathTo(root: Twig, point: ArrayLike<number>): Twig[] {
  const path = [root];
  for (let twig = root; isCut(twig); path.push(twig)) twig = branchOf(twig, point[twig.axis] >= twig.value);
  return path;
}

/** The twigs from the root down to `target`. */
export function pathDownTo(root: Twig, target: Twig): Twig[] {
  const path = [target];
  for (const cut of cutsOf(root).reverse()) if (cut.low === path.at(-1) || cut.high === path.at(-1)) path.push(cut);
  return path.reverse();
}

/** The cell at the end of a path that starts in `box`. */
export function cellAfter(path: Twig[], box: Cell): Cell {
  const cell = box.slice();
  for (let i = 1; i < path.length; i++) narrow(cell, path[i - 1].axis, path[i - 1].value, path[i] === path[i - 1].high);
  return cell;
}

/** The side pointers through which the fragment that starts at `top` goes on in other pages. */
export function continuations(top: Twig): Twig[] {
  const pointers: Twig[] = [];
  for (const { low, high } of cutsOf(top, top.page)) {
    if (low.continued) pointers.push(low);
    if (high.continued) pointers.push(high);
  }
  return pointers;
}

/** Gives the fragment that starts at `top` to another child. */
export function redecorate(top: Twig, child: number): void {
  const former = top.page;
  for (const cut of cutsOf(top, former)) {
    if (cut.low.page === former) cut.low.page = child;
    if (cut.high.page === former) cut.high.page = child;
  }
  top.page = child;
}

export function readKdTree(tree: Tree, page: number): Twig {
  const { segment, layout } = tree;
  const at = segment.read(page);
  const { i32, f64 } = segment;
  const count = i32[at + Head.Nodes];
  if (count < 0 || count > layout.indexNodes) throw corruptPage(page, `claims ${count} kd-nodes`);
  const cuts = new Array<Twig | undefined>(count);
  const decode = (link: number, marks: number): Twig => {
    const twig = link < 0 ? cuts[-link / Node.Words - 1] : new Twig(link >> Link.Shift);
    if (twig === undefined) throw corruptPage(page, 'has a kd-tree with a broken link');
    twig.side = link > 0 && (link & Link.KindMask) !== Link.Child;
    twig.posted = link > 0 && (link & Link.KindMask) === Link.Posted;
    twig.continued = (marks & Mark.ContinuesTo) !== 0;
    twig.complete = (marks & Mark.Complete) !== 0;
    return twig;
  };
  for (let i = count - 1; i >= 0; i--) {
    const node = at + layout.pageWords - (i + 1) * Node.Words;
    const info = i32[node + Node.Info];
    const low = decode(i32[node + Node.Low], info >> Node.LowMarks);
    const high = decode(i32[node + Node.High], info >> Node.HighMarks);
    cuts[i] = new Twig(i32[node + Node.Owner]).cut(info & Node.AxisMask, f64[node >> 1], low, high);
  }
  return decode(i32[at + Head.Root], Mark.Complete);
}

function linkTo(twig: Twig, index: number): number {
  if (isCut(twig)) return -(index + 1) * Node.Words;
  return (twig.page << Link.Shift) | (twig.side ? (twig.posted ? Link.Posted : Link.Unposted) : Link.Child);
}

const marksOf = (twig: Twig): number => (twig.complete ? Mark.Complete : 0) | (twig.continued ? Mark.ContinuesTo : 0);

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
export function writeKdTree(tree: Tree, page: number, root: Twig): void {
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
