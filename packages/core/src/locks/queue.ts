import { conflict } from './modes.js';
import { Head, type LockTable, Owner, Record, State } from './table.js';

/** One owner waits for another that holds a lock, or merely stands ahead of it in the queue. */
interface Edge {
  readonly from: number;
  readonly to: number;
  readonly queued: boolean;
}

/** The owners that wait for locks: first come, first served, unless that would deadlock. */
export class WaitQueue {
  private readonly table: LockTable;
  private readonly words: Int32Array;
  private readonly wake: (owner: number) => void;

  constructor(table: LockTable, wake: (owner: number) => void) {
    this.table = table;
    this.words = table.words;
    this.wake = wake;
  }

  /** Queues an owner whose waiting records head its list. It may be granted them, or made a victim, at once. */
  join(owner: number, holdsLocks: boolean): void {
    const { words } = this;
    words[owner + Owner.Ticket] = ++words[Head.Tickets];
    words[owner + Owner.Urgent] = 0;
    words[owner + Owner.NextWaiter] = 0;
    words[this.linkTo(0)] = owner;
    Atomics.store(words, owner + Owner.State, State.Waiting);
    // Nobody waits for the last in the queue unless it holds something.
    if (holdsLocks && this.breakCycles(owner)) this.grant();
  }

  /** Takes an owner out of the queue without its locks. */
  withdraw(owner: number, state: State): void {
    const { words } = this;
    while (this.isWaiting(words[owner + Owner.FirstLock])) this.table.remove(words[owner + Owner.FirstLock]);
    this.leave(owner, state);
  }

  /** Grants every request that nothing blocks any more. */
  grant(): void {
    const { words } = this;
    for (let owner = words[Head.FirstWaiter]; owner !== 0; ) {
      const next = words[owner + Owner.NextWaiter];
      if (!this.someBlocker(owner, () => true)) {
        for (let own = words[owner + Owner.FirstLock]; this.isWaiting(own); own = words[own + Record.OwnerNext]) {
          words[own + Record.Waiting] = 0;
        }
        this.leave(owner, State.Running);
      }
      owner = next;
    }
  }

  private isWaiting(record: number): boolean {
    return record !== 0 && this.words[record + Record.Waiting] !== 0;
  }

  private leave(owner: number, state: State): void {
    this.words[this.linkTo(owner)] = this.words[owner + Owner.NextWaiter];
    Atomics.store(this.words, owner + Owner.State, state);
    this.wake(owner);
  }

  /** The word that points to a waiter, or with 0 the end of the queue. */
  private linkTo(owner: number): number {
    let link: number = Head.FirstWaiter;
    while (this.words[link] !== owner) link = this.words[link] + Owner.NextWaiter;
    return link;
  }

  private someBlocker(owner: number, test: (blocker: number, queued: boolean) => boolean): boolean {
    const { words, table } = this;
    const patient = words[owner + Owner.Urgent] === 0;
    for (let own = words[owner + Owner.FirstLock]; this.isWaiting(own); own = words[own + Record.OwnerNext]) {
      const name = words[own + Record.Name];
      const key = words[own + Record.Key];
      for (let other = table.first(name, key); other !== 0; other = words[other + Record.BucketNext]) {
        const rival = words[other + Record.Owner];
        if (rival === owner || !conflict(words[own + Record.Mode], words[other + Record.Mode])) continue;
        const queued = this.isWaiting(other);
        if (queued && !(patient && ((words[rival + Owner.Ticket] - words[owner + Owner.Ticket]) | 0) < 0)) continue;
        if (table.meets(other, name, key, table.f64, table.boxAt(own)) && test(rival, queued)) return true;
      }
    }
    return false;
  }

  /**
   * Every new cycle passes through the newest waiter. One that is closed only by the order of the queue is opened by
   * letting a waiter pass. Otherwise its youngest owner is the victim, so the oldest transaction always finishes.
   */
  private breakCycles(newest: number): boolean {
    const { words } = this;
    let broke = false;
    for (let cycle = this.findCycle(newest); cycle !== undefined; cycle = this.findCycle(newest)) {
      broke = true;
      const queued = cycle.find((edge) => edge.queued);
      if (queued !== undefined) {
        words[queued.from + Owner.Urgent] = 1;
        continue;
      }
      const younger = (a: number, b: number): number =>
        ((words[a + Owner.Age] - words[b + Owner.Age]) | 0) > 0 ? a : b;
      words[Head.Deadlocks]++;
      this.withdraw(cycle.map((edge) => edge.from).reduce(younger), State.Victim);
    }
    return broke;
  }

  /** A shortest cycle through an owner, by breadth-first search. */
  private findCycle(start: number): Edge[] | undefined {
    const reachedBy = new Map<number, Edge>();
    const frontier = [start];
    for (const from of frontier) {
      const closed = this.someBlocker(from, (to, queued) => {
        if (!reachedBy.has(to)) {
          reachedBy.set(to, { from, to, queued });
          frontier.push(to);
        }
        return to === start;
      });
      if (!closed) continue;
      const cycle = [reachedBy.get(start) as Edge];
      while (cycle[0].from !== start) cycle.unshift(reachedBy.get(cycle[0].from) as Edge);
      return cycle;
    }
    return undefined;
  }
}
