export interface Listing {
  summary: string;
  /** It can run on the user's file. */
  takesData?: boolean;
  /** It is about large data, so a quick run leaves it out unless it is named. */
  large?: boolean;
  /** It runs only when named. */
  optional?: boolean;
}

/** Each name is that of a module in this folder which exports `suite`. A trial's process loads only its own. */
export const SUITES: Record<string, Listing> = {
  everyday: { summary: 'real data from 100 to 200,000 entries, UUIDs, game frames and start-up, beside rbush' },
  cliffs: { summary: 'awkward shapes of data in every index, beside rbush and in page reads' },
  'zr-tree': { summary: 'ZRTree beside rbush and flatbush', takesData: true },
  'hb-tree': { summary: 'HBTree beside kdbush, geokdbush, flatbush and rbush', takesData: true },
  'sfc-tree': { summary: 'SFCTree beside rbush', takesData: true },
  moving: { summary: 'Tracker and Dime beside rbush' },
  'tracker-options': { summary: "the cost of the tracker's filters and fields, and of a crowded yard" },
  features: { summary: 'FeatureIndex beside which-polygon, and flatbush with turf' },
  'tsb-tree': { summary: 'versioned tables and indexes beside plain ones, and queries of the past' },
  'drop-in': { summary: 'the rbush drop-in beside rbush', takesData: true },
  durable: { summary: 'file stores beside SQLite' },
  threads: { summary: 'shared stores, workers and concurrent transactions' },
  cluster: { summary: 'nodes over nats-server beside a local tracker, with delay and failover', optional: true },
  compare: { summary: 'every index and peer, from a hundredth of the size up', takesData: true },
  'zr-tree-10m': { summary: 'how ZRTree grows to ten times the size', large: true },
  'durable-10m': { summary: 'a file store of ten times the size, in a 64 MB cache', large: true },
  history: { summary: 'track history of twenty times the size, beside SQLite, which takes minutes', optional: true },
  'compare-10m': { summary: 'compare at ten times the size, without SQLite', large: true },
  'sqlite-10m': { summary: 'the SQLite part of that, which takes minutes', optional: true },
};
