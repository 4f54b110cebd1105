import type { PageVisitor, Segment } from '@quoin/core/kit';

/** The ring then has 17 positions, and the layouts below have room for that many. */
export const MAX_PHASES = 16;

/** Words of the meta page. Each vector takes two. */
export const enum Root {
  /** `Meta.Structure`. */
  StatePage = 48,
  /** The meta page of an in-place index's one tree. */
  Tree,
  /** The vector of records, and that of the keys which are not their own slots. */
  Records,
  Keys = Records + 2,
  /** One vector for each level of the deadlines. */
  Deadlines = Keys + 2,
  /** One vector for each position in the ring of components. */
  PageLists = Deadlines + 12,
}

/** The float64s at the start of the state page. */
export const enum StateTime {
  /** The greatest time seen. Kept only with a `ttl`. */
  Clock,
  /** The time of the first fix of this phase. */
  PhaseStart,
  /** No fix is older than this. Kept only with a `ttl`. */
  Earliest,
}

/** The words of the state page. */
export const enum Counter {
  Records = 6,
  /** The newest component's position in the ring. */
  Newest,
  /** The phases that are open. */
  Phases,
  /** Updates and deletes in this phase. */
  Updates,
  /** Those of them that were deletes, or took an entry from one place in the newest tree to another. */
  Turnover,
  /** A bit for each position whose objects are being carried forward. */
  Draining,
  /** A bit for each position whose tree is being freed. */
  Retired,
  /** The next slot that carrying forward looks at. */
  Sweep,
  // The rest have a word for each position in the ring.
  /** The tree's meta page, or 0. */
  MetaPage,
  Live = MetaPage + 17,
  /** The live entries when the tree's phase ended. */
  Final = Live + 17,
  ListedPages = Final + 17,
}

/**
 * The counters that every update changes. They have a page of their own, because writing the meta page makes a thread
 * wait for all the others. Like the meta page, it is left out of the tally of accesses.
 */
export class State {
  private readonly segment: Segment;

  constructor(segment: Segment) {
    this.segment = segment;
  }

  create(): void {
    this.segment.setMetaWord(Root.StatePage, this.segment.allocate());
    this.setTime(StateTime.Clock, -Infinity);
    this.setTime(StateTime.Earliest, Infinity);
  }

  read(): number {
    return this.segment.pager.read(this.segment.metaWord(Root.StatePage));
  }

  write(): number {
    return this.segment.pager.write(this.segment.metaWord(Root.StatePage));
  }

  get(counter: Counter): number {
    const at = this.read();
    return this.segment.i32[at + counter];
  }

  set(counter: Counter, value: number): void {
    const at = this.write();
    this.segment.i32[at + counter] = value;
  }

  time(field: StateTime): number {
    const at = this.read();
    return this.segment.f64[(at >> 1) + field];
  }

  setTime(field: StateTime, time: number): void {
    const at = this.write();
    this.segment.f64[(at >> 1) + field] = time;
  }

  check(visit: PageVisitor): void {
    visit(this.segment.metaWord(Root.StatePage));
  }
}
