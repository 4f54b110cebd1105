import { Ask, type Need, OUTLAST, type Trace } from './traces.js';

/** The engine looks at a taken latch 150 times before it gives way, which takes about as long as this many accesses. */
const PATIENCE = 2;

interface Action {
  readonly trace: Trace;
  readonly end: () => void;
  /** Page accesses made, and needs met, in this try. */
  done: number;
  met: number;
  /** Ticks spent on the need that it is at. */
  waited: number;
  withToken: boolean;
  /** The tick at which this try began, or -1 while it waits to begin. */
  began: number;
}

/**
 * Some threads that play traces on a virtual clock, by the rules of the core's `Latches`. A page access takes a tick.
 * An action without the token gives way when it meets a latch, and runs again with the token, whose holder may wait.
 * An action occupies its thread until it ends, also while it waits for a latch or for the token.
 */
export class Processor {
  now = 0;
  /** How often an action has given way. */
  restarts = 0;
  /** The ticks during which some action held the token. */
  tokenTicks = 0;
  private readonly threads: number;
  private readonly queued: Action[] = [];
  private running: Action[] = [];
  private tokenHolder: Action | undefined = undefined;
  private readonly writers = new Map<number, Action>();
  private readonly readers = new Map<number, Set<Action>>();

  constructor(threads: number) {
    this.threads = threads;
  }

  get idle(): boolean {
    return this.queued.length + this.running.length === 0;
  }

  /** Resolves once the traces have been played, one after another. */
  async play(traces: Trace[]): Promise<void> {
    for (const trace of traces) {
      if (trace.accesses === 0 && trace !== OUTLAST) continue;
      const { withToken } = trace;
      await new Promise<void>((end) =>
        this.queued.push({ trace, end, done: 0, met: 0, waited: 0, withToken, began: -1 }),
      );
    }
  }

  /** Runs the clock until at least one action has ended. */
  advance(): void {
    this.running.push(...this.queued.splice(0, this.threads - this.running.length));
    const isOver = (action: Action): boolean =>
      action.trace === OUTLAST ? this.hasOutlasted(action) : action.done === action.trace.accesses;
    while (!this.running.some(isOver)) {
      for (const action of this.running) {
        if (action.trace === OUTLAST) action.waited++;
        else if (this.mayProceed(action)) action.done++;
      }
      if (this.tokenHolder !== undefined) this.tokenTicks++;
      this.now++;
    }
    const ended = this.running.filter(isOver);
    for (const action of ended) {
      this.release(action);
      action.end();
    }
    this.running = this.running.filter((action) => !ended.includes(action));
  }

  /** Whether every action that was running when this one began to wait has ended, or given way. */
  private hasOutlasted(action: Action): boolean {
    const asked = this.now - action.waited;
    return this.running.every((other) => other === action || other.began < 0 || other.began >= asked);
  }

  private mayProceed(action: Action): boolean {
    if (action.began < 0) {
      if (action.withToken && !this.takeToken(action)) return false;
      action.began = this.now;
    }
    const { needs } = action.trace;
    for (; action.met < needs.length && needs[action.met].after <= action.done; action.met++) {
      const need = needs[action.met];
      if (!this.grant(action, need)) {
        const givesWay = need.ask === Ask.Token || action.waited >= PATIENCE;
        if (givesWay && this.tokenHolder !== action) this.restart(action);
        else action.waited++;
        return false;
      }
      action.waited = 0;
    }
    return true;
  }

  private grant(action: Action, { ask, page }: Need): boolean {
    if (ask === Ask.Token) return this.takeToken(action);
    if (ask === Ask.Outlast) return this.hasOutlasted(action);
    if ((this.writers.get(page) ?? action) !== action) return false;
    if (ask === Ask.Route) return true;
    const readers = this.readers.get(page) ?? new Set();
    if (ask === Ask.Read) {
      this.readers.set(page, readers.add(action));
      return true;
    }
    const free = readers.size === Number(readers.has(action));
    // The token's holder bars new readers while it waits for the present ones.
    if (free || this.tokenHolder === action) this.writers.set(page, action);
    return free;
  }

  private takeToken(action: Action): boolean {
    this.tokenHolder ??= action;
    return this.tokenHolder === action;
  }

  private restart(action: Action): void {
    this.release(action);
    this.restarts++;
    Object.assign(action, { done: 0, met: 0, waited: 0, withToken: true, began: -1 });
  }

  private release(action: Action): void {
    for (const { page } of action.trace.needs) {
      if (this.writers.get(page) === action) this.writers.delete(page);
      this.readers.get(page)?.delete(action);
    }
    if (this.tokenHolder === action) this.tokenHolder = undefined;
  }
}
