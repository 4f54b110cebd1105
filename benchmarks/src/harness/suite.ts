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

/** Names one measurement. `items` is needed only where data of one name comes in several sizes. */
export interface Figure {
  data: string;
  items?: number;
  contender: string;
  work: string;
}

/**
 * A goal for one figure. With `against`, which names another figure by how it differs, both are costs and the goal is
 * a ratio: `faster` is the least of theirs over ours, and `within` the most of ours over theirs.
 */
export type Target = Figure &
  (
    | { against: Partial<Figure>; faster: number }
    | { against: Partial<Figure>; within: number }
    | { atLeast: number }
    | { atMost: number }
  );

/** "Level with" a peer allows this much, which is less than two runs of one program differ by. */
export const LEVEL = 0.95;

export interface Plan {
  trials: Trial[];
  targets: Target[];
}

export interface Suite {
  title: string;
  notes: string[];
  /** Suites that name the same section share its tables and charts. Default: the suite's name. */
  section?: string;
  /** Runs in the main process and again in each trial's, so it is cheap and depends on `settings` alone. */
  plan(settings: Settings): Plan;
  /** Charts of the measurements table, given one chart of bars for each kind of work. */
  charts?(bars: Chart[], settings: Settings): Chart[];
}

export const joinPlans = (plans: Plan[]): Plan => ({
  trials: plans.flatMap((plan) => plan.trials),
  targets: plans.flatMap((plan) => plan.targets),
});
