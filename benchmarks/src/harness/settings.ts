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

/** Whether `name` contains one of `terms` in any letter case, or there are no terms. */
export const isChosen = (name: string, terms: string[]): boolean =>
  terms.length === 0 || terms.some((term) => name.toLowerCase().includes(term.toLowerCase()));

/** The largest of a suite's fixed sizes, as a share of the run's size. */
const LARGEST_SHARE = 0.2;

/** A suite's own sizes, cut down in a run that is smaller than full. */
export const scaledSizes = (sizes: number[], size: number): number[] => [
  ...new Set(sizes.map((count) => Math.min(count, Math.ceil(LARGEST_SHARE * size)))),
];
