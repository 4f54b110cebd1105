import { type Cell, pointCell, sameCell } from '../page/cell.js';
import {
  type Cut,
  cellAfter,
  continuations,
  cutsOf,
  eachCell,
  isCut,
  type KdNode,
  pathTo,
  readKdTree,
  redecorate,
  writeKdTree,
} from '../page/kd-tree.js';
import { Head } from '../page/layout.js';
import { boxOf, locate, type PathStep } from '../page/locate.js';
import { reclaimOverflow } from '../page/overflow-chain.js';
import { absorbRecords } from '../page/records.js';
import { type Tree, Word } from '../page/tree.js';
import { prune } from './prune.js';

const SPARSE_SHARE = 1 / 3;
/** A merged page keeps room to grow, so that it does not split again at once. */
const MERGED_SHARE = 3 / 4;

const capacityAt = ({ layout }: Tree, level: number): number => (level === 0 ? layout.capacity(0) : layout.indexNodes);

function isSparse(tree: Tree, level: number, page: number): boolean {
  return tree.head(page, Head.Count) <= SPARSE_SHARE * capacityAt(tree, level) && tree.head(page, Head.Next) === 0;
}

/**
 * For a write that has left `count` records in the data page that held `point`, and its overflow chain. A page that
 * finds no partner would search again at every delete, so it does so only as it turns sparse and each time that it
 * halves.
 */
export function noteShrinking(tree: Tree, count: number, point: Float64Array): void {
  const sparse = Math.floor(SPARSE_SHARE * capacityAt(tree, 0));
  if (count > sparse || (count < sparse && (count & (count - 1)) !== 0)) return;
  const box = pointCell(point, 0, tree.layout.dimensions);
  if (count === 0) scheduleConsolidation(tree, 0, box);
  else tree.segment.tidy(() => consolidate(tree, 0, box));
}

function scheduleConsolidation(tree: Tree, level: number, box: Cell): void {
  tree.segment.defer(() => consolidate(tree, level, box));
}

/** Whether two pages are worth merging, going by their headers. One that is as good as empty may fill the other. */
function arePartners(tree: Tree, level: number, container: number, extracted: number): boolean {
  const a = tree.head(container, Head.Count);
  const b = tree.head(extracted, Head.Count);
  if (tree.head(container, Head.Next) !== 0 && tree.head(extracted, Head.Next) !== 0) return false;
  return a + b <= MERGED_SHARE * capacityAt(tree, level) || Math.min(a, b) <= Math.min(level, 1);
}

/** Gives the extracted page's fragment to the fragment around it, unless the page has any other parent. */
function dropTerm(parent: KdNode, extracted: number, box: Cell): boolean {
  const path = pathTo(parent, box);
  const depth = path.findIndex((node) => node.page === extracted);
  if (depth < 1 || continuations(path[depth]).length > 0) return false;
  redecorate(path[depth], path[depth - 1].page);
  return true;
}

/** Tells which cuts of a child may also be in the level above. Posting relies on finding those in the child. */
function copiesIn(tree: Tree, parent: number, root: KdNode, child: number): (cut: Cut) => boolean {
  const copies = cutsOf(root).filter((cut) => cut.page === child);
  const startsElsewhere = root.page === child && tree.head(parent, Head.ContinuesFrom) === 1;
  if (startsElsewhere || copies.some(({ low, high }) => low.continued || high.continued)) return () => true;
  return ({ axis, value }) => copies.some((copy) => copy.axis === axis && copy.value === value);
}

/** Prunes the kd-trees on a descent from the top down, and returns the levels that changed. */
function pruneDescent(tree: Tree, descent: PathStep[], roots: KdNode[], lowest: number): Set<number> {
  const changed = new Set<number>();
  for (let level = descent.length - 1; level >= lowest; level--) {
    const parent = descent[level + 1];
    const isCopied = parent && copiesIn(tree, parent.page, roots[level + 1], descent[level].entry.page);
    const kept = tree.condenses || level === 0 ? 0 : tree.layout.longPath;
    if (prune(roots[level], level, (cut, cuts) => cuts > kept && !isCopied?.(cut))) changed.add(level);
  }
  return changed;
}

function fits(tree: Tree, level: number, root: KdNode, container: number, extracted: number): boolean {
  const { layout } = tree;
  const nodes = cutsOf(root).length;
  if (level > 0) return nodes <= layout.indexNodes;
  const records = tree.head(container, Head.Count) + tree.head(extracted, Head.Count);
  return nodes <= layout.dataNodes && records <= layout.capacity(nodes);
}

