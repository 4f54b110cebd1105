import { Meter } from './meter.js';
import type { Settings } from './settings.js';
import { racesOf, type Suite } from './suite.js';

export interface TrialRequest {
  /** The URL of a module that exports `suite`. */
  module: string;
  /** A place in the `racesOf` the suite's plan, and those of its contenders that are to run. */
  race: number;
  contenders: string[];
  settings: Settings;
}

process.on('message', async ({ module, race, contenders, settings }: TrialRequest) => {
  const { suite }: { suite: Suite } = await import(module);
  const meters = new Map(contenders.map((name) => [name, new Meter(settings)]));
  await racesOf(suite.plan(settings))[race].run(meters);
  process.send?.(Array.from(meters.values(), (meter) => meter.outcome));
});

// Workers that a trial left idle would keep the process alive.
process.once('disconnect', () => process.exit());
