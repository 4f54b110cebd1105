import type { Engine } from '../engine/engine.js';
import { reserveShared } from '../store/shared.js';
import type { StoreFiles } from './disk.js';
import { damaged, NoRoom } from './failures.js';
import { type Checkpoint, type LogSpan, readHeader, writeHeader } from './header.js';
import type { FileMutexes } from './mutexes.js';
import type { FrameCache } from './page-file/cache.js';
import type { PageFile } from './page-file/page-file.js';
import { LogReader } from './wal/reader.js';
import type { LogWriter } from './wal/writer.js';

const enum Phase {
  Idle,
  Pages,
  /** Moving pages out of the end of a sparse file. */
  Compaction,
  Table,
  LogSync,
  Header,
  Trim,
}

const SPAN_FIELDS = ['epoch', 'mark', 'logStart', 'logFile', 'logOffset', 'timestamp'] as const;

const enum State {
  Phase,
  /** The next frame or page of the phase. */
  Cursor,
  /** Of the last checkpoint whose header is durable. */
  Sequence,
  NeededFrom,
  /** `Sequence` when the store was opened. */
  FirstSequence,
  /** Running backups. */
  Pins,
  /** Set until a recovery has taken its checkpoint. Nothing may be logged before that. */
  Recovering,
  /** The `Slack` of the running checkpoint. */
  Slack,
  /** The `LogSpan` of the latest mark. */
  Span,
  Mark = Span + 1,
  Length = Span + 6,
}

/** How much one step writes, and how much it cuts off a file. */
const STEP_BYTES = 256 << 10;
const TRIM_BYTES = 4 << 20;
/** How many pages one step of compaction looks at. */
const SCAN_PAGES = 4096;

/** What is worth keeping of a file for reuse, as overwriting is quicker than extending. */
const KEPT_PAGE_FILE_RATIO = 3;

/** How many times the size of its live slots the page file may be before a checkpoint moves pages to the front. */
export const Slack = { Automatic: 3, Requested: 1.25, None: 1 };

/** The pacing of automatic checkpoints, in bytes of log. */
export interface CheckpointPacing {
  /** A checkpoint is due once the log is as long as the changed pages, but within these bounds. */
  readonly minLogBytes: number;
  readonly maxLogBytes: number;
  /** A running checkpoint takes a step for each so many. */
  readonly stepLogBytes: number;
}

export const DEFAULT_PACING: CheckpointPacing = { minLogBytes: 4 << 20, maxLogBytes: 32 << 20, stepLogBytes: 32 << 10 };

/** Replay must fetch each page that it changes, which takes about as long as applying this much log. */
const REPLAY_BYTES_PER_PAGE = 256;

/** One thread's view of the parts of a file store. */
export interface FileStoreParts {
  readonly engine: Engine;
  readonly files: StoreFiles;
  readonly mutexes: FileMutexes;
  readonly log: LogWriter;
  readonly pages: PageFile;
  readonly cache: FrameCache;
  readonly pacing: CheckpointPacing;
}

/** Takes checkpoints in short steps. The progress is in shared memory, so any thread can take the next step. */
export class Checkpoints {
  private readonly parts: FileStoreParts;
  private readonly state: Float64Array;

  static reserve(): SharedArrayBuffer {
    return reserveShared(8 * State.Length);
  }

  constructor(parts: FileStoreParts, memory: SharedArrayBuffer) {
    this.parts = parts;
    this.state = new Float64Array(memory);
  }

  /** Sets up the memory of a store that is being opened. */
  start(last: Checkpoint): void {
    this.state[State.Sequence] = last.sequence;
    this.state[State.FirstSequence] = last.sequence;
    this.state[State.NeededFrom] = last.logStart;
    this.state[State.Slack] = Slack.Automatic;
    this.span = last;
  }

  /** Checkpoints completed since the store was opened. */
  get count(): number {
    return this.state[State.Sequence] - this.state[State.FirstSequence];
  }

  /** Whether nothing can be written until `resume` succeeds. */
  get stalled(): boolean {
    return this.parts.pages.stalled || this.state[State.Recovering] !== 0;
  }

  get running(): boolean {
    return this.state[State.Phase] !== Phase.Idle;
  }

  /**
   * Takes up to `steps` steps of a checkpoint that is running or due, unless another thread is doing so. Unless it is
   * `patient`, it does not start one while another thread is restructuring, which in a load can take many seconds.
   */
  advance(steps: number, patient = true): void {
    if (!this.running && !this.due) return;
    const { engine, mutexes } = this.parts;
    mutexes.checkpoint.runIfFree(() => {
      for (let left = steps; left > 0 && (this.running || this.due); left--) {
        if (patient || this.running) this.step();
        else if (!engine.isolatedIfFree(() => this.step())) return;
      }
    });
  }

  takeNow(): void {
    const steps = this.fresh(() => undefined);
    while (!steps.next().done);
  }

  /** Takes the checkpoint that ends a recovery. If it throws `NoRoom`, the store is stalled. */
  finishRecovery(): void {
    this.state[State.Recovering] = 1;
    this.concludeLocked(false);
    this.state[State.Recovering] = 0;
  }