/** Sparse children that had different parents until now get another chance. */
function revisitChildren(tree: Tree, level: number, root: KdNode, box: Cell): void {
  eachCell(root, box, (node, cell, parent) => {
    if (parent === undefined || node.side || node.page === parent.page) return;
    if (!isSparse(tree, level - 1, node.page) && !isSparse(tree, level - 1, parent.page)) return;
    if (arePartners(tree, level - 1, parent.page, node.page)) tree.segment.defer(() => merge(tree, level - 1, cell));
  });
}

/**
 * A secondary parent's last term is what holds its boundary in place in the levels below, so the two go together. The
 * parent, as `bare`, merges first. That leaves the child unposted, and it merges next: as `content`, if it is
 * itself a parent that is giving up its last term.
 */
function mergeWithParent(
  tree: Tree,
  level: number,
  box: Cell,
  descent: PathStep[],
  bare: KdNode,
  content?: KdNode,
): boolean {
  if (!merge(tree, level + 1, boxOf(tree, level + 1, descent[level + 1]), bare)) return false;
  const path = pathTo(readKdTree(tree, descent[level].page), box);
  path[path.length - 1].posted = false;
  writeKdTree(tree, descent[level].page, path[0]);
  return merge(tree, level, box, content);
}

/**
 * Moves the page that has exactly this box into its container and frees it, if that is allowed. `content` takes the
 * place of its stored kd-tree.
 */
function merge(tree: Tree, level: number, box: Cell, content?: KdNode): boolean {
  if (level >= tree.height) return false;
  const descent = locate(tree, box, level);
  const container = descent[level].page;
  const root = readKdTree(tree, container);
  const path = pathTo(root, box);
  const pointer = path[path.length - 1];
  const { page: extracted, posted } = pointer;
  if (!pointer.side || !sameCell(cellAfter(path, descent[level].cell), box)) return false;
  if (!arePartners(tree, level, container, extracted)) return false;

  const roots = descent.map(({ page }) => (page === container ? root : readKdTree(tree, page)));
  if (posted && !dropTerm(roots[level + 1], extracted, box)) return false;
  pointer.become(content ?? readKdTree(tree, extracted));
  const changed = pruneDescent(tree, descent, roots, level);
  if (!fits(tree, level, root, container, extracted)) return false;
  if (posted && !isCut(roots[level + 1]) && tree.head(descent[level + 1].page, Head.ContinuesFrom) === 1) {
    return mergeWithParent(tree, level, box, descent, roots[level + 1], content);
  }

  if (posted) changed.add(level + 1);
  for (const above of changed) if (above > level) writeKdTree(tree, descent[above].page, roots[above]);
  if (level === 0) absorbRecords(tree, container, extracted, root);
  else writeKdTree(tree, container, root);
  tree.segment.free(extracted);
  tree.countEvent(Word.Consolidations);
  if (level > 0) revisitChildren(tree, level, root, boxOf(tree, level, descent[level]));
  scheduleConsolidation(tree, level, box);
  return true;
}

/** Merges a page into its container, or else one of its extracted pages into it. */
function mergeEitherWay(tree: Tree, level: number, step: PathStep): boolean {
  const box = boxOf(tree, level, step);
  if (step.page !== tree.root && merge(tree, level, box)) return true;
  const partners: Cell[] = [];
  eachCell(readKdTree(tree, step.page), box, (node, cell) => {
    if (node.side && arePartners(tree, level, step.page, node.page)) partners.push(cell);
  });
  return partners.some((cell) => merge(tree, level, cell));
}

function shrinkRoot(tree: Tree): void {
  for (let { root, height } = tree; height > 1 && tree.head(root, Head.Nodes) === 0; root = tree.root) {
    tree.setRoot(readKdTree(tree, root).page, --height);
    tree.segment.free(root);
  }
}

/** The atomic action that merges one sparse page around a box, at the lowest level from `lowest` up that has one. */
function consolidate(tree: Tree, lowest: number, box: Cell): void {
  shrinkRoot(tree);
  const descent = locate(tree, box, lowest);
  if (lowest === 0) reclaimOverflow(tree, descent[0].page);
  for (let level = lowest; level < descent.length; level++) {
    const { page } = descent[level];
    if (page === tree.root && tree.head(page, Head.Unposted) === 0) return;
    if (isSparse(tree, level, page) && mergeEitherWay(tree, level, descent[level])) return;
  }
}
