import { type Cell, encloses, narrow, sameCell, wholeSpace } from './cell.js';
import { Head, Link, Node } from './layout.js';
import type { Tree } from './tree.js';

/**
 * A page and its box. Pages do not store their boxes, so one that was reached through a secondary parent is seen only
 * as far as that parent's box goes.
 */
export interface Brick {
  readonly page: number;
  readonly cell: Cell;
  /** Whether `cell` may be less than the whole box. */
  readonly clipped: boolean;
}

/** The smallest page of a level that is larger than a box and holds it. */
export interface PathStep extends Brick {
  /** The smallest such page that the level above knows of. Side pointers lead from there. */
  readonly entry: Brick;
  /** The cuts passed in this page. */
  readonly cuts: number;
}

const surrounds = (cell: Cell, box: Cell): boolean => encloses(cell, box) && !sameCell(cell, box);

/** The last decoration or side pointer in a page that surrounds the box. */
function crossPage(tree: Tree, from: Brick, box: Cell): Brick & { side: boolean; cuts: number } {
  const { segment, layout } = tree;
  const at = segment.read(from.page);
  const { i32, f64 } = segment;
  const end = at + layout.pageWords;
  const ownerOf = (link: number): number => (link < 0 ? i32[end + link + Node.Owner] : link >> Link.Shift);
  const cell = from.cell.slice();
  let link = i32[at + Head.Root];
  const clipped = from.clipped || (i32[at + Head.Level] > 0 && i32[at + Head.ContinuesFrom] === 1);
  let found = { page: ownerOf(link), cell: from.cell, clipped, side: false, cuts: 0 };
  for (let cuts = 1; link < 0; cuts++) {
    const node = end + link;
    const axis = i32[node + Node.Info] & Node.AxisMask;
    const high = box[axis] >= f64[node >> 1];
    narrow(cell, axis, f64[node >> 1], high);
    link = i32[node + Node.Low + +high];
    if (ownerOf(link) === found.page) continue;
    if (!surrounds(cell, box)) break;
    const side = link > 0 && (link & Link.KindMask) !== Link.Child;
    found = { page: ownerOf(link), cell: cell.slice(), clipped: from.clipped, side, cuts };
  }
  return found;
}

/** The step at each level from `lowest` up, indexed by level. Structure changes find their pages with this. */
export function locate(tree: Tree, box: Cell, lowest: number): PathStep[] {
  const descent = new Array<PathStep>(tree.height);
  let entry: Brick = { page: tree.root, cell: wholeSpace(tree.layout.dimensions), clipped: false };
  for (let level = descent.length - 1; level >= lowest; level--) {
    let brick = entry;
    let next = crossPage(tree, brick, box);
    for (; next.side; next = crossPage(tree, brick, box)) brick = next;
    descent[level] = { page: brick.page, cell: brick.cell, clipped: brick.clipped, entry, cuts: next.cuts };
    entry = next;
  }
  return descent;
}

/** Whether the way down to a data page is far longer than in a balanced tree, as it is at the front of a run. */
export function isDegenerate(tree: Tree, descent: PathStep[]): boolean {
  let cuts = 0;
  for (let level = 1; level < descent.length; level++) cuts += descent[level].cuts;
  return cuts > (descent.length - 1) * tree.layout.degenerateCuts;
}

/** The whole box of a page that may have been seen through a secondary parent. */
export function boxOf(tree: Tree, level: number, seen: Brick): Cell {
  let brick = seen;
  while (brick.clipped) {
    const around = locate(tree, brick.cell, level)[level];
    if (around.page !== brick.page) break;
    brick = around;
  }
  return brick.cell;
}
