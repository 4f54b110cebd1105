import { Access, type Collection, type Contents, Operations, type Value } from '@quoin/core/composite';
import { corruptPage, defineKind, invalid, Meta, nextUp, type Segment } from '@quoin/core/kit';

/** The numbers of the clock's meta page, and of its patches. */
const enum Time {
  LastCommit,
  /** The latest time that was read before any commit had reached it. Later commits come after it. */
  Sealed,
}

/** About a microsecond, and exact as a double. */
const STEP = 2 ** -10;

/** The commit times of one store. It is a collection of its own, so that it outlives the versioned ones. */
export class Clock implements Contents {
  /** This thread knows that the answers up to this time are on disk. */
  stable = 0;
  private readonly segment: Segment;

  constructor(segment: Segment) {
    this.segment = segment;
  }

  get lastCommit(): number {
    return this.read(Time.LastCommit);
  }

  /** No commit will ever get this time or an earlier one. */
  get passed(): number {
    return Math.max(this.read(Time.LastCommit), this.read(Time.Sealed));
  }

  /** Takes the time for a commit. The latch keeps readers of the clock out until the commit's action has ended. */
  tick(): number {
    const now = Date.now();
    const at = (this.segment.writeMeta() + Meta.Structure) >> 1;
    const { f64 } = this.segment;
    const passed = Math.max(f64[at + Time.LastCommit], f64[at + Time.Sealed]);
    // In a crowded millisecond the steps shrink, so that commit times do not run ahead of the system clock.
    f64[at + Time.LastCommit] = now > passed ? now : passed - now < 0.5 ? passed + STEP : nextUp(passed);
    return f64[at + Time.LastCommit];
  }

  patch(times: Value): void {
    const at = (this.segment.writeMeta() + Meta.Structure) >> 1;
    const { f64 } = this.segment;
    for (let i = 0; i < times.length; i++) f64[at + i] = Math.max(f64[at + i], times[i] as number);
  }

  check(): number {
    if (!Number.isFinite(this.passed)) throw corruptPage(this.segment.metaPage, 'holds no commit time');
    return 0;
  }

  create(): void {
    // A blank meta page is a clock that has not ticked. It has no entries either.
  }

  get(): undefined {
    return undefined;
  }

  put(): void {}

  remove(): boolean {
    return false;
  }

  private read(time: Time): number {
    const at = this.segment.readMeta();
    return this.segment.f64[((at + Meta.Structure) >> 1) + time];
  }
}

export const clockKind = /* @__PURE__ */ defineKind({
  type: 'CommitClock',
  options: [],
  settings: () => ({}),
  open: ({ segment }) => new Clock(segment),
});

/** It may run inside a filter, where the engine allows no writing action, so it logs for itself. */
function seal(clock: Collection<Clock>, time: number, logged: boolean): void {
  const { engine } = clock;
  const times = Float64Array.of(0, time);
  clock.segment.restructure();
  clock.patch(times);
  if (!logged || engine.journal === undefined) return;
  const record = new Operations();
  record.addPatch(clock.entry.serial, times);
  engine.changing = true;
  engine.journal.appendAtomic(record);
}

/**
 * Between actions: makes sure that no answer for a time can change. No later commit gets a time at or before it, and the
 * earlier commits are on disk.
 */
export function stabilise(clock: Collection<Clock>, time: number): void {
  const { engine, contents } = clock;
  if (time <= contents.stable) return;
  let passed = clock.run(Access.Read, () => contents.passed);
  if (time > passed) {
    const now = Date.now();
    if (time > now) throw invalid(`The time ${time} is after both the system clock, ${now}, and the last commit.`);
    const writable = engine.refusal?.() === undefined;
    clock.run(Access.Read, () => seal(clock, time, writable));
    passed = time;
  }
  engine.journal?.flush();
  contents.stable = passed;
}
