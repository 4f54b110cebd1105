import type { Chart } from '../report/report.js';
import type { Meter } from './meter.js';

/** The size that the targets are stated for. */
export const FULL_SIZE = 1_000_000;

/** A run this small only checks answers, so its trials share a process: starting one would be most of the work. */
export const TINY_SIZE = 5000;

/** Everything that a suite's plan depends on. Each trial's process gets a copy. */
export interface Settings {
  /** Entries in a generated data set; `FULL_SIZE` unless the user asks for another. */
  size: number;
  /** Milliseconds for which repeatable work is timed. */
  time: number;
  /** Only work whose name contains one of these is measured. Empty means all. */
  work: string[];
  /** A folder for stores and databases, removed after the suite. */
  scratch: string;
  /** The real data: flat points, and flat boxes. */
  places: Float64Array;
  segments: Float64Array;
  /** The user's own data, as flat boxes. */
  file?: { name: string; boxes: Float64Array };
}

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

/** Whether `name` contains one of `terms` in any letter case, or there are no terms. */
export const isChosen = (name: string, terms: string[]): boolean =>
  terms.length === 0 || terms.some((term) => name.toLowerCase().includes(term.toLowerCase()));

export const joinPlans = (plans: Plan[]): Plan => ({
  trials: plans.flatMap((plan) => plan.trials),
  targets: plans.flatMap((plan) => plan.targets),
});
