import { type Cell, pointCell, sameCell } from './cell.js';
import {
  type Cut,
  cellAfter,
  continuations,
  cutsOf,
  eachCell,
  isCut,
  pathTo,
  readKdTree,
  redecorate,
  type Twig,
  writeKdTree,
} from './kd-tree.js';
import { Head } from './layout.js';
import { boxOf, locate, type Stop } from './locate.js';
import { unstack } from './pile.js';
import { prune } from './prune.js';
import { absorbRecords } from './records.js';
import { type Tree, Word } from './tree.js';

const SPARSE_SHARE = 1 / 3;
/** A merged page keeps room to grow, so that it does not split again at once. */
const MERGED_SHARE = 3 / 4;

const capacityAt = ({ layout }: Tree, level: number): number => (level === 0 ? layout.capacity(0) : layout.indexNodes);

function isSparse(tree: Tree, level: number, page: number): boolean {
  return tree.head(page, Head.Count) <= SPARSE_SHARE * capacityAt(tree, level) && tree.head(page, Head.Next) === 0;
}

/**
 * For a write that has left `count` records in the data page that held `point`, and its pile. A page that finds no partner would
 * search again at every delete, so it does so only as it turns sparse and each time that it halves.
 */
export function noteShrinking(tree: Tree, count: number, point: Float64Array): void {
  const sparse = Math.floor(SPARSE_SHARE * capacityAt(tree, 0));
  if (count > sparse || (count < sparse && (count & (count - 1)) !== 0)) return;
  scheduleConsolidation(tree, 0, pointCell(point, 0, tree.layout.dimensions));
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
function dropTerm(parent: Twig, extracted: number, box: Cell): boolean {
  const path = pathTo(parent, box);
  const depth = path.findIndex((twig) => twig.page === extracted);
  if (depth < 1 || continuations(path[depth]).length > 0) return false;
  redecorate(path[depth], path[depth - 1].page);
  return true;
}

/** Tells which cuts of a child may also be in the level above. Posting relies on finding those in the child. */
function copiesIn(tree: Tree, parent: number, root: Twig, child: number): (cut: Cut) => boolean {
  const copies = cutsOf(root).filter((cut) => cut.page === child);
  const startsElsewhere = root.page === child && tree.head(parent, Head.ContinuesFrom) === 1;
  if (startsElsewhere || copies.some(({ low, high }) => low.continued || high.continued)) return () => true;
  return ({ axis, value }) => copies.some((copy) => copy.axis === axis && copy.value === value);
}

/** Prunes the kd-trees on a trail from the top down, and returns the levels that changed. */
function pruneTrail(tree: Tree, trail: Stop[], roots: Twig[], lowest: number): Set<number> {
  const changed = new Set<number>();
  for (let level = trail.length - 1; level >= lowest; level--) {
    const parent = trail[level + 1];
    const isCopied = parent && copiesIn(tree, parent.page, roots[level + 1], trail[level].entry.page);
    const kept = tree.condenses || level === 0 ? 0 : tree.layout.longPath;
    if (prune(roots[level], level, (cut, cuts) => cuts > kept && !isCopied?.(cut))) changed.add(level);
  }
  return changed;
}

function fits(tree: Tree, level: number, root: Twig, container: number, extracted: number): boolean {
  const { layout } = tree;
  const nodes = cutsOf(root).length;
  if (level > 0) return nodes <= layout.indexNodes;
  const records = tree.head(container, Head.Count) + tree.head(extracted, Head.Count);
  return nodes <= layout.dataNodes && records <= layout.capacity(nodes);
}

/** Sparse children that had different parents until now get another chance. */
function revisitChildren(tree: Tree, level: number, root: Twig, box: Cell): void {
  eachCell(root, box, (twig, cell, parent) => {
    if (parent === undefined || twig.side || twig.page === parent.page) return;
    if (!isSparse(tree, level - 1, twig.page) && !isSparse(tree, level - 1, parent.page)) return;
    if (arePartners(tree, level - 1, parent.page, twig.page)) tree.segment.defer(() => merge(tree, level - 1, cell));
  });
}

/**
 * A secondary parent's last term is what holds its boundary in place in the levels below, so the two go together. The
 * parent, as `bare`, merges first. That leaves the child unposted, and it merges next: as `content`, if it is
 * itself a parent that is giving up its last term.
 */
function mergeWithParent(tree: Tree, level: number, box: Cell, trail: Stop[], bare: Twig, content?: Twig): boolean {
  if (!merge(tree, level + 1, boxOf(tree, level + 1, trail[level + 1]), bare)) return false;
  const path = pathTo(readKdTree(tree, trail[level].page), box);
  path[path.length - 1].posted = false;
  writeKdTree(tree, trail[level].page, path[0]);
  return merge(tree, level, box, content);
}

/**
 * Moves the page that has exactly this box into its container and frees it, if that is allowed. `content` takes the
 * place of its stored kd-tree.
 */
function merge(tree: Tree, level: number, box: Cell, content?: Twig): boolean {
  if (level >= tree.height) return false;
  const trail = locate(tree, box, level);
  const container = trail[level].page;
  const root = readKdTree(tree, container);
  const path = pathTo(root, box);
  const pointer = path[path.length - 1];
  const { page: extracted, posted } = pointer;
  if (!pointer.side || !sameCell(cellAfter(path, trail[level].cell), box)) return false;
  if (!arePartners(tree, level, container, extracted)) return false;

  const roots = trail.map(({ page }) => (page === container ? root : readKdTree(tree, page)));
  if (posted && !dropTerm(roots[level + 1], extracted, box)) return false;
  pointer.become(content ?? readKdTree(tree, extracted));
  const changed = pruneTrail(tree, trail, roots, level);
  if (!fits(tree, level, root, container, extracted)) return false;
  if (posted && !isCut(roots[level + 1]) && tree.head(trail[level + 1].page, Head.ContinuesFrom) === 1) {
    return mergeWithParent(tree, level, box, trail, roots[level + 1], content);
  }

  if (posted) changed.add(level + 1);
  for (const above of changed) if (above > level) writeKdTree(tree, trail[above].page, roots[above]);
  if (level === 0) absorbRecords(tree, container, extracted, root);
  else writeKdTree(tree, container, root);
  tree.segment.free(extracted);
  tree.tally(Word.Consolidations);
  if (level > 0) revisitChildren(tree, level, root, boxOf(tree, level, trail[level]));
  scheduleConsolidation(tree, level, box);
  return true;
}

/** Merges a page into its container, or else one of its extracted pages into it. */
function mergeEitherWay(tree: Tree, level: number, stop: Stop): boolean {
  const box = boxOf(tree, level, stop);
  if (stop.page !== tree.root && merge(tree, level, box)) return true;
  const partners: Cell[] = [];
  eachCell(readKdTree(tree, stop.page), box, (twig, cell) => {
    if (twig.side && arePartners(tree, level, stop.page, twig.page)) partners.push(cell);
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
  const trail = locate(tree, box, lowest);
  if (lowest === 0) unstack(tree, trail[0].page);
  for (let level = lowest; level < trail.length; level++) {
    const { page } = trail[level];
    if (page === tree.root && tree.head(page, Head.Unposted) === 0) return;
    if (isSparse(tree, level, page) && mergeEitherWay(tree, level, trail[level])) return;
  }
}
