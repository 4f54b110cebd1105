import { Head } from '../page/layout.js';
import { type Tree, Word } from '../page/tree.js';
import { allPages, overflowPagesOf } from './all-pages.js';

/** What `HBTree.stats()` has besides the members of every index. Events count since creation or the last `clear`. */
export interface HBTreeShape {
  height: number;
  /** Records over record slots, in data and overflow pages. */
  fill: number;
  dataPages: number;
  /** Pages that hold equal points beyond what their data page can. */
  overflowPages: number;
  indexPages: number;
  /** kd-nodes over room for kd-nodes, in index pages. */
  indexFill: number;
  /** Index pages over index, data and overflow pages. */
  indexShare: number;
  /** Pages that more than one index page names. */
  multiParentPages: number;
  /** Pages that only a side pointer leads to. */
  unpostedPages: number;
  /** Splits of index pages that extracted between one third and two thirds. */
  goodSplits: number;
  /** The other splits of index pages. */
  badSplits: number;
  dataSplits: number;
  /** Data splits that took more than one new cut. */
  cornerSplits: number;
  /** Data splits outside the bound, which halve an overgrown kd-tree or part two overflow chains of equal points. */
  badDataSplits: number;
  postings: number;
  postedNodes: number;
  /** kd-nodes that condensing left out of a posting. */
  omittedNodes: number;
  /** Posted kd-nodes that an earlier posting had left out. */
  restoredNodes: number;
  nodesPerPosting: number;
  /** Postings that were put off because the parent was full and the policy allowed no split. */
  postponedPostings: number;
  consolidations: number;
  /** Side pointers that this thread has followed since it opened the index. */
  sideTraversals: number;
  /** Data and overflow pages that this thread's queries have read. */
  dataPageReads: number;
  /** The records in those pages. */
  recordsRead: number;
}

const ratio = (part: number, whole: number): number => (whole === 0 ? 0 : part / whole);

function countPages(tree: Tree) {
  const pages = { dataPages: 0, overflowPages: 0, indexPages: 0, unpostedPages: 0 };
  const multiParent = new Set<number>();
  let records = 0;
  let slots = 0;
  let nodes = 0;
  for (const { page, level, root, pointer } of allPages(tree)) {
    if (pointer?.posted === false) pages.unpostedPages++;
    if (pointer?.continued) multiParent.add(root.page);
    if (level > 0) {
      pages.indexPages++;
      nodes += tree.head(page, Head.Nodes);
      continue;
    }
    for (const holder of [page, ...overflowPagesOf(tree, page)]) {
      pages[holder === page ? 'dataPages' : 'overflowPages']++;
      records += tree.head(holder, Head.Count);
      slots += tree.head(holder, Head.Capacity);
    }
  }
  return {
    fill: records / slots,
    ...pages,
    indexFill: ratio(nodes, pages.indexPages * tree.layout.indexNodes),
    indexShare: pages.indexPages / (pages.indexPages + pages.dataPages + pages.overflowPages),
    multiParentPages: multiParent.size,
  };
}

export function shapeOf(tree: Tree): HBTreeShape {
  const events = (word: Word): number => tree.segment.metaWord(word) >>> 0;
  return {
    height: tree.height,
    ...countPages(tree),
    goodSplits: events(Word.GoodSplits),
    badSplits: events(Word.BadSplits),
    dataSplits: events(Word.DataSplits),
    cornerSplits: events(Word.CornerSplits),
    badDataSplits: events(Word.BadDataSplits),
    postings: events(Word.Postings),
    postedNodes: events(Word.PostedNodes),
    omittedNodes: events(Word.OmittedNodes),
    restoredNodes: events(Word.RestoredNodes),
    nodesPerPosting: ratio(events(Word.PostedNodes), events(Word.Postings)),
    postponedPostings: events(Word.PostponedPostings),
    consolidations: events(Word.Consolidations),
    sideTraversals: tree.sideTraversals,
    dataPageReads: tree.dataPageReads,
    recordsRead: tree.recordsRead,
  };
}
