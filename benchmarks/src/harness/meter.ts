import { setImmediate } from 'node:timers/promises';
import { Bench, type BenchOptions } from 'tinybench';
import type { Digest } from './digest.js';
import { isChosen, type Settings, TINY_SIZE } from './settings.js';

export interface Reading {
  work: string;
  value: number;
  unit: string;
}

/** What a trial sends back. */
export interface Outcome {
  readings: Reading[];
  /** Digests by work. All trials on the same data must agree on each. */
  answers: Record<string, string>;
}

export interface Build<Built> {
  work: string;
  /** What one of `count` is called in the units, such as `entry`. */
  each: string;
  count: number;
  /** Does the untimed preparation for the first `count` entries, and returns the part to time. */
  prepare(count: number): () => Built;
  /** How many entries a first, untimed build has. */
  warmUpCount: number;
  /** Memory that the JavaScript heap does not see. */
  nativeBytes?(built: Built): number;
}

/** Below this size, a run does less of each kind of work too. */
const FULL_EFFORT_SIZE = 100_000;
const FEWEST_PASSES = 3;
/** Builds are timed for longer than queries, or the median of a small one would be a pass of uncompiled code. */
const BUILD_PERIODS = 4;
/** The heap's size wanders by a few hundred kilobytes, so less growth than this is no measurement. */
const FEWEST_BYTES = 1 << 20;

/** Heap and buffers in use. Buffers are released a moment after the collection that finds them dead. */
async function bytesInUse(): Promise<number> {
  if (!globalThis.gc) throw new Error('Measuring memory needs node --expose-gc.');
  globalThis.gc();
  await setImmediate();
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** The median milliseconds of a pass. */
async function timePasses(pass: () => unknown, options: BenchOptions, beforeEach?: () => void): Promise<number> {
  const bench = new Bench({ throws: true, warmup: false, ...options });
  // tinybench calls a plain function once more, to learn whether it returns a promise.
  bench.add('pass', async () => void (await pass()), { beforeEach });
  const [task] = await bench.run();
  return task.result?.latency.p50 ?? Number.NaN;
}

/** Takes a trial's measurements. Every time is the median pass, in microseconds an operation. */
export class Meter {
  constructor(
    private readonly settings: Pick<Settings, 'size' | 'time' | 'work'>,
    readonly outcome: Outcome = { readings: [], answers: {} },
  ) {}

  /** Milliseconds for which repeatable work is timed. */
  get period(): number {
    return this.settings.time;
  }

  /** Whether the run only checks answers. */
  get tiny(): boolean {
    return this.settings.size <= TINY_SIZE;
  }

  /** A meter that adds to the same outcome, and times for a share of the period. */
  brief(share: number): Meter {
    return new Meter({ ...this.settings, time: share * this.period }, this.outcome);
  }

  /** The same, but its figures and answers are thrown away. */
  forWarmUp(share: number): Meter {
    return new Meter({ ...this.settings, time: share * this.period });
  }

  wants(work: string): boolean {
    return isChosen(work, this.settings.work);
  }

  /** How many operations to do, given how many a full run does. */
  effort(operations: number): number {
    return Math.ceil(operations * Math.min(1, this.settings.size / FULL_EFFORT_SIZE));
  }

  record(work: string, value: number, unit: string): void {
    if (!Number.isFinite(value)) throw new Error(`The figure for "${work}" is ${value}; expected a finite number.`);
    if (this.wants(work)) this.outcome.readings.push({ work, value, unit });
  }

  answer(work: string, digest: Digest): void {
    this.outcome.answers[work] = String(digest);
  }

  /** Times a pass that changes nothing, again and again, after a warm-up a quarter as long. */
  async repeat(work: string, operations: number, pass: () => unknown): Promise<void> {
    const warmUp = { warmup: true, warmupTime: this.settings.time / 4, warmupIterations: 1 };
    const time = await timePasses(pass, { ...warmUp, time: this.settings.time, iterations: FEWEST_PASSES });
    this.record(work, (1000 * time) / operations, 'µs');
  }

  /** Times exactly `rounds` passes, so that all contenders end with the same contents. The first quarter warms up. */
  async rounds(work: string, rounds: number, operations: number, pass: (round: number) => unknown): Promise<void> {
    let round = 0;
    while (round < Math.floor(rounds / 4)) await pass(round++);
    const time = await timePasses(() => pass(round++), { time: 0, iterations: rounds - round });
    this.record(work, (1000 * time) / operations, 'µs');
  }

  /**
   * Times a build and records the memory that it keeps. A build shorter than the timing period is repeated, and all its
   * copies are weighed together, since one small index is lost in the noise of the heap.
   */
  async build<Built>({ work, each, count, prepare, warmUpCount, nativeBytes }: Build<Built>): Promise<Built> {
    await timePasses(() => prepare(Math.min(count, warmUpCount))(), { time: 0, iterations: 2 });
    const before = await bytesInUse();
    const copies: Built[] = [];
    let build: () => Built;
    const beforeEach = () => {
      build = prepare(count);
      // Two young collections make the prepared objects old, so the build does not pay for moving them.
      for (let i = 0; i < 2; i++) globalThis.gc?.({ type: 'minor' });
    };
    const time = await timePasses(
      () => copies.push(build()),
      { time: BUILD_PERIODS * this.settings.time, iterations: 1 },
      beforeEach,
    );
    this.record(work, (1000 * time) / count, `µs per ${each}`);
    const bytes = (await bytesInUse()) - before + copies.length * (nativeBytes?.(copies[0]) ?? 0);
    if (bytes >= FEWEST_BYTES) this.record('memory', bytes / copies.length / count, `bytes per ${each}`);
    // The spare copies go now, so that collecting them is not charged to the next work.
    if (copies.splice(1).length > 0) await bytesInUse();
    return copies[0];
  }
}
