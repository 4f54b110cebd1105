import { pointCell } from '../page/cell.js';
import { cellAfter, pathTo } from '../page/kd-tree.js';
import { Head, Link, Node, OVERFLOW } from '../page/layout.js';
import { boxOf, isDegenerate, locate } from '../page/locate.js';
import { extendOverflow, overflowsAt, recordsWithOverflow, removeFromOverflow } from '../page/overflow-chain.js';
import { addRecord, moveRecord, readPoint, removeRecord, slotOf } from '../page/records.js';
import { type Tree, Word } from '../page/tree.js';
import { noteShrinking } from '../restructure/consolidate.js';
import { noteSideTraversal, schedulePosting } from '../restructure/post.js';
import { splitDataPage } from '../restructure/split-data-page.js';

/** Where the record that is being moved or removed lay. */
const former = /* @__PURE__ */ new Float64Array(32);

/** The data page that directly contains a point, latched for writing. */
function homeOf(tree: Tree, point: Float64Array): number {
  const { segment } = tree;
  const meta = segment.readMeta();
  const { i32, f64 } = segment;
  const { pageWords } = tree.layout;
  let page = i32[meta + Word.Root];
  let level = i32[meta + Word.Height] - 1;
  for (;;) {
    const at = level === 0 ? segment.write(page) : segment.route(page);
    if (level === 0 && i32[at + Head.Unposted] === 0) return page;
    let link = i32[at + Head.Root];
    while (link < 0) {
      const node = at + pageWords + link;
      link = i32[node + Node.Low + +(point[i32[node + Node.Info] & Node.AxisMask] >= f64[node >> 1])];
    }
    if (link === 0) return page;
    if ((link & Link.KindMask) === Link.Child) level--;
    else noteSideTraversal(tree, level, point, 0);
    page = link >> Link.Shift;
  }
}

/** The page that takes a point whose data page is `home`: that, or the first page of its overflow chain. */
function destination(tree: Tree, home: number, point: Float64Array): number {
  const first = tree.head(home, Head.Next);
  return first !== 0 && overflowsAt(tree, first, point) ? first : home;
}

const hasRoom = (tree: Tree, page: number): boolean => tree.head(page, Head.Count) < tree.head(page, Head.Capacity);

/** Splits until the page for a point has room, and returns it. The postings follow as actions of their own. */
function makeRoom(tree: Tree, start: number, point: Float64Array): number {
  for (let home = start; ; ) {
    const page = destination(tree, home, point);
    if (hasRoom(tree, page)) return page;
    if (page !== home) return extendOverflow(tree, home);
    const descent = locate(tree, pointCell(point, 0, tree.layout.dimensions), 0);
    const box = boxOf(tree, 0, descent[0]);
    const path = splitDataPage(tree, home, { point, box, degenerate: isDegenerate(tree, descent) });
    if (path === undefined) continue;
    const pointer = path[path.length - 1];
    schedulePosting(tree, 0, cellAfter(path, box));
    if (pathTo(path[0], point).includes(pointer)) home = pointer.page;
  }
}

/**
 * Takes a record out of a page that is latched for writing. The action holds the token if an overflow chain is
 * involved.
 */
function takeOut(tree: Tree, page: number, key: number): void {
  const at = tree.segment.pager.write(page);
  const slot = slotOf(tree, at, key);
  let home = page;
  readPoint(tree, at, slot, former);
  if (tree.head(page, Head.Level) === OVERFLOW) {
    home = homeOf(tree, former);
    removeFromOverflow(tree, home, page, key);
  } else {
    removeRecord(tree, at, slot);
  }
  const alone = home === tree.root && tree.head(home, Head.Nodes) === 0 && tree.head(home, Head.Next) === 0;
  if (!alone) noteShrinking(tree, recordsWithOverflow(tree, home), former);
}

/** Latches the page that a record is about to leave, and returns whether it is in an overflow chain or has one. */
function latchSource(tree: Tree, page: number): boolean {
  const at = tree.segment.write(page);
  return tree.segment.i32[at + Head.Level] === OVERFLOW || tree.segment.i32[at + Head.Next] !== 0;
}

export function put(tree: Tree, key: number, point: Float64Array): void {
  const { segment, places } = tree;
  tree.outer.include(point);
  const source = places.get(key);
  const overflows = source !== 0 && latchSource(tree, source);
  const home = homeOf(tree, point);
  let page = destination(tree, home, point);
  const at = segment.pager.write(page);
  if (source === page && !overflows) {
    moveRecord(tree, at, key, point);
    return;
  }
  if (overflows || segment.i32[at + Head.Count] === segment.i32[at + Head.Capacity]) {
    segment.restructure();
    if (source !== 0) takeOut(tree, source, key);
    page = makeRoom(tree, home, point);
    places.set(key, page);
  } else {
    places.set(key, page);
    if (source !== 0) takeOut(tree, source, key);
  }
  addRecord(tree, segment.pager.write(page), key, point);
}

export function remove(tree: Tree, key: number): boolean {
  const source = tree.places.get(key);
  if (source === 0) return false;
  if (latchSource(tree, source)) tree.segment.restructure();
  tree.places.delete(key);
  takeOut(tree, source, key);
  return true;
}
