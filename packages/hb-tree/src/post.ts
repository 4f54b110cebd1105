import { corruptPage } from '@quoin/core/internal';
import { type Cell, divides, encloses, narrow, pointCell, sameCell } from './cell.js';
import {
  branchOf,
  type Cut,
  cellAfter,
  continuations,
  cutsOf,
  isCut,
  isHole,
  pathTo,
  readKdTree,
  redecorate,
  Twig,
  writeKdTree,
} from './kd-tree.js';
import { Head } from './layout.js';
import { type Brick, boxOf, locate, type Stop } from './locate.js';
import { newIndexPage, splitIndexPage } from './split-index.js';
import { type Tree, Word } from './tree.js';

let holdsBack: ((level: number) => boolean) | undefined;

/** For tests: drops each posting in this thread for which `decide` returns true, as a crash would. */
export function holdBackPostings(decide: ((level: number) => boolean) | undefined): void {
  holdsBack = decide;
}

/** Schedules the posting of every page of a level that holds the box and is still unknown to the level above. */
export function schedulePosting(tree: Tree, level: number, box: Cell): void {
  if (!holdsBack?.(level)) tree.segment.defer(() => post(tree, level, box));
}

/** For a traversal that follows a side pointer towards the point at `coordinates[at]`. */
export function noteSideTraversal(tree: Tree, level: number, coordinates: ArrayLike<number>, at: number): void {
  tree.sideTraversals++;
  schedulePosting(tree, level, pointCell(coordinates, at, tree.layout.dimensions));
}

/** A split that has to be posted. */
interface Split {
  readonly container: Brick;
  /** From the container's kd-root to the side pointer. */
  readonly path: Twig[];
  /** The box of the extracted page. */
  readonly box: Cell;
  readonly parent: Stop | undefined;
}

/** The first unposted side pointer on the way to a box. */
function findSplit(tree: Tree, level: number, wanted: Cell): Split | undefined {
  for (let box = wanted; ; ) {
    const trail = locate(tree, box, level);
    const container = trail[level].entry;
    const path = pathTo(readKdTree(tree, container.page), box);
    const pointer = path[path.length - 1];
    const cell = cellAfter(path, container.cell);
    if (!pointer.side || pointer.posted || !encloses(cell, box)) return undefined;
    if (sameCell(cell, box)) return { container, path, box, parent: trail[level + 1] };
    box = cell;
  }
}

/** A parent's kd-tree with an index term merged into it. */
interface Graft {
  readonly root: Twig;
  /** The place whose cell is the box of the extracted page. */
  place: Twig;
  posted: number;
  omitted: number;
  /** Posted nodes that had been omitted before, and so went above a hanging tree. */
  restored: number;
}

/** The side of a missing cut that a hanging tree lies on. The tighter cut that was posted in its stead tells. */
function hangsHigh(parent: number, hanging: Twig, missing: Cut): boolean {
  const tighter = cutsOf(hanging, hanging.page).find((cut) => cut.axis === missing.axis);
  if (tighter === undefined) throw corruptPage(parent, 'has a kd-tree that contradicts that of its child');
  return tighter.value > missing.value;
}

/** Puts a copy of a cut in a place. What was there goes to one side, and the other side gets the same child. */
function insertCut(place: Twig, cut: Cut, hangingHigh: boolean): void {
  const hanging = new Twig(0).become(place);
  const rest = new Twig(place.page);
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
function graft(tree: Tree, parent: number, { container, path, box }: Split, condense: boolean): Graft {
  const root = readKdTree(tree, parent);
  // The parent may itself have been reached through a secondary parent, part of the way down its own kd-tree.
  const isStart = (twig: Twig): boolean =>
    twig.page === container.page && (!isCut(twig) || divides(container.cell, twig.axis, twig.value));
  const place = pathTo(root, box).find(isStart) as Twig;
  const result: Graft = { root, place, posted: 0, omitted: 0, restored: 0 };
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
 * Decorates a place with the extracted page. Secondary parents below it lie wholly inside that page, so they need no new
 * nodes and are relabelled in the same action. One that was left naming the container would dangle once that is freed.
 */
function decorate(tree: Tree, place: Twig, extracted: number): void {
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

function growRoot(tree: Tree): void {
  const { root, height } = tree;
  const page = newIndexPage(tree, height, false);
  writeKdTree(tree, page, new Twig(root));
  tree.setRoot(page, height + 1);
}

/** Splits a parent that has no room for a term, and tries again. With no legal split, the side pointer has to do. */
function splitParent(tree: Tree, level: number, parent: Brick, wanted: Cell): void {
  const path = splitIndexPage(tree, parent.page);
  if (path === undefined) {
    tree.tally(Word.PostponedPostings);
    return;
  }
  schedulePosting(tree, level + 1, cellAfter(path, boxOf(tree, level + 1, parent)));
  schedulePosting(tree, level, wanted);
}

/** The atomic action that posts one index term, if it is still missing. */
function post(tree: Tree, level: number, wanted: Cell): void {
  const { layout } = tree;
  const split = level < tree.height ? findSplit(tree, level, wanted) : undefined;
  if (split === undefined) return;
  const { parent, path } = split;
  if (parent === undefined) {
    growRoot(tree);
    post(tree, level, wanted);
    return;
  }
  let term = graft(tree, parent.page, split, tree.condenses);
  // Full paths of a sorted run would make every level as large as the one below it.
  if (!tree.condenses && term.posted > layout.longPath) term = graft(tree, parent.page, split, true);
  if (tree.head(parent.page, Head.Nodes) + term.posted > layout.indexNodes) {
    splitParent(tree, level, parent, wanted);
    return;
  }
  const pointer = path[path.length - 1];
  decorate(tree, term.place, pointer.page);
  writeKdTree(tree, parent.page, term.root);
  pointer.posted = true;
  writeKdTree(tree, split.container.page, path[0]);
  tree.tally(Word.Postings);
  tree.tally(Word.PostedNodes, term.posted);
  tree.tally(Word.OmittedNodes, term.omitted);
  tree.tally(Word.RestoredNodes, term.restored);
  if (!sameCell(split.box, wanted)) schedulePosting(tree, level, wanted);
}
