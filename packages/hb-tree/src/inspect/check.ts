import { corruptPage, NO_PLACES, type PageVisitor } from '@quoin/core/kit';
import { type Cell, divides, encloses, sameCell } from '../page/cell.js';
import { cutsOf, eachCell, isCut, isHole, pathTo } from '../page/kd-tree.js';
import { EXTENT, Head, OVERFLOW } from '../page/layout.js';
import { firstSlotOf, overflowPoint } from '../page/overflow-chain.js';
import { groupOf, groupStart, keysAt, readPoint } from '../page/records.js';
import { samePoint } from '../page/rows.js';
import type { Tree } from '../page/tree.js';
import { allPages, type DecodedPage, overflowPagesOf } from './all-pages.js';

// The numbers in brackets are those of the Π-tree's conditions of well-formedness (Lomet and Salzberg 1992, §2.1.3).
// `allPages` starts at a root with all space [6], and finds each page at its level, down to data pages at level 0 [5].

function demand(holds: boolean, page: number, problem: string): asserts holds {
  if (!holds) throw corruptPage(page, problem);
}

/**
 * Each cut divides its cell, so the page [1] and its siblings [2] have space, and the leaves cover the page's box [4].
 */
function checkKdTree(tree: Tree, { page, level, root, box, pointer }: DecodedPage): void {
  const cuts = cutsOf(root);
  let unposted = 0;
  let decorations = 0;
  demand(!root.side, page, 'delegates all its space');
  demand(cuts.length === tree.head(page, Head.Nodes), page, 'miscounts its kd-nodes');
  eachCell(root, box, (node, cell, parent) => {
    if (node.side) unposted += +!node.posted;
    else if (parent !== undefined && isHole(parent, node)) decorations++;
    demand(node.side || (node.page === 0) === (level === 0), page, 'has a kd-leaf of the wrong kind for its level');
    if (!isCut(node)) return;
    demand(
      node.axis < tree.layout.dimensions && divides(cell, node.axis, node.value),
      page,
      'has a cut outside its cell',
    );
    const separates = [node.low, node.high].some((branch) => isCut(branch) || isHole(node, branch));
    demand(separates, page, 'has a cut that separates nothing');
  });
  demand(unposted === tree.head(page, Head.Unposted), page, 'miscounts its unposted side pointers');
  if (level === 0) return;
  const continued = tree.head(page, Head.ContinuesFrom) === 1;
  demand(decorations === tree.head(page, Head.Count), page, 'miscounts its decorations');
  demand(continued === (pointer?.continued ?? false), page, 'disagrees with its container about a continued fragment');
  demand(!continued || cuts.length > 0, page, 'is a secondary parent with no term of its own');
  demand(!continued || !tree.splitsAtDecorations, page, 'was not split off at a decoration');
}

/** Checks one data or overflow page, and returns the number of its records. */
function checkRecords(tree: Tree, page: number, belongs: (point: Float64Array) => boolean): number {
  const { segment, layout } = tree;
  const { boxed, groups } = layout;
  const count = tree.head(page, Head.Count);
  const capacity = layout.capacity(tree.head(page, Head.Nodes));
  const point = new Float64Array(layout.dimensions);
  const start = (group: number): number => groupStart(layout, segment.i32, segment.read(page), group);
  demand(capacity === tree.head(page, Head.Capacity) && count <= capacity, page, 'holds more than fits');
  demand(start(groups) === count, page, 'miscounts its records');
  for (let group = 0; group < groups; group++)
    demand(start(group) <= start(group + 1), page, 'has groups out of order');
  for (let slot = 0; slot < count; slot++) {
    const at = segment.read(page);
    const { f64 } = segment;
    const key = f64[keysAt(layout, at) + slot];
    const extent = (at >> 1) + EXTENT;
    readPoint(tree, at, slot, point);
    const group = groupOf(tree, at, point);
    const inExtent = point.every(
      (x, axis) => axis >= boxed || (x >= f64[extent + axis] && x <= f64[extent + boxed + axis]),
    );
    if (!belongs(point)) throw corruptPage(page, `holds key ${key}, whose point lies elsewhere`);
    if (tree.places !== NO_PLACES && tree.places.get(key) !== page)
      throw corruptPage(page, `holds key ${key}, which the directory puts elsewhere`);
    demand(tree.outer.holds(point, 0), page, 'has a record outside the box of the index');
    demand(inExtent, page, 'has a record outside its extent');
    demand(slot >= start(group) && slot < start(group + 1), page, 'has a record in the wrong group');
  }
  return count;
}

