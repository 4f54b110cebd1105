import type { Store } from '@quoin/core';
import { Tracker } from '@quoin/moving';
import { misuse } from '../failures.js';
import type { Command, Flags } from '../flags.js';
import { checkSameGround, companionOptions, INPUT_FLAGS, readOptionsOf, TIME_UNIT_FLAGS } from '../input.js';
import { DEFAULT_TRACKER } from '../layers.js';
import { moverAdvice } from '../movers.js';
import { FORMAT_FLAGS, formatOf, printResults } from '../output/results.js';
import { peek } from '../readers/peek.js';
import { readRecords } from '../readers/records.js';
import { FileError, InputError, type InputRecord, LineError } from '../readers/types.js';
import { EDGES_FLAGS, ShapeReader } from '../shapes.js';
import { withStore } from '../stores.js';
import { counted, type Terminal } from '../terminal.js';
import { accuracyReader, columnsOf, fieldsReader } from '../tracking/details.js';
import { type Fence, readFences, setFences } from '../tracking/fences.js';
import { eachInTimeOrder, type Fixes, inTimeOrder, inWholeMoments } from '../tracking/order.js';
import { Replay } from '../tracking/replay.js';
import { FENCE_FLAGS, fenceDefaultsOf, type Settings, settingsOf, TRACKER_FLAGS } from '../tracking/settings.js';
import { allFences, openTracker, update, withHistory } from '../tracking/stored.js';

/** A feed may never end, so its ids are doubted after this many fixes. */
const FEED_WITHOUT_REPEAT = 10_000;

const NEED_TIMES = ['dwell', 'exit-delay', 'timers', 'ttl', 'max-ahead', 'max-speed', 'sort', 'reorder', 'store'];

/** All that has been read and checked before any store is opened. */
interface Input {
  file: string;
  sample: InputRecord[];
  fixes: Fixes;
  settings: Settings;
  fences: Map<string, Fence>;
  accuracyOf: ReturnType<typeof accuracyReader>;
}

function checkFlags(file: string, flags: Flags): void {
  if (!flags.has('store')) flags.required('fences');
  if (file === '-' && flags.text('fences') === '-') {
    throw misuse('The fixes and the fences cannot both be standard input.');
  }
  const needs = (name: string, other: string): void => {
    if (flags.has(name) && !flags.has(other)) throw misuse(`--${name} needs --${other}.`);
  };
  for (const name of ['name', 'fields', 'retain']) needs(name, 'store');
  for (const name of Object.keys(FENCE_FLAGS)) needs(name, 'fences');
  if (!flags.has('store')) needs('accuracy', 'max-accuracy');
}

function checkColumns(file: string, sample: InputRecord[], flags: Flags, terminal: Terminal): void {
  const [{ id, time, line }] = sample;
  if (id === undefined) terminal.note(`The fixes have no id column, so all are of one object; ${moverAdvice(sample)}.`);
  if (time !== undefined) return;
  const timed = NEED_TIMES.find((name) => flags.has(name));
  if (timed) throw new LineError(line, `--${timed} needs times; name their column with --time.`).in(file);
  terminal.note('The fixes have no time column, so they apply in the order given; --time names the column.');
}

/** A limit that is given must have a column to work on. One that is only stored need not. */
function findAccuracy(file: string, sample: InputRecord[], flags: Flags, terminal: Terminal): Input['accuracyOf'] {
  try {
    const reader = accuracyReader(sample, flags.text('accuracy'), terminal);
    if (reader !== undefined || !flags.has('max-accuracy')) return reader;
    throw new LineError(sample[0].line, '--max-accuracy needs accuracies; name their column with --accuracy.');
  } catch (error) {
    throw error instanceof FileError ? error.in(file) : error;
  }
}

