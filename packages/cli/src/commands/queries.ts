import type { Store } from '@quoin/core';
import type { AnyId } from '@quoin/core/composite';
import { show } from '@quoin/core/kit';
import { misuse } from '../failures.js';
import type { Command, Flags, FlagTable } from '../flags.js';
import { chooseLayer, findTable, geometriesName, type Layer, NAME_FLAGS, propertiesName } from '../layers.js';
import { FORMAT_FLAGS, formatOf, type Header, printResults, type Result, repeatsField } from '../output/results.js';
import { type Geometry, isObject } from '../readers/types.js';
import { withExistingStore } from '../stores.js';
import type { Terminal } from '../terminal.js';

const RELATIONS = ['intersects', 'inside', 'covers'] as const;

const RESULT_FLAGS: FlagTable = {
  ...FORMAT_FLAGS,
  ...NAME_FLAGS,
  table: { value: 'NAME', help: 'The table of the properties (default: the one that quoin load made)' },
};

function placeOf({ index, boxes, dimensions }: Layer, id: AnyId): Pick<Result, 'point' | 'box'> {
  const stored = index.get(id) as number[];
  const point = stored.slice(0, dimensions);
  return boxes && point.some((value, axis) => value !== stored[dimensions + axis]) ? { box: stored } : { point };
}

async function printMatches(
  store: Store,
  layer: Layer,
  flags: Flags,
  fields: string[],
  matches: { id: AnyId }[],
  terminal: Terminal,
) {
  const format = formatOf(flags);
  const tableName = flags.text('table');
  const table = findTable(store, tableName ?? propertiesName(layer.name));
  if (tableName !== undefined && table === undefined) throw misuse(`The store has no table ${show(tableName)}.`);
  const geometries = format === 'geojson' ? findTable<Geometry>(store, geometriesName(layer.name)) : undefined;
  function* results(): Generator<Result> {
    for (const match of matches) {
      const value = table?.get(match.id) ?? {};
      const properties = isObject(value) ? value : { value };
      yield { fields: match, ...placeOf(layer, match.id), geometry: geometries?.get(match.id), properties };
    }
  }
  const header = (): Header => {
    const names = new Set<string>();
    let boxes = false;
    for (const { fields, box, properties } of results()) {
      boxes ||= box !== undefined;
      for (const name of Object.keys(properties)) if (!repeatsField(fields, name, properties[name])) names.add(name);
    }
    return { fields, space: layer.space, dimensions: layer.dimensions, boxes, properties: [...names] };
  };
  await printResults(terminal, format, [results()], header);
}

export const search: Command = {
  operand: 'PATH',
  usage: '--box W,S,E,N',
  summary: 'Prints the records that meet a box, in order of id.',
  flags: {
    box: { value: 'W,S,E,N', help: 'All minima, then all maxima; west > east crosses the antimeridian' },
    relation: { choices: RELATIONS, help: 'How a record lies to the box (default: intersects)' },
    count: { help: 'Print only the number of records' },
    ...RESULT_FLAGS,
  },
  examples: [
    'quoin search city.quoin --box -3.0,53.40,-2.97,53.42',
    'quoin search city.quoin --name parks --box -180,-90,180,90 --format geojson > parks.geojson',
  ],
  async run(path, flags, terminal) {
    flags.required('box');
    const relation = flags.choice('relation', RELATIONS);
    await withExistingStore(path, async (store) => {
      const layer = await chooseLayer(store, flags.text('name'));
      const ids = layer.index.search(flags.numbers('box', 2 * layer.dimensions), { relation });
      if (flags.has('count')) return terminal.print(`${ids.length}\n`);
      const matches = ids.sort((a, b) => (a < b ? -1 : 1)).map((id) => ({ id }));
      await printMatches(store, layer, flags, ['id'], matches, terminal);
    });
  },
};

export const nearest: Command = {
  operand: 'PATH',
  usage: '--point X,Y [-k N]',
  summary: 'Prints the records nearest to a point, nearest first.',
  flags: {
    point: { value: 'X,Y', help: 'Longitude and latitude, or x and y' },
    k: { short: 'k', value: 'N', help: 'How many (default: 1, or all within --max-distance)' },
    'max-distance': { value: 'DISTANCE', help: 'How far to look; in metres if the index is geographic' },
    ...RESULT_FLAGS,
  },
  examples: [
    'quoin nearest city.quoin --point -2.98,53.41 -k 5',
    'quoin nearest city.quoin --point -2.98,53.41 --max-distance 400 --format csv',
  ],
  async run(path, flags, terminal) {
    flags.required('point');
    const maxDistance = flags.amount('max-distance');
    const k = flags.count('k') ?? (maxDistance === undefined ? 1 : Infinity);
    await withExistingStore(path, async (store) => {
      const layer = await chooseLayer(store, flags.text('name'));
      const matches = layer.index.nearest(flags.numbers('point', layer.dimensions), { k, maxDistance });
      await printMatches(store, layer, flags, ['id', 'distance'], matches, terminal);
    });
  },
};
