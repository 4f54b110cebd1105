// The flags that stand for the options of a tracker and of its fences.
import { show } from '@quoin/core/kit';
import type { Tracker } from '@quoin/moving';
import { misuse } from '../failures.js';
import type { Flags, FlagTable } from '../flags.js';
import { edgesOf } from '../shapes.js';
import type { FenceDefaults } from './fences.js';
import { readWhere, WHERE_FORM } from './where.js';

export type Settings = Parameters<Tracker<string>['configure']>[0];

export const FENCE_FLAGS: FlagTable = {
  radius: { value: 'DISTANCE', help: 'Makes a point a circle, and a line a route; in metres if geographic' },
  cross: { help: 'Also report a hop right over a fence' },
  dwell: { value: 'DURATION', help: 'Time inside before an enter, such as 30s' },
  margin: { value: 'DISTANCE', help: 'Distance outside before an exit; in metres if geographic' },
  'exit-delay': { value: 'DURATION', help: 'Time outside before an exit' },
  timers: { help: "Let any object's fix complete a dwell or an exit delay, so that a silent one enters" },
  where: { value: 'COLUMN=VALUE', help: 'Only such objects can be in a fence, as in route=14|15,status=busy' },
};

export const TRACKER_FLAGS: FlagTable = {
  ttl: { value: 'DURATION', help: 'An object that is silent for this long leaves its fences' },
  'max-ahead': { value: 'DURATION', help: "Ignore a fix dated more than this after this computer's clock" },
  'max-speed': { value: 'SPEED', help: 'Ignore a fix that needs more speed; in metres a second if geographic' },
  'max-accuracy': { value: 'DISTANCE', help: 'Ignore a fix whose accuracy is greater; in metres if geographic' },
  accuracy: { value: 'COLUMN', help: 'The column of the accuracies (default: accuracy, acc and the like)' },
  'ignore-zero': { help: 'Ignore a fix at exactly 0, 0' },
  reorder: { help: 'Put fixes in order of time: all of a file, or those of a feed that arrive together' },
  positions: { help: 'Keep the point of each event in a stored tracker that was made without' },
};

/** Those that are not given are undefined, so a stored tracker keeps its own. */
export const settingsOf = (flags: Flags): Settings => ({
  ttl: flags.duration('ttl'),
  maxAhead: flags.duration('max-ahead'),
  maxSpeed: flags.amount('max-speed'),
  maxAccuracy: flags.amount('max-accuracy'),
  ignoreZero: flags.has('ignore-zero') || undefined,
  reorder: flags.has('reorder') || undefined,
  positions: flags.has('positions') || undefined,
});

export function fenceDefaultsOf(flags: Flags): FenceDefaults {
  const text = flags.text('where');
  const where = readWhere(text);
  if (text !== undefined && where === undefined) throw misuse(`--where is ${show(text)}, but must be ${WHERE_FORM}.`);
  return {
    radius: flags.amount('radius'),
    cross: flags.has('cross'),
    dwell: flags.duration('dwell'),
    margin: flags.amount('margin'),
    exitDelay: flags.duration('exit-delay'),
    timers: flags.has('timers'),
    where,
    edges: edgesOf(flags),
  };
}
