import { corruptPage } from '@quoin/core/kit';
import { type Cell, divides, narrow, sameCell } from '../page/cell.js';
import {
  appendCut,
  branchOf,
  type Cut,
  cellAfter,
  continuations,
  cutsOf,
  isCut,
  isHole,
  KdNode,
  pathTo,
  readKdTree,
  redecorate,
  writeKdTree,
} from '../page/kd-tree.js';
import { Head, Link, Node } from '../page/layout.js';
import type { Brick, PathStep } from '../page/locate.js';
import type { Tree } from '../page/tree.js';

/** A split that has to be posted. */
export interface Split {
  readonly container: Brick;
  /** From the container's kd-root to the side pointer. */
  readonly path: KdNode[];
  /** The box of the extracted page. */
  readonly box: Cell;
  readonly parent: PathStep | undefined;
}

/** A parent's kd-tree with an index term merged into it. */
interface MergedTerm {
  readonly root: KdNode;
  /** The place whose cell is the box of the extracted page. */
  place: KdNode;
  posted: number;
  omitted: number;
  /** Posted nodes that had been omitted before, and so went above a hanging tree. */
  restored: number;
}

/** The side of a missing cut that a hanging tree lies on. The tighter cut that was posted in its stead tells. */
function hangsHigh(parent: number, hanging: KdNode, missing: Cut): boolean {
  const tighter = cutsOf(hanging, hanging.page).find((cut) => cut.axis === missing.axis);
  if (tighter === undefined) throw corruptPage(parent, 'has a kd-tree that contradicts that of its child');
  return tighter.value > missing.value;
}

/** Puts a copy of a cut in a place. What was there goes to one side, and the other side gets the same child. */
function insertCut(place: KdNode, cut: Cut, hangingHigh: boolean): void {
  const hanging = new KdNode(0).become(place);
  const rest = new KdNode(place.page);
  place.cut(cut.axis, cut.value, hangingHigh ? rest : hanging, hangingHigh ? hanging : rest);
}

/** A branch of a copied cut is a complete boundary if the original is one and both have the same cell. */
function markComplete(copy: Cut, copyCell: Cell, cut: Cut, cell: Cell): void {
  for (const high of [false, true]) {
    const branch = branchOf(copy, high);
    const side = (whole: Cell): Cell => narrow(whole.slice(), cut.axis, cut.value, high);
    branch.complete = isHole(copy, branch) || (branchOf(cut, high).complete && sameCell(side(copyCell), side(cell)));
  }
}

/** Walks the path in the container and the container's fragment in the parent side by side, adding what is missing. */
export function mergeTerm(tree: Tree, parent: number, { container, path, box }: Split, condense: boolean): MergedTerm {
  const root = readKdTree(tree, parent);
  // The parent may itself have been reached through a secondary parent, part of the way down its own kd-tree.
  const isStart = (node: KdNode): boolean =>
    node.page === container.page && (!isCut(node) || divides(container.cell, node.axis, node.value));
  const place = pathTo(root, box).find(isStart) as KdNode;
  const result: MergedTerm = { root, place, posted: 0, omitted: 0, restored: 0 };
  const cell = container.cell.slice();
  const placeCell = container.cell.slice();
  for (const cut of path.filter(isCut)) {
    const { axis, value } = cut;
    const { place } = result;
    const high = box[axis] >= value;
    // A secondary parent starts further down the path.
    if (!divides(cell, axis, value)) continue;
    if (!isCut(place) || place.axis !== axis || place.value !== value) {
      const hangingHigh = isCut(place) ? hangsHigh(parent, place, cut) : high;
      const isFace = box[high ? axis : tree.layout.dimensions + axis] === value;
      if (condense && !isFace && hangingHigh === high) {
        result.omitted++;
        narrow(cell, axis, value, high);
        continue;
      }
      result.posted++;
      if (isCut(place)) result.restored++;
      insertCut(place, cut, hangingHigh);
    }
    markComplete(place as Cut, placeCell, cut, cell);
    narrow(cell, axis, value, high);
    narrow(placeCell, axis, value, high);
    result.place = branchOf(place as Cut, high);
  }
  return result;
}

/**
 * Decorates a place with the extracted page. Secondary parents below it lie wholly inside that page, so they need no
 * new nodes and are relabelled in the same action. One that was left naming the container would dangle once that is
 * freed.
 */
export function decorate(tree: Tree, place: KdNode, extracted: number): void {
  const pointers = place.side ? [place] : continuations(place);
  if (place.side) {
    place.continued = false;
    tree.setHead(place.page, Head.ContinuesFrom, 0);
  } else {
    redecorate(place, extracted);
  }
  for (const { page } of pointers) {
    const root = readKdTree(tree, page);
    pointers.push(...continuations(root));
    redecorate(root, extracted);
    writeKdTree(tree, page, root);
  }
}

/**
 * Nearly every term is one cut, in place of a kd-leaf that names the container. Such a term is added without decoding
 * the parent. Returns whether this was one, and had room.
 */
export function appendOneCutTerm(tree: Tree, parent: Brick, { container, path, box }: Split): boolean {
  const { segment, layout } = tree;
  const at = segment.read(parent.page);
  const { i32, f64 } = segment;
  const cell = parent.cell.slice();
  let word: number = Head.Root;
  while (i32[at + word] < 0) {
    const node = layout.pageWords + i32[at + word];
    const axis = i32[at + node + Node.Info] & Node.AxisMask;
    const value = f64[(at + node) >> 1];
    narrow(cell, axis, value, box[axis] >= value);
    word = node + Node.Low + +(box[axis] >= value);
  }
  if (i32[at + word] !== container.page << Link.Shift || i32[at + Head.Nodes] === layout.indexNodes) return false;
  if (!sameCell(cell, cellAfter(path.slice(0, -1), container.cell))) return false;
  const last = path[path.length - 2] as Cut;
  const pointer = path[path.length - 1];
  const high = pointer === last.high;
  const cut = new KdNode(container.page).cut(last.axis, last.value);
  branchOf(cut, high).page = pointer.page;
  branchOf(cut, !high).complete = branchOf(last, !high).complete;
  appendCut(tree, parent.page, word, cut);
  return true;
}