  /** Tries to end a stall, by a whole checkpoint. Returns whether there was room for it. */
  resume(): boolean {
    const { mutexes, pages, log } = this.parts;
    return mutexes.checkpoint.run(() => {
      if (!this.stalled) return true;
      this.settle();
      if (!this.pinned) log.trim(this.state[State.NeededFrom], 0, Infinity);
      mutexes.pages.run(() => pages.drain());
      try {
        if (this.state[State.Recovering] !== 0) this.finishRecovery();
        else {
          do this.step();
          while (this.running);
          while (!this.trim(true));
        }
      } catch (error) {
        if (!(error instanceof NoRoom)) throw error;
      }
      return !this.stalled;
    });
  }

  /** Completes the running checkpoint, or gives it up if there is no room. The caller holds the mutex. */
  settle(): void {
    try {
      while (this.running) this.step();
    } catch (error) {
      if (!(error instanceof NoRoom)) throw error;
    }
  }

  /** After `settle`: rewrites the header of the last checkpoint, and frees the slots, by page, that it no longer needs. */
  amend(checkpoint: Checkpoint, slots: ReadonlyMap<number, number>): void {
    const { files, mutexes, pages } = this.parts;
    writeHeader(files.header, { ...checkpoint, sequence: checkpoint.sequence + 1 });
    this.state[State.Sequence]++;
    this.state[State.FirstSequence]++;
    if (this.pinned) return;
    mutexes.pages.run(() => {
      for (const [page, slot] of slots) pages.giveUp(page, slot);
    });
  }

  /** The steps of a checkpoint that starts after this call, and that leaves the files as small as it can. */
  *thorough(slack = Slack.Requested): Generator<void> {
    const { mutexes, pages } = this.parts;
    // Slots that one checkpoint frees can be filled only by the next. The same goes for a log file.
    const again = yield* this.fresh(
      ({ mark, logStart, logOffset }) => pages.isSparse(slack) || (logStart === mark && logOffset > 0),
    );
    if (again) yield* this.fresh(() => true, slack);
    while (!mutexes.checkpoint.run(() => this.running || this.trim(true))) yield;
  }

  /** The steps up to the end of a checkpoint that starts after this call. `then` runs before another can start. */
  *fresh<T>(then: (span: LogSpan) => T, slack = Slack.Automatic): Generator<void, T> {
    const mutex = this.parts.mutexes.checkpoint;
    const wanted = mutex.run(() => this.count + (this.running && this.state[State.Phase] !== Phase.Trim ? 2 : 1));
    const isPending = (): boolean => this.running || this.count < wanted;
    for (;;) {
      const outcome = mutex.run(() => {
        if (isPending()) this.step(slack);
        return isPending() ? undefined : { result: then(this.span) };
      });
      if (outcome !== undefined) return outcome.result;
      yield;
    }
  }

  /** From `then` of `fresh`: keeps the slots and the log of that checkpoint until `unpin`. */
  pin(): LogSpan {
    this.addPins(1);
    return this.span;
  }

  unpin(): void {
    try {
      this.parts.mutexes.checkpoint.run(() => this.addPins(-1));
    } catch {
      // The store has closed or failed, so nothing is recycled any more.
    }
  }

  /**
   * A whole checkpoint that ends the log's epoch and shuts the store.
   * If another thread has a transaction open, the log stays, and the next recovery undoes that transaction.
   */
  conclude(): void {
    this.parts.mutexes.checkpoint.run(() => this.concludeLocked(true));
  }

  /** Reads back everything that a recovery would rely on. */
  verify(): void {
    const { mutexes, files, log } = this.parts;
    mutexes.checkpoint.run(() => {
      this.settle();
      const { checkpoint, stale } = readHeader(files.header);
      if (stale.length > 0 || checkpoint.sequence !== this.state[State.Sequence]) throw damaged('has a damaged header');
      const written = log.written();
      const end = new LogReader(files.logs, checkpoint).follow();
      if (end < written) throw damaged(`has a log that is damaged at position ${end}`);
      this.verifyPages();
    });
  }

  verifyPages(): void {
    const { mutexes, pages } = this.parts;
    mutexes.pages.run(() => pages.verifyTable());
    for (let page = 0; page < pages.pageCount; page++) mutexes.pages.run(() => pages.verify(page));
  }

  private get span(): LogSpan {
    const fields = SPAN_FIELDS.map((name, i) => [name, this.state[State.Span + i]]);
    return Object.fromEntries(fields);
  }

  private set span(span: LogSpan) {
    for (const [i, name] of SPAN_FIELDS.entries()) this.state[State.Span + i] = span[name];
  }

  private get pinned(): boolean {
    return this.state[State.Pins] > 0;
  }

  private get due(): boolean {
    const { log, cache, pages, pacing } = this.parts;
    const logged = log.end - this.state[State.Mark];
    if (logged === 0 || this.pinned || this.stalled) return false;
    if (logged + cache.dirtied * REPLAY_BYTES_PER_PAGE >= pacing.maxLogBytes) return true;
    return logged >= Math.max(pacing.minLogBytes, cache.dirtied * pages.pageSize);
  }

