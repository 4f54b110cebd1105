import type { PageVisitor, Segment } from '@quoin/core/kit';

/** The ring then has 17 positions, and the layouts below have room for that many. */
export const MAX_PHASES = 16;

/** Words of the meta page. Each vector takes two. */
export const enum Root {
  /** `Meta.Structure`. */
  StatePage = 48,
  /** The meta page of an in-place index's one tree. */
  Tree,
  /** A vector of the record pages. */
  RecordPages,
  /** One vector for each level of the deadlines. */
  Deadlines = RecordPages + 2,
  /** One vector for each position in the ring of components. */
  PageLists = Deadlines + 10,
}

/** The float64s at the start of the state page. */
export const enum StateTime {
  /** The greatest time seen. Kept only with a `ttl`. */
  Clock,
  /** The time of the first fix of this phase. */
  PhaseStart,
}

/** The words of the state page. */
export const enum Counter {
  RecordPages = 4,
  FirstFree,
  /** The newest component's position in the ring. */
  Newest,
  /** Components that are searched. */
  Components,
  /** Entries made obsolete in this phase. */
  Progress,
  /** The next record that the sweep looks at, counted through the record pages. */
  Sweep,
  /** For each position in the ring: its meta page or 0, its live entries, and the length of its list of pages. */
  MetaPage,
  Live = MetaPage + 17,
  ListedPages = Live + 17,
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
  }

  read(): number {
    return this.segment.pager.read(this.segment.metaWord(Root.StatePage));
  }

  write(): number {
    return this.segment.pager.write(this.segment.metaWord(Root.StatePage));
  }

  get(counter: Counter): number {
    return this.segment.i32[this.read() + counter];
  }

  set(counter: Counter, value: number): void {
    this.segment.i32[this.write() + counter] = value;
  }

  time(field: StateTime): number {
    return this.segment.f64[(this.read() >> 1) + field];
  }

  setTime(field: StateTime, time: number): void {
    this.segment.f64[(this.write() >> 1) + field] = time;
  }

  check(visit: PageVisitor): void {
    visit(this.segment.metaWord(Root.StatePage));
  }
}
