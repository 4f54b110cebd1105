import { c3 } from './c3.js';
import { clam } from './clam.js';
import { dime } from './dime.js';
import type { Experiment } from './experiment.js';
import { glip } from './glip.js';
import { hbFill } from './hb-fill.js';
import { hbRange } from './hb-range.js';
import { kdb } from './kdb.js';
import { nearest } from './nearest.js';
import { realThreads } from './real-threads.js';
import { swinbank } from './swinbank.js';
import { tracker } from './tracker.js';
import { tsb } from './tsb.js';
import { zrPages } from './zr-pages.js';

/** Every experiment, by the name that `pnpm reproduce` takes. */
export const EXPERIMENTS: Record<string, Experiment> = {
  'hb-fill': hbFill,
  'hb-range': hbRange,
  kdb,
  swinbank,
  zr: zrPages,
  glip,
  nearest,
  c3,
  clam,
  tracker,
  threads: realThreads,
  dime,
  tsb,
};
