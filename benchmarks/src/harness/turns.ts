import type { Meter } from './meter.js';

/** One contender's part in a race. */
export interface Lane {
  meter: Meter;
  /** Does the untimed preparation for one pass, and returns the pass. */
  prepare(): () => unknown;
}

const TURNS = { warmUp: 2, timed: 5 };
/** For work of which one pass outlasts the timing period. */
const LONG_TURNS = { warmUp: 1, timed: 3 };
/** For a run that only checks answers. */
const TINY_TURNS = { warmUp: 0, timed: 1 };

/** The mean milliseconds of a pass, over at least `period`. A mean counts the collections that the passes cause. */
function takeTurn({ prepare }: Lane, period: number): number {
  let passes = 0;
  let spent = 0;
  const end = performance.now() + period;
  for (let now = 0; now < end; passes++) {
    const pass = prepare();
    const start = performance.now();
    pass();
    now = performance.now();
    spent += now - start;
  }
  return spent / passes;
}

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Times the lanes in turns, so that a slow spell of the machine falls on all alike, and records each one's median. */
export function timeInTurns(work: string, operations: number, lanes: Lane[]): void {
  if (lanes.length === 0 || !lanes[0].meter.wants(work)) return;
  const { period, tiny } = lanes[0].meter;
  const round = () => lanes.map((lane) => takeTurn(lane, period / TURNS.timed));
  const rounds = [round()];
  const { warmUp, timed } = tiny ? TINY_TURNS : Math.max(...rounds[0]) > period ? LONG_TURNS : TURNS;
  while (rounds.length < warmUp + timed) rounds.push(round());
  for (const [i, { meter }] of lanes.entries()) {
    meter.record(work, (1000 * median(rounds.slice(warmUp).map((times) => times[i]))) / operations, 'µs');
  }
}