function checkDataPage(tree: Tree, { page, root, box }: DecodedPage, visit: PageVisitor): number {
  const { dimensions } = tree.layout;
  const contains = (point: Float64Array): boolean =>
    point.every((x, axis) => x >= box[axis] && x < box[dimensions + axis]) &&
    !pathTo(root, point).some(({ side }) => side);
  let repeated: Float64Array | undefined;
  const isOverflowPoint = (point: Float64Array): boolean =>
    repeated !== undefined && samePoint(repeated, 0, point, dimensions);
  let count = 0;
  for (const overflow of overflowPagesOf(tree, page)) {
    visit(overflow);
    demand(tree.head(overflow, Head.Level) === OVERFLOW, overflow, 'is in an overflow chain, but is no overflow page');
    const least = repeated === undefined ? 1 : tree.layout.capacity(0);
    repeated ??= overflowPoint(tree, page);
    demand(tree.head(overflow, Head.Count) >= least, overflow, 'leaves a gap in its overflow chain');
    const marked = tree.head(overflow, Head.FirstSlot) - 1;
    demand(
      marked < 0 || tree.order === undefined || marked === firstSlotOf(tree, overflow, tree.order),
      overflow,
      'marks the wrong id as its first',
    );
    count += checkRecords(tree, overflow, (point) => isOverflowPoint(point) && contains(point));
  }
  demand(tree.head(page, Head.Nodes) <= tree.layout.dataNodes, page, 'has too many kd-nodes');
  return count + checkRecords(tree, page, (point) => !isOverflowPoint(point) && contains(point));
}

/** Each index term lies in the box of its child [3]. Each posted page is a decoration once, at exactly its box. */
function checkTerms(pages: Map<number, DecodedPage>): void {
  const decorated = new Set<number>();
  for (const { page, level, root, box, pointer } of pages.values()) {
    if (level === 0) continue;
    eachCell(root, box, (node, cell, parent) => {
      if (node.side) {
        const goesOn = pages.get(node.page)?.root.page === parent?.page;
        demand(node.continued === goesOn, page, 'has a wrong continuation flag');
        return;
      }
      const child = pages.get(node.page);
      demand(child?.level === level - 1, page, `names page ${node.page}, which is not in the level below`);
      demand(encloses(child.box, cell), page, `sends page ${node.page} space that it is not responsible for`);
      if (parent === undefined ? pointer?.continued : !isHole(parent, node)) return;
      demand(sameCell(child.box, cell) && !decorated.has(node.page), page, `has a misplaced decoration ${node.page}`);
      decorated.add(node.page);
    });
  }
  for (const { page, pointer } of pages.values()) {
    demand(pointer === undefined || pointer.posted === decorated.has(page), page, 'has a wrong posting mark');
  }
}

/** Every index page, and every place where one may be split off, has the box of a subtree of the data level. */
function checkBoundaries(pages: DecodedPage[]): void {
  const name = (cell: Cell): string => cell.join();
  const dataCells = new Set<string>();
  for (const { level, root, box } of pages)
    if (level === 0) eachCell(root, box, (_, cell) => dataCells.add(name(cell)));
  for (const { page, level, root, box } of pages) {
    if (level === 0) continue;
    eachCell(root, box, (node, cell) => {
      demand(!node.complete || dataCells.has(name(cell)), page, 'has a boundary that the data level lacks');
    });
  }
}

/** Verifies every invariant, and returns the number of records. */
export function check(tree: Tree, visit: PageVisitor): number {
  const pages = new Map<number, DecodedPage>();
  let count = 0;
  demand(tree.height >= 1, tree.segment.metaPage, 'names no root');
  for (const decoded of allPages(tree, visit)) {
    pages.set(decoded.page, decoded);
    checkKdTree(tree, decoded);
    if (decoded.level === 0) count += checkDataPage(tree, decoded, visit);
  }
  checkTerms(pages);
  checkBoundaries([...pages.values()]);
  return count;
}
