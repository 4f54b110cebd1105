import { show } from '@quoin/core/kit';
import { FeatureIndex } from '@quoin/features';
import { misuse } from '../failures.js';
import type { Command } from '../flags.js';
import { checkSameGround, checkSameSpace, companionOptions, INPUT_FLAGS, readOptionsOf, readShapes } from '../input.js';
import { FORMAT_FLAGS, formatOf, type Header, printResults, type Result, repeatsField } from '../output/results.js';
import { peek } from '../readers/peek.js';
import { readRecords } from '../readers/records.js';
import { type Fields, InputError, type InputRecord, LineError, nameOf, setField } from '../readers/types.js';
import { EDGES_FLAGS, edgesOf, geometryOf, isPoint, ShapeReader } from '../shapes.js';
import { counted } from '../terminal.js';

/** Numbers the shapes from 0. Their properties stay with their records. */
function indexOf(shapes: InputRecord[], file: string, reader: ShapeReader): FeatureIndex {
  let [current] = shapes;
  function* geometries() {
    for (current of shapes) yield geometryOf(current);
  }
  const index = new FeatureIndex({ space: current.space, edges: reader.edges });
  return reader.reading(
    file,
    () => current,
    () => index.load(geometries()),
  );
}

const hasInside = ({ geometry, box }: InputRecord): boolean =>
  geometry === undefined ? !isPoint(box) : /Polygon|Collection/.test(geometry.type);

const namesOf = (all: Fields[]): string[] => [...new Set(all.flatMap((fields) => Object.keys(fields)))];

/** Puts a shape's properties beside a record's, for the formats that have one flat set. */
class Merger {
  /** The name of each of the shapes' properties in the result. */
  private readonly names = new Map<string, string>();

  constructor(shapes: InputRecord[], taken: string[]) {
    const used = new Set(['id', ...taken]);
    for (const name of namesOf(shapes.map(Merger.fieldsOf))) {
      let free = name;
      while (used.has(free)) free = `shape.${free}`;
      used.add(free);
      this.names.set(name, free);
    }
  }

  private static fieldsOf({ id, properties }: InputRecord): Fields {
    return id === undefined ? properties : { id, ...properties };
  }

  get columns(): string[] {
    return [...this.names.values()];
  }

  merge(own: Fields, shape: InputRecord): Fields {
    const merged = { ...own };
    for (const [name, value] of Object.entries(Merger.fieldsOf(shape))) {
      let free = this.names.get(name) as string;
      // A late record can have a property that none of the first had.
      while (Object.hasOwn(merged, free)) free = `shape.${free}`;
      setField(merged, free, value);
    }
    return merged;
  }
}

export const join: Command = {
  operand: 'POINTS',
  usage: '--with SHAPES',
  summary: 'Prints each point with the properties of the shapes that hold it.',
  flags: {
    with: { value: 'FILE', help: 'The polygons or boxes' },
    'with-layer': { value: 'NAME', help: 'As --layer, for the shapes' },
    ...EDGES_FLAGS,
    ...FORMAT_FLAGS,
    ...INPUT_FLAGS,
  },
  examples: [
    'quoin join cities.csv --with countries.geojson',
    'quoin join shops.csv --with counties.zip --format csv > shops-by-county.csv',
  ],
  async run(file, flags, terminal) {
    const shapeFile = flags.required('with');
    if (file === '-' && shapeFile === '-') throw misuse('The points and the shapes cannot both be standard input.');
    const format = formatOf(flags);
    const reader = new ShapeReader(edgesOf(flags), terminal);
    const options = readOptionsOf(flags, terminal);
    const [head, batches] = await peek(readRecords(file, { ...options, content: 'points' }), 1);
    const sample = head.flat();
    if (sample.length === 0) throw new InputError(`There are no points in ${nameOf(file)}.`);
    const { space } = sample[0];
    const layer = flags.text('with-layer');
    const shapes = await readShapes(shapeFile, { ...companionOptions(options, space, 'Shapes'), layer });
    if (!shapes.some(hasInside)) terminal.warn(`There is no polygon in ${nameOf(shapeFile)}; are the files swapped?`);
    checkSameGround(sample, shapes, terminal);
    const index = indexOf(shapes, shapeFile, reader);

    const fields = sample.some(({ id }) => id !== undefined) ? ['id'] : [];
    const needsColumn = ({ id, properties }: InputRecord): string[] =>
      Object.keys(properties).filter((name) => !repeatsField({ id }, name, properties[name]));
    const own = new Set(sample.flatMap(needsColumn));
    const merger = new Merger(shapes, [...own]);
    const counts = { all: 0, held: 0, nowhere: 0 };

    function* resultsOf(batch: InputRecord[]): Generator<Result> {
      for (const record of batch) {
        const { id, line, box, geometry, properties } = record;
        checkSameSpace(file, sample[0], record);
        if (!isPoint(box)) throw new LineError(line, 'The record must be a point.').in(file);
        const point = box.length === 0 ? undefined : box.slice(0, 2);
        const holders = point === undefined ? [] : index.at(point).map((hit) => shapes[hit.id]);
        counts.all++;
        counts.held += Math.sign(holders.length);
        if (point === undefined) counts.nowhere++;
        const late = format === 'csv' ? needsColumn(record).find((name) => !own.has(name)) : undefined;
        if (late !== undefined) {
          terminal.warn(`${show(late)} first appears on line ${line}, too late for the CSV header.`, 'late');
        }
        const result = { fields: { id }, point, geometry, properties };
        if (format === 'jsonl') yield { ...result, shapes: holders.map(({ id, properties }) => ({ id, properties })) };
        else if (holders.length === 0) yield result;
        else for (const shape of holders) yield { ...result, properties: merger.merge(properties, shape) };
      }
    }
    async function* results(): AsyncGenerator<Iterable<Result>> {
      for await (const batch of batches) {
        yield resultsOf(batch);
        terminal.progress(`Joined ${counted(counts.all, 'record')}`);
      }
    }
    const header: Header = { fields, space, dimensions: 2, boxes: false, properties: [...own, ...merger.columns] };
    await printResults(terminal, format, results(), () => header);
    const held = `${counts.held.toLocaleString('en-US')} of ${counted(counts.all, `${space} record`)}`;
    const nowhere = counts.nowhere === 0 ? '' : ` ${counted(counts.nowhere, 'record')} had no coordinates.`;
    terminal.note(`Found a shape for ${held}, among ${counted(shapes.length, 'shape')}.${nowhere}`);
  },
};
