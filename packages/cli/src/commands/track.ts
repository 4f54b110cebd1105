import { Tracker } from '@quoin/moving';
import { misuse } from '../failures.js';
import { readFences, setFences } from '../fences.js';
import type { Command } from '../flags.js';
import {
  checkAlike,
  checkSameGround,
  companionOptions,
  INPUT_FLAGS,
  readOptionsOf,
  TIME_UNIT_FLAGS,
} from '../input.js';
import { moverAdvice } from '../movers.js';
import { FORMAT_FLAGS, formatOf, printResults, type Result } from '../output/results.js';
import { peek } from '../readers/peek.js';
import { readRecords } from '../readers/records.js';
import { InputError, type InputRecord, LineError } from '../readers/types.js';
import { EDGES_FLAGS, edgesOf, isPoint, ShapeReader } from '../shapes.js';
import { counted } from '../terminal.js';

const EVENT_FIELDS = ['seq', 'type', 'object', 'fence', 'time', 'cause'];

/** The id of the one object in a file that names none. */
const LONE_OBJECT = '1';

/** A feed may never end, so its ids are doubted after this many fixes. */
const FEED_WITHOUT_REPEAT = 10_000;

type Fixes = AsyncIterable<InputRecord[]>;

async function* inTimeOrder(fixes: Fixes): Fixes {
  const batches: InputRecord[][] = [];
  for await (const batch of fixes) batches.push(batch);
  yield batches.flat().sort((a, b) => (a.time ?? 0) - (b.time ?? 0));
}

/** Feeds fixes to a tracker, and gives each event the place and the properties of its object's latest fix. */
class Replay {
  fixes = 0;
  stale = 0;
  firstStaleLine = 0;
  private readonly latest = new Map<string, InputRecord>();
  private readonly tracker: Tracker<string>;
  private readonly file: string;
  private readonly first: InputRecord;

  constructor(tracker: Tracker<string>, file: string, first: InputRecord) {
    this.tracker = tracker;
    this.file = file;
    this.first = first;
  }

  get objects(): number {
    return this.latest.size;
  }

  async *run(fixes: Fixes, afterBatch: () => void): AsyncGenerator<Iterable<Result>> {
    for await (const batch of fixes) {
      yield this.apply(batch);
      afterBatch();
    }
  }

  private *apply(batch: InputRecord[]): Generator<Result> {
    for (const fix of batch) {
      const { line, box, time = 0 } = fix;
      checkAlike(this.file, this.first, fix);
      if (!isPoint(box)) throw new LineError(line, 'A fix must be a point.').in(this.file);
      const id = String(fix.id ?? LONE_OBJECT);
      const before = this.latest.get(id);
      this.fixes++;
      if (time < (before?.time ?? time)) {
        this.stale++;
        this.firstStaleLine ||= line;
        continue;
      }
      this.latest.set(id, fix);
      for (const event of this.tracker.move(id, box.slice(0, 2), time)) {
        const { seq, type, object, fence, cause } = event;
        const source = (cause === 'expired' && object === id ? before : this.latest.get(object)) as InputRecord;
        const when = fix.time === undefined ? undefined : new Date(event.time).toISOString();
        const fields = { seq, type, object, fence, time: when, cause };
        yield { fields, point: source.box.slice(0, 2), properties: source.properties };
      }
    }
  }
}

export const track: Command = {
  operand: 'FIXES',
  usage: '--fences FILE',
  summary: 'Prints an event whenever an object enters or leaves a fence.',
  flags: {
    fences: { value: 'FILE', help: 'Polygons, boxes, or points with a radius' },
    'fence-id': { value: 'COLUMN', help: 'The column that names the fences (default: id, or name)' },
    'fence-layer': { value: 'NAME', help: 'As --layer, for the fences' },
    cross: { help: 'Also report a hop right over a fence' },
    dwell: { value: 'DURATION', help: 'Time inside before an enter, such as 30s' },
    margin: { value: 'DISTANCE', help: 'Distance outside before an exit; in metres if geographic' },
    ttl: { value: 'DURATION', help: 'An object that is silent for this long leaves its fences' },
    sort: { help: 'Read all the fixes first, and put them in order of time' },
    ...EDGES_FLAGS,
    ...FORMAT_FLAGS,
    ...INPUT_FLAGS,
    ...TIME_UNIT_FLAGS,
  },
  examples: [
    'quoin track buses.csv --fences zones.geojson',
    'quoin track buses.csv --fences stops.csv --id trip_id --dwell 30s --margin 15 --format csv',
    'tail -f fixes.jsonl | quoin track - --fences zones.geojson',
  ],
  async run(file, flags, terminal) {
    const fenceFile = flags.required('fences');
    if (file === '-' && fenceFile === '-') throw misuse('The fixes and the fences cannot both be standard input.');
    const format = formatOf(flags);
    const ttl = flags.duration('ttl');
    const edges = edgesOf(flags);
    const defaults = {
      edges,
      cross: flags.has('cross'),
      dwell: flags.duration('dwell'),
      margin: flags.amount('margin'),
    };
    const options = readOptionsOf(flags, terminal);
    const records = readRecords(file, { ...options, content: 'fixes' });
    const [head, fixes] = await peek(flags.has('sort') ? inTimeOrder(records) : records, 1);
    const sample = head.flat();
    if (sample.length === 0) throw new InputError(`${file === '-' ? 'Standard input' : file} has no fixes.`);
    const [first] = sample;
    const { space } = first;
    if (first.id === undefined)
      terminal.note(`The fixes have no id column, so all are of one object; ${moverAdvice(sample)}.`);
    if (first.time === undefined) {
      const timed = ['dwell', 'ttl', 'sort'].find((name) => flags.has(name));
      if (timed) throw new LineError(first.line, `--${timed} needs times; name their column with --time.`).in(file);
      terminal.note('The fixes have no time column, so they apply in the order given; --time names the column.');
    }

    const fences = await readFences(fenceFile, {
      ...companionOptions(options, space, 'Fences'),
      id: flags.text('fence-id'),
      layer: flags.text('fence-layer'),
    });
    checkSameGround(sample, [...fences.values()], terminal);
    const tracker = new Tracker({ ids: 'string', space, ttl, keepEvents: 0 });
    setFences(tracker, fenceFile, fences, defaults, new ShapeReader(edges, terminal));

    const replay = new Replay(tracker, file, first);
    const checkIdsRepeat = (least: number): void => {
      if (flags.has('id') || replay.fixes < least || replay.objects < replay.fixes) return;
      terminal.warn(`No id repeats, so each fix is an object of its own that never moves; ${moverAdvice(sample)}.`);
    };
    const results = replay.run(fixes, () => {
      terminal.progress(`Tracked ${counted(replay.fixes, 'fix', 'fixes')}`);
      if (file === '-') checkIdsRepeat(FEED_WITHOUT_REPEAT);
    });
    const events = await printResults(terminal, format, results, () => {
      const properties = [...new Set(sample.flatMap((fix) => Object.keys(fix.properties)))];
      return { fields: EVENT_FIELDS, space, dimensions: 2, boxes: false, properties };
    });
    const read = `${counted(replay.fixes, `${space} fix`, `${space} fixes`)} of ${counted(replay.objects, 'object')}`;
    terminal.note(`${counted(events, 'event')} from ${read} and ${counted(fences.size, 'fence')}.`);
    checkIdsRepeat(2);
    if (replay.stale > 0) {
      const stale = counted(replay.stale, 'fix', 'fixes');
      terminal.warn(
        `Ignored ${stale} older than the one before, first on line ${replay.firstStaleLine}; --sort uses them all.`,
      );
    }
  },
};
