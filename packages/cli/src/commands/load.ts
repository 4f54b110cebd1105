import { existsSync } from 'node:fs';
import { show } from '@quoin/core/kit';
import type { Command } from '../flags.js';
import { checkAlike, INPUT_FLAGS, readOptionsOf } from '../input.js';
import { DEFAULT_NAME } from '../layers.js';
import { readRecords } from '../readers/records.js';
import { InputError, type ReadOptions } from '../readers/types.js';
import { EDGES_FLAGS, edgesOf, hasOpenRing, isPoint, isWide, ShapeReader } from '../shapes.js';
import { Spool } from '../spool.js';
import { withNewStore, withStore } from '../stores.js';
import { addToStore, fillStore, ID_TYPES, INDEXES, type Spooled, type Survey } from '../storing.js';
import { counted, type Terminal } from '../terminal.js';

async function survey(
  file: string,
  options: ReadOptions,
  spool: Spool<Spooled>,
  shapes: ShapeReader,
  terminal: Terminal,
): Promise<Survey> {
  let found: Survey | undefined;
  for await (const records of readRecords(file, options)) {
    const batch: Spooled[] = [];
    for (const record of records) {
      const { line, id, box, properties, geometry } = record;
      found ??= { count: 0, first: record, bounds: [...box] };
      checkAlike(file, found.first, record);
      found.count++;
      if (typeof id === 'string') found.textId ??= record;
      if (!isPoint(box)) found.shape ??= record;
      for (let i = 0; i < 4; i++) found.bounds[i] = (i < 2 ? Math.min : Math.max)(found.bounds[i], box[i]);
      const plain = geometry?.type === 'Point' && geometry.coordinates?.length === 2;
      if (geometry !== undefined && hasOpenRing(geometry)) {
        terminal.warn(`A ring on line ${line} does not end where it starts; such rings are read as closed.`, 'rings');
      }
      // Preparing the shape warns of a long edge. The box follows the edge only if `--edges` says how to read it.
      const wide = geometry !== undefined && record.space === 'geographic' && isWide(box) && shapes.of(record, file);
      const edges = wide ? shapes.edges : undefined;
      if (edges !== undefined) found.edges = true;
      const indexed = wide && edges === 'shortest' ? [...wide.tightBox()] : box;
      batch.push([line, id ?? null, indexed, properties, plain ? null : (geometry ?? null), edges ?? null]);
    }
    await spool.add(batch);
    terminal.progress(`Read ${counted(found?.count ?? 0, 'record')}`);
  }
  if (found !== undefined) return found;
  throw new InputError(`${file === '-' ? 'Standard input' : file} has no records, so nothing was loaded.`);
}

export const load: Command = {
  operand: 'FILE',
  usage: '--store PATH',
  summary: 'Adds the records of a file to a store, all or nothing.',
  flags: {
    store: { value: 'PATH', help: 'The folder of the store, which is created if need be' },
    name: { value: 'NAME', help: `Which index of the store (default: "${DEFAULT_NAME}")` },
    replace: { help: 'Remove what the index held before' },
    index: { choices: INDEXES, help: 'The type of a new index; hb and sfc hold only points (default: zr)' },
    ids: { choices: ID_TYPES, help: 'The ids of a new index (default: number if all are whole numbers)' },
    ...EDGES_FLAGS,
    ...INPUT_FLAGS,
  },
  examples: [
    'quoin load stops.csv --store city.quoin',
    'quoin load parks.geojson --store city.quoin --name parks',
    'quoin load survey.csv --store site.quoin --id peg --x E --y N',
    'quoin load counties.zip --store us.quoin --id GEOID',
    'cat stops.jsonl | quoin load - --store city.quoin --replace',
  ],
  async run(file, flags, terminal) {
    const path = flags.required('store');
    const name = flags.text('name') ?? DEFAULT_NAME;
    const choices = { index: flags.choice('index', INDEXES), ids: flags.choice('ids', ID_TYPES) };
    const options = readOptionsOf(flags, terminal);
    const shapes = new ShapeReader(edgesOf(flags), terminal);
    const spool = await Spool.create<Spooled>();
    try {
      // The store is not touched until the whole file is known to be good.
      const found = await survey(file, options, spool, shapes, terminal);
      const job = { ...found, ...choices, file, spool, terminal, name, replace: flags.has('replace') };
      const { stored, replaced, firstReplacing } = existsSync(path)
        ? await withStore(path, (store) => addToStore(store, job))
        : await withNewStore(path, (store) => fillStore(store, job));
      terminal.note(`Loaded ${counted(stored, `${job.first.space} record`)} into index ${show(name)} of ${path}.`);
      if (firstReplacing !== undefined) {
        const first = `first the id ${show(firstReplacing.id)} on line ${firstReplacing.line}`;
        terminal.warn(
          `${counted(replaced, 'record')} replaced an earlier one with the same id, ${first}; --no-id keeps all.`,
        );
      }
    } finally {
      await spool.close();
    }
  },
};