/** Feeds the fixes to a tracker and prints its events. One in memory has its settings and fences already. */
async function play(tracker: Tracker<string>, input: Input, flags: Flags, terminal: Terminal, store?: Store) {
  const { file, sample, settings } = input;
  const [first] = sample;
  const { space } = first;
  const stored = tracker.toJSON().options as Settings;
  const vetsAccuracy = (settings.maxAccuracy ?? stored.maxAccuracy ?? Infinity) < Infinity;
  const accuracyOf = vetsAccuracy ? (input.accuracyOf ?? findAccuracy(file, sample, flags, terminal)) : undefined;
  const fences = allFences(tracker, input.fences);
  const names = new Set([
    ...fences.flatMap(({ options }) => Object.keys(options.where ?? {})),
    ...(flags.text('fields')?.match(/[^,\s]([^,]*[^,\s])?/g) ?? []),
  ]);
  const gates = fences.filter(({ shape }) => 'gate' in shape).length;
  const together = first.time !== undefined && fences.some(({ shape }) => 'follow' in shape);
  const fieldsOf = fieldsReader(sample, [...names], terminal);
  const replay = new Replay(tracker, { file, first, store, directed: gates > 0, together, accuracyOf, fieldsOf });

  const live = file === '-';
  const reorders = settings.reorder ?? stored.reorder ?? false;
  let { fixes } = input;
  if (reorders) fixes = live ? eachInTimeOrder(fixes) : inTimeOrder(fixes);
  if (together && !live) fixes = inWholeMoments(fixes);
  const checkIdsRepeat = (least: number): void => {
    if (flags.has('id') || replay.fixes < least || replay.hasRepeat) return;
    terminal.warn(`No id repeats, so each fix is an object of its own that never moves; ${moverAdvice(sample)}.`);
  };
  const opening = store === undefined ? [] : update(tracker, settings, input.fences);
  const results = replay.run(opening, fixes, () => {
    terminal.progress(`Tracked ${counted(replay.fixes, 'fix', 'fixes')}`);
    if (live) checkIdsRepeat(FEED_WITHOUT_REPEAT);
  });
  const events = await printResults(terminal, formatOf(flags), results, () => ({
    fields: replay.eventFields,
    space,
    dimensions: 2,
    boxes: false,
    properties: columnsOf(sample),
  }));
  const read = `${counted(replay.fixes, `${space} fix`, `${space} fixes`)} of ${counted(replay.ids.size, 'object')}`;
  const kinds = gates > 0 ? ` (${counted(gates, 'gate')})` : '';
  terminal.note(`${counted(events, 'event')} from ${read} and ${counted(fences.length, 'fence')}${kinds}.`);
  checkIdsRepeat(2);
  replay.ignored.report(terminal, flags.has('sort') || (reorders && !live));
}

export const track: Command = {
  operand: 'FIXES',
  usage: '--fences FILE',
  summary: 'Prints an event whenever an object enters, leaves or crosses a fence.',
  flags: {
    fences: { value: 'FILE', help: 'Polygons, boxes, points or lines with a radius, and gates' },
    'fence-id': { value: 'COLUMN', help: 'The column that names the fences (default: id, or name)' },
    'fence-layer': { value: 'NAME', help: 'As --layer, for the fences' },
    ...FENCE_FLAGS,
    ...TRACKER_FLAGS,
    sort: { help: 'Read all the fixes first, and put them in order of time' },
    store: { value: 'PATH', help: 'Keep the tracker and its history in this store, and go on from its last run' },
    name: { value: 'NAME', help: `Which tracker of the store (default: "${DEFAULT_TRACKER}")` },
    retain: { value: 'DURATION', help: 'For how long the history keeps fixes, such as 30d (default: for ever)' },
    fields: { value: 'COLUMNS', help: 'Columns to store as fields, beside those that a where names' },
    ...EDGES_FLAGS,
    ...FORMAT_FLAGS,
    ...INPUT_FLAGS,
    ...TIME_UNIT_FLAGS,
  },
  examples: [
    'quoin track buses.csv --fences zones.geojson',
    'quoin track buses.csv --fences stops.csv --id trip_id --dwell 30s --margin 15 --format csv',
    'quoin track buses.csv --fences corridor.geojson --radius 50 --where route=14 --exit-delay 1m',
    'tail -f fixes.jsonl | quoin track - --fences zones.geojson --max-ahead 1m --max-speed 70 --ignore-zero',
  ],
  async run(file, flags, terminal) {
    checkFlags(file, flags);
    formatOf(flags);
    const settings = settingsOf(flags);
    const retain = flags.duration('retain');
    const defaults = fenceDefaultsOf(flags);
    const options = readOptionsOf(flags, terminal);
    const records = readRecords(file, { ...options, content: 'fixes' });
    const [head, fixes] = await peek(flags.has('sort') ? inTimeOrder(records) : records, 1);
    const sample = head.flat();
    if (sample.length === 0) throw new InputError(`${file === '-' ? 'Standard input' : file} has no fixes.`);
    checkColumns(file, sample, flags, terminal);
    const vetsAccuracy = (settings.maxAccuracy ?? Infinity) < Infinity;
    const accuracyOf = vetsAccuracy ? findAccuracy(file, sample, flags, terminal) : undefined;

    // Also with a store, so that a bad fence is refused before the store changes.
    const [{ space }] = sample;
    const inMemory = new Tracker({ ...settings, ids: 'string', space, positions: true, keepEvents: 0 });
    const fenceFile = flags.text('fences');
    let fences = new Map<string, Fence>();
    if (fenceFile !== undefined) {
      const written = await readFences(fenceFile, {
        ...companionOptions(options, space, 'Fences'),
        id: flags.text('fence-id'),
        layer: flags.text('fence-layer'),
      });
      checkSameGround(sample, [...written.values()], terminal);
      fences = setFences(inMemory, fenceFile, written, defaults, new ShapeReader(defaults.edges, terminal));
    }

    const input = { file, sample, fixes, settings, fences, accuracyOf };
    const path = flags.text('store');
    if (path === undefined) return play(inMemory, input, flags, terminal);
    await withStore(path, (store) => {
      const tracker = openTracker(store, flags.text('name') ?? DEFAULT_TRACKER, space, settings);
      return play(tracker, { ...input, settings: withHistory(tracker, settings, retain) }, flags, terminal, store);
    });
  },
};
