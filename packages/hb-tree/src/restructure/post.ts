import { type Cell, encloses, pointCell, sameCell } from '../page/cell.js';
import { cellAfter, KdNode, pathTo, readKdTree, writeKdTree } from '../page/kd-tree.js';
import { Head } from '../page/layout.js';
import { type Brick, boxOf, locate } from '../page/locate.js';
import { type Tree, Word } from '../page/tree.js';
import { appendOneCutTerm, decorate, mergeTerm, type Split } from './index-term.js';
import { newIndexPage, splitIndexPage } from './split-index-page.js';

/** Schedules the posting of every page of a level that holds the box and is still unknown to the level above. */
export function schedulePosting(tree: Tree, level: number, box: Cell): void {
  const posting = (): void => post(tree, level, box);
  tree.segment.defer(posting);
}

/** For a traversal that follows a side pointer towards the point at `coordinates[at]`. */
export function noteSideTraversal(tree: Tree, level: number, coordinates: ArrayLike<number>, at: number): void {
  tree.sideTraversals++;
  schedulePosting(tree, level, pointCell(coordinates, at, tree.layout.dimensions));
}

/** The first unposted side pointer on the way to a box. */
function findSplit(tree: Tree, level: number, wanted: Cell): Split | undefined {
  for (let box = wanted; ; ) {
    const descent = locate(tree, box, level);
    const container = descent[level].entry;
    const path = pathTo(readKdTree(tree, container.page), box);
    const pointer = path[path.length - 1];
    const cell = cellAfter(path, container.cell);
    if (!pointer.side || pointer.posted || !encloses(cell, box)) return undefined;
    if (sameCell(cell, box)) return { container, path, box, parent: descent[level + 1] };
    box = cell;
  }
}

function growRoot(tree: Tree): void {
  const { root, height } = tree;
  const page = newIndexPage(tree, height, false);
  writeKdTree(tree, page, new KdNode(root));
  tree.setRoot(page, height + 1);
}

/** Splits a parent that has no room for a term. With no legal split, the side pointer has to do. */
function splitParent(tree: Tree, level: number, parent: Brick): boolean {
  const path = splitIndexPage(tree, parent.page);
  if (path === undefined) tree.countEvent(Word.PostponedPostings);
  else schedulePosting(tree, level, cellAfter(path, boxOf(tree, level, parent)));
  return path !== undefined;
}

/** Adds a term to the parent, unless it has no room. */
function addTerm(tree: Tree, parent: Brick, split: Split): boolean {
  const { layout } = tree;
  if (appendOneCutTerm(tree, parent, split)) {
    tree.countEvent(Word.PostedNodes);
    return true;
  }
  let term = mergeTerm(tree, parent.page, split, tree.condenses);
  // Full paths of a sorted run would make every level as large as the one below it.
  if (!tree.condenses && term.posted > layout.longPath) term = mergeTerm(tree, parent.page, split, true);
  if (tree.head(parent.page, Head.Nodes) + term.posted > layout.indexNodes) return false;
  decorate(tree, term.place, split.path[split.path.length - 1].page);
  writeKdTree(tree, parent.page, term.root);
  tree.countEvent(Word.PostedNodes, term.posted);
  tree.countEvent(Word.OmittedNodes, term.omitted);
  tree.countEvent(Word.RestoredNodes, term.restored);
  return true;
}

/**
 * The atomic action that posts one index term, if it is still missing. It makes room in the parent itself: were that a
 * separate action, a waiting consolidation could undo it each time.
 */
function post(tree: Tree, level: number, wanted: Cell): void {
  if (level >= tree.height) return;
  for (let split = findSplit(tree, level, wanted); split !== undefined; split = findSplit(tree, level, wanted)) {
    const { parent, path } = split;
    if (parent === undefined) {
      growRoot(tree);
    } else if (addTerm(tree, parent, split)) {
      path[path.length - 1].posted = true;
      writeKdTree(tree, split.container.page, path[0]);
      tree.countEvent(Word.Postings);
      if (!sameCell(split.box, wanted)) schedulePosting(tree, level, wanted);
      return;
    } else if (!splitParent(tree, level + 1, parent)) {
      return;
    }
  }
}
