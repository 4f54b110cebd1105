import { c3 } from './c3.js';
import { clam } from './clam.js';
import type { Experiment } from './experiment.js';
import { glip } from './glip.js';
import { nearest } from './nearest.js';
import { zrPages } from './zr-pages.js';

/** Every experiment, by the name that `pnpm reproduce` takes. */
export const EXPERIMENTS: Record<string, Experiment> = {
  zr: zrPages,
  glip,
  nearest,
  c3,
  clam,
};
