import { QuoinError, type Space } from '@quoin/core';
import type { AnyId } from '@quoin/core/composite';
import { show } from '@quoin/core/kit';
import { Tracker, type TrackHistory } from '@quoin/moving';
import { Exit, Failure, misuse } from '../failures.js';
import type { Command, Flags } from '../flags.js';
import { chooseTracker, DEFAULT_TRACKER } from '../layers.js';
import { FORMAT_FLAGS, formatOf, printResults, type Result } from '../output/results.js';
import { TimeReader } from '../readers/fields/times.js';
import { LineError } from '../readers/types.js';
import { withExistingStore } from '../stores.js';

interface Span {
  at?: number;
  from?: number;
  to?: number;
}

/** A time as in a column of fixes. */
function timeOf(flags: Flags, name: string): number | undefined {
  const text = flags.text(name);
  try {
    return text === undefined ? undefined : new TimeReader([text], '', {}).read(text, 0);
  } catch (error) {
    if (!(error instanceof LineError)) throw error;
    throw misuse(`--${name} is ${show(text)}, but must be a date and time, such as 2026-01-31T14:30:00Z.`);
  }
}

function spanOf(flags: Flags): Span {
  const [at, from, to] = ['at', 'from', 'to'].map((name) => timeOf(flags, name));
  if (at !== undefined && (from ?? to) !== undefined) throw misuse('Give --at, or --from and --to, but not both.');
  if (from !== undefined && to !== undefined && from > to) throw misuse('--from is after --to.');
  if (at === undefined && flags.has('interpolate')) throw misuse('--interpolate needs --at.');
  return { at, from, to };
}

/** A program may have stored times that no date stands for. */
const spelled = (time: number): string | number => new Date(time).toJSON() ?? time;

const sighting = (id: AnyId, time: number, point: number[]): Result => ({
  fields: { id, time: spelled(time) },
  point,
  properties: {},
});

function find(
  past: TrackHistory<AnyId>,
  subject: AnyId | number[],
  { at, from, to }: Span,
  interpolate: boolean,
): Result[] {
  if (at !== undefined) {
    return (Array.isArray(subject) ? past.searchAt(subject, at) : [subject]).flatMap((id) => {
      const point = past.positionAt(id, at, { interpolate });
      return point === undefined ? [] : sighting(id, at, point);
    });
  }
  if (Array.isArray(subject))
    return past.searchDuring(subject, from, to).map((id) => ({ fields: { id }, properties: {} }));
  return past.track(subject, from, to).map(({ time, point }) => sighting(subject, time, point));
}

export const history: Command = {
  operand: 'PATH',
  usage: '--id ID | --box W,S,E,N',
  summary: "Prints an object's track, or the objects that were in a box.",
  flags: {
    id: { value: 'ID', help: 'The object whose fixes to print, in order of time' },
    box: { value: 'W,S,E,N', help: 'In place of --id: print the objects with a fix in this box' },
    from: { value: 'TIME', help: 'The first time, such as 2026-01-31T14:30:00Z (default: the earliest kept)' },
    to: { value: 'TIME', help: 'The last time (default: the latest)' },
    at: { value: 'TIME', help: 'In place of those: where the object was then, or who was in the box then' },
    interpolate: { help: 'With --id and --at: a position between the fixes before and after' },
    name: { value: 'NAME', help: `Which tracker of the store (default: the only one, or "${DEFAULT_TRACKER}")` },
    ...FORMAT_FLAGS,
  },
  examples: [
    'quoin history fleet.quoin --id 4716',
    'quoin history fleet.quoin --id 4716 --from "2026-01-26 10:00" --to "2026-01-26 11:00" --format csv',
    'quoin history fleet.quoin --box -3.0,53.40,-2.97,53.42 --at 2026-01-26T10:30:00Z',
  ],
  async run(path, flags, terminal) {
    if (flags.has('id') === flags.has('box')) throw misuse('Give exactly one of --id and --box.');
    if (flags.has('box') && flags.has('interpolate')) throw misuse('--interpolate needs --id, not --box.');
    const box = flags.has('box') ? flags.numbers('box', 4) : undefined;
    const span = spanOf(flags);
    const format = formatOf(flags);
    await withExistingStore(path, async (store) => {
      const { name, options } = chooseTracker(store, flags.text('name'));
      const subject = box ?? ((options.ids === 'string' ? flags.text('id') : flags.count('id')) as AnyId);
      let results: Result[];
      try {
        results = find(new Tracker<AnyId>({ store, name }).history, subject, span, flags.has('interpolate'));
      } catch (error) {
        if (!(error instanceof QuoinError) || error.code !== 'QUOIN_INVALID_STATE') throw error;
        throw new Failure(Exit.unavailable, `The tracker ${show(name)} keeps no history.`);
      }
      const placed = box === undefined || span.at !== undefined;
      await printResults(terminal, format, [results], () => ({
        fields: placed ? ['id', 'time'] : ['id'],
        space: placed ? (options.space as Space) : 'planar',
        dimensions: placed ? 2 : 0,
        boxes: false,
        properties: [],
      }));
    });
  },
};
