import { type Cut, isCut, isHole, type KdNode, measure, pathDownTo, readKdTree, writeKdTree } from '../page/kd-tree.js';
import { Head } from '../page/layout.js';
import { type Tree, Word } from '../page/tree.js';

/** The hBΠ paper's definition: it extracts from one third to two thirds of the kd-nodes, such as 7 to 13 of 20. */
export const isGoodSplit = (part: number, whole: number): boolean => 3 * part >= whole && 3 * part <= 2 * whole;

/** A subtree that may be extracted. */
export interface Candidate {
  readonly top: Cut;
  /** Whether it starts in the middle of a fragment, which gives that child a second parent. */
  readonly continued: boolean;
}

/**
 * The subtree nearest to half of a kd-tree, among those at a decoration or, failing `atDecorations`, a complete
 * boundary.
 */
export function chooseSubtree(root: KdNode, atDecorations: boolean): Candidate | undefined {
  const cuts = measure(root);
  let best: Candidate | undefined;
  let least = Infinity;
  const consider = (cut: Cut, top: KdNode): void => {
    if (!isCut(top)) return;
    const continued = !isHole(cut, top);
    if (continued && (atDecorations || !top.complete)) return;
    // The half breaks ties in favour of a decoration.
    const miss = Math.abs(2 * top.size - cuts.length) + (continued ? 0.5 : 0);
    if (miss >= least) return;
    least = miss;
    best = { top, continued };
  };
  for (const cut of cuts) {
    consider(cut, cut.low);
    consider(cut, cut.high);
  }
  return best;
}

export function newIndexPage(tree: Tree, level: number, continued: boolean): number {
  const page = tree.segment.allocate();
  tree.setHead(page, Head.Level, level);
  tree.setHead(page, Head.ContinuesFrom, +continued);
  return page;
}

/** Splits an index page. Returns the path to the new side pointer, or nothing if the policy allows no split. */
export function splitIndexPage(tree: Tree, page: number): KdNode[] | undefined {
  const root = readKdTree(tree, page);
  const choice = chooseSubtree(root, tree.splitsAtDecorations);
  if (choice === undefined) return undefined;
  const { top, continued } = choice;
  const sibling = newIndexPage(tree, tree.head(page, Head.Level), continued);
  tree.countEvent(isGoodSplit(top.size, root.size) ? Word.GoodSplits : Word.BadSplits);
  writeKdTree(tree, sibling, top.extractTo(sibling, continued));
  writeKdTree(tree, page, root);
  return pathDownTo(root, top);
}