  /** A pin is an obligation, so that a thread that dies with one does not let the files grow for ever. */
  private addPins(change: number): void {
    this.state[State.Pins] += change;
    this.parts.mutexes.registry?.countHeld(change);
  }

  private concludeLocked(last: boolean): void {
    const { engine, log, pages, cache } = this.parts;
    engine.isolated(() => {
      while (this.running) this.step();
      if (log.bytes > 0 || log.unsynced > 0 || cache.dirtied > 0 || pages.ahead || this.stalled) {
        const slack = last ? Slack.Requested : Slack.Automatic;
        this.endEpoch(Slack.Automatic);
        if (pages.isSparse(slack)) this.endEpoch(slack);
        while (!this.trim(true));
      }
      if (last) log.shut();
    });
  }

  private endEpoch(slack: number): void {
    const { log } = this.parts;
    this.step(slack);
    const { epoch, mark, logStart, timestamp } = this.span;
    const next = (epoch + 1) | 0;
    if (logStart === mark) this.span = { epoch: next, mark, logStart, logFile: 0, logOffset: 0, timestamp };
    while (this.running) this.step();
    if (logStart < mark) return;
    log.erase();
    log.start(next, mark, timestamp, 0);
  }

  /** `slack` applies if the step starts a checkpoint. A stall abandons one whose pages are not all written. */
  private step(slack = Slack.Automatic): void {
    const { state } = this;
    const phase = state[State.Phase];
    if (phase === Phase.Idle) state[State.Slack] = slack;
    if (phase <= Phase.Table && this.parts.pages.stalled) {
      state[State.Cursor] = 0;
      state[State.Phase] = Phase.Idle;
      throw this.parts.pages.noRoom();
    }
    if (!this.work(phase)) return;
    state[State.Cursor] = 0;
    state[State.Phase] = phase === Phase.Trim ? Phase.Idle : phase + 1;
  }

  /** Returns whether the phase is over. */
  private work(phase: Phase): boolean {
    const { mutexes, log, pages } = this.parts;
    if (phase === Phase.Trim) return this.trim(false);
    if (phase === Phase.Idle) this.mark();
    else if (phase === Phase.LogSync) log.syncUpTo(this.state[State.Mark]);
    else if (phase === Phase.Header) this.publish();
    else {
      return mutexes.pages.run(() => {
        pages.keepUp();
        return this.save(phase, STEP_BYTES / pages.pageSize);
      });
    }
    return true;
  }

  private mark(): void {
    const { engine, mutexes, log, pages, cache } = this.parts;
    mutexes.registry?.reap();
    engine.isolated(() => {
      // An action that failed halfway may have ended only while this one waited for it.
      engine.assertUsable();
      mutexes.pages.run(() => {
        if (pages.stalled) throw pages.noRoom();
        this.span = log.mark(this.pinned ? -1 : this.state[State.NeededFrom]);
        pages.freeze();
        cache.mark();
      });
    });
  }

  private save(phase: Phase, most: number): boolean {
    const { state } = this;
    const { pages, cache } = this.parts;
    if (phase === Phase.Table) return pages.saveTable(most);
    if (phase === Phase.Pages) {
      state[State.Cursor] = cache.saveMarked(state[State.Cursor], most);
      return state[State.Cursor] < 0;
    }
    // Once pages have begun to move they all do, or the few that are left would keep the file long.
    if (this.pinned || (state[State.Cursor] === 0 && !pages.isSparse(state[State.Slack]))) return true;
    const end = Math.min(state[State.Cursor] + SCAN_PAGES, pages.pageCount);
    for (let left = most; left > 0 && state[State.Cursor] < end; ) if (pages.relocate(state[State.Cursor]++)) left--;
    if (state[State.Cursor] < pages.pageCount) return false;
    pages.relocateNodes();
    return true;
  }

  private publish(): void {
    const { state, span } = this;
    const { mutexes, files, pages } = this.parts;
    const root = mutexes.pages.run(() => {
      pages.sync();
      return pages.root;
    });
    writeHeader(files.header, {
      ...root,
      ...span,
      sequence: state[State.Sequence] + 1,
      pageSize: pages.pageSize,
      dropped: [],
    });
    state[State.Sequence]++;
    state[State.NeededFrom] = span.logStart;
    if (!this.pinned) mutexes.pages.run(() => pages.slots.recycle());
  }

  /** Gives back some space at the end of a file. Returns whether there is no more to give. */
  private trim(tight: boolean): boolean {
    const { mutexes, log, pages, pacing } = this.parts;
    if (this.pinned) return true;
    if (!log.trim(this.state[State.NeededFrom], tight ? 0 : 1.5 * pacing.maxLogBytes, TRIM_BYTES)) return false;
    const roomy = pages.bytes > KEPT_PAGE_FILE_RATIO * pages.slots.last * pages.pageSize;
    return !(tight || roomy) || mutexes.pages.run(() => pages.trim(TRIM_BYTES));
  }
}
