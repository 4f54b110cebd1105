import { Meter } from './meter.js';
import type { Settings } from './settings.js';
import type { Suite } from './suite.js';

export interface TrialRequest {
  /** The URL of a module that exports `suite`. */
  module: string;
  /** The trial's place in the suite's plan. */
  trial: number;
  settings: Settings;
}

process.on('message', async ({ module, trial, settings }: TrialRequest) => {
  const { suite }: { suite: Suite } = await import(module);
  const meter = new Meter(settings);
  await suite.plan(settings).trials[trial].run(meter);
  process.send?.(meter.outcome);
});

// Workers that a trial left idle would keep the process alive.
process.once('disconnect', () => process.exit());
