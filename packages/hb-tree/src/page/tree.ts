import { OuterBox, type Places, type Segment, type StructureContext } from '@quoin/core/kit';
import { Layout } from './layout.js';

/**
 * Where index pages are split, and what is posted for a split. `D`: at decorations, `A`: anywhere, `CB`: at complete
 * boundaries. `fp`: the full path, `cp`: the condensed path.
 */
export type Policy = 'D/fp' | 'A/fp' | 'D/cp' | 'CB/cp';

/**
 * The tree's words in the meta page. Those from `GoodSplits` to `Consolidations` count events since the tree was
 * created or cleared.
 */
export const enum Word {
  /** `Meta.Structure`, the first word that belongs to the tree. */
  Root = 48,
  Height,
  /** The counters start on a cache line that searches do not read. */
  GoodSplits = Root + 16,
  BadSplits,
  DataSplits,
  CornerSplits,
  BadDataSplits,
  Postings,
  PostedNodes,
  OmittedNodes,
  RestoredNodes,
  PostponedPostings,
  Consolidations,
  OuterBox = Root + 32,
}

/** What every algorithm needs to know about one tree. */
export class Tree {
  readonly segment: Segment;
  readonly places: Places;
  readonly order: StructureContext['order'];
  readonly layout: Layout;
  readonly outer: OuterBox;
  readonly splitsAtDecorations: boolean;
  readonly condenses: boolean;
  // A read changes no page, so these three belong to the thread.
  sideTraversals = 0;
  dataPageReads = 0;
  recordsRead = 0;

  constructor(context: StructureContext, dimensions: number, policy: Policy) {
    this.segment = context.segment;
    this.places = context.places;
    this.order = context.order;
    this.layout = new Layout(context.segment.pageSize, dimensions);
    this.outer = new OuterBox(context.segment, Word.OuterBox, dimensions);
    this.splitsAtDecorations = policy.startsWith('D');
    this.condenses = policy.endsWith('cp');
  }

  get root(): number {
    return this.segment.metaWord(Word.Root);
  }

  get height(): number {
    return this.segment.metaWord(Word.Height);
  }

  setRoot(page: number, height: number): void {
    this.segment.setMetaWord(Word.Root, page);
    this.segment.setMetaWord(Word.Height, height);
  }

  /** One word of a page's header. */
  head(page: number, word: number): number {
    const at = this.segment.pager.read(page);
    return this.segment.i32[at + word];
  }

  setHead(page: number, word: number, value: number): void {
    const at = this.segment.pager.write(page);
    this.segment.i32[at + word] = value;
  }

  /** Adds to a counter without latching the meta page for writing, which would stop every other thread. */
  countEvent(word: Word, change = 1): void {
    if (change !== 0) this.segment.pager.add(this.segment.metaPage, word, change);
  }
}
