import type { Meter } from './meter.js';

/** One contender's part in a race. */
export interface Lane {
  meter: Meter;
  /** Does the untimed preparation for one pass, and returns the pass. */
  prepare(): () => unknown;
}

const TURNS = 5;
/** For work of which one pass outlasts the timing period, and so is its own warm-up. */
const LONG_TURNS = 3;
const MOST_WARM_UP_TURNS = 12;
/** A lane that takes less than this share of its best time so far is still being compiled. */
const STILL_IMPROVING = 0.85;
const STEADY_TURNS = 2;

/** The mean milliseconds of a pass, over at least `period`. A mean counts the collections that the passes cause. */
function takeTurn({ prepare }: Lane, period: number): number {
  let passes = 0;
  let spent = 0;
  const end = performance.now() + period;
  for (let now = 0; now <= end; passes++) {
    const pass = prepare();
    const start = performance.now();
    pass();
    now = performance.now();
    spent += now - start;
  }
  return spent / passes;
}

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Plays rounds until no lane gets quicker, and returns how many timed ones should follow. */
function warmUp(round: () => number[], period: number): number {
  let best = round();
  if (Math.max(...best) > period) return LONG_TURNS;
  for (let turn = 1, steady = 0; turn < MOST_WARM_UP_TURNS && steady < STEADY_TURNS; turn++) {
    const times = round();
    steady = times.some((time, lane) => time < STILL_IMPROVING * best[lane]) ? 0 : steady + 1;
    best = best.map((time, lane) => Math.min(time, times[lane]));
  }
  return TURNS;
}

/** Times the lanes in turns, so that a slow spell of the machine falls on all alike, and records each one's median. */
export function timeInTurns(work: string, operations: number, lanes: Lane[]): void {
  if (lanes.length === 0 || !lanes[0].meter.wants(work)) return;
  const { period, tiny } = lanes[0].meter;
  const round = () => lanes.map((lane) => takeTurn(lane, tiny ? 0 : period / (2 * TURNS)));
  const rounds = Array.from({ length: tiny ? 1 : warmUp(round, period) }, round);
  for (const [lane, { meter }] of lanes.entries()) {
    meter.record(work, (1000 * median(rounds.map((times) => times[lane]))) / operations, 'µs');
  }
}
