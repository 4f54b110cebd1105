import type { Chart } from '../report/report.js';
import type { Meter } from './meter.js';
import type { Settings } from './settings.js';

/** One contender on one data set, in a process of its own. */
export interface Trial {
  data: string;
  /** How many entries the data has. */
  items: number;
  contender: string;
  /** Why the trial cannot run here, if so. */
  unavailable?: string;
  run(meter: Meter): Promise<void>;
}

/** Contenders that take turns on one data set in one process, so that their ratios hold on a machine that drifts. */
export interface Race {
  data: string;
  items: number;
  contenders: string[];
  /** Gets a meter for each contender that is to run, by name. */
  run(meters: Map<string, Meter>): Promise<void> | void;
}

export function raceOf<Kind extends { name: string }>(
  { name: data, items }: { name: string; items: number },
  kinds: Kind[],
  run: (runners: [Kind, Meter][]) => Promise<void> | void,
): Race {
  const runnersOf = (meters: Map<string, Meter>) =>
    kinds.filter(({ name }) => meters.has(name)).map((kind): [Kind, Meter] => [kind, meters.get(kind.name) as Meter]);
  return { data, items, contenders: kinds.map(({ name }) => name), run: (meters) => run(runnersOf(meters)) };
}

/** Names one measurement. `items` is needed only where data of one name comes in several sizes. */
export interface Figure {
  data: string;
  items?: number;
  contender: string;
  work: string;
}

/**
 * A goal for one figure. With `against`, which names another figure by how it differs, both are costs and the goal is
 * a ratio: `faster` is the least of theirs over ours, and `within` the most of ours over theirs. A cost
 * of at most `floor` is within any ratio.
 */
export type Target = Figure &
  (
    | { against: Partial<Figure>; faster: number }
    | { against: Partial<Figure>; within: number; floor?: number }
    | { atLeast: number }
    | { atMost: number }
  );

/** "Level with" a peer allows this much, which is less than two runs of one program differ by. */
export const LEVEL = 0.95;

export interface Plan {
  trials?: Trial[];
  races?: Race[];
  targets: Target[];
}

export interface Suite {
  title: string;
  notes: string[];
  /** Suites that name the same section share its tables and charts. Default: the suite's name. */
  section?: string;
  /** It has too many targets to list, so the table leaves out those that are met. */
  missesOnly?: boolean;
  /** Runs in the main process and again in each trial's, so it is cheap and depends on `settings` alone. */
  plan(settings: Settings): Plan;
  /** Charts of the measurements table, given one chart of bars for each kind of work. */
  charts?(bars: Chart[], settings: Settings): Chart[];
}

export const joinPlans = (plans: Plan[]): Plan => ({
  trials: plans.flatMap((plan) => plan.trials ?? []),
  races: plans.flatMap((plan) => plan.races ?? []),
  targets: plans.flatMap((plan) => plan.targets),
});

/** All that a plan runs. A trial is a race of one, `alone` in its process; the other races share one. */
export const racesOf = ({ trials = [], races = [] }: Plan): (Race & { unavailable?: string; alone?: boolean })[] => [
  ...trials.map(({ contender, run, ...trial }) => ({
    ...trial,
    alone: true,
    contenders: [contender],
    run: (meters: Map<string, Meter>) => run(meters.get(contender) as Meter),
  })),
  ...races,
];
