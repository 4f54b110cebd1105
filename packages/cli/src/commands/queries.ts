import type { Store } from '@quoin/core';
import type { AnyId } from '@quoin/core/composite';
import { show } from '@quoin/core/kit';
import { misuse } from '../failures.js';
import type { Command, Flags, FlagTable } from '../flags.js';
import { chooseIndex, FEATURE_INDEX, findTable, NAME_FLAGS, openLayer } from '../layers.js';
import { FORMAT_FLAGS, formatOf, type Header, printResults, type Result, repeatsField } from '../output/results.js';
import { byId, type Finder, propertiesOf } from '../queries/finder.js';
import { IndexFinder } from '../queries/index-finder.js';
import { EDGES_FLAGS, edgesOf, ShapeReader } from '../shapes.js';
import { withExistingStore } from '../stores.js';
import type { Terminal } from '../terminal.js';

const RELATIONS = ['intersects', 'inside', 'covers'] as const;

const QUERY_FLAGS: FlagTable = {
  boxes: { help: 'Go by the box around each record, not by its geometry' },
  ...EDGES_FLAGS,
  ...FORMAT_FLAGS,
  ...NAME_FLAGS,
  table: { value: 'NAME', help: 'The table of the properties (default: the one that quoin load made)' },
};

/** One query of an open store. */
class Query {
  readonly finder: Finder;
  private readonly store: Store;
  private readonly flags: Flags;
  private readonly terminal: Terminal;

  private constructor(store: Store, finder: Finder, flags: Flags, terminal: Terminal) {
    this.store = store;
    this.finder = finder;
    this.flags = flags;
    this.terminal = terminal;
  }

  static async open(store: Store, flags: Flags, terminal: Terminal): Promise<Query> {
    const listed = chooseIndex(store, flags.text('name'));
    const shapes = new ShapeReader(edgesOf(flags), terminal);
    if (listed.type !== FEATURE_INDEX) {
      const finder = new IndexFinder(store, await openLayer(store, listed), shapes, flags.has('boxes'));
      return new Query(store, finder, flags, terminal);
    }
    const unfit = ['boxes', 'edges'].find((name) => flags.has(name));
    if (unfit)
      throw misuse(`${show(listed.name)} is a FeatureIndex, which answers as it was built, with no --${unfit}.`);
    const { FeatureFinder } = await import('../queries/feature-finder.js');
    return new Query(store, new FeatureFinder(store, listed, shapes), flags, terminal);
  }

  point(): number[] {
    const point = this.flags.numbers('point', this.finder.dimensions);
    if (this.finder.space === 'geographic' && Math.abs(point[1]) > 90) {
      this.terminal.warn(`The latitude ${point[1]} is read as the pole; --point takes the longitude first.`);
    }
    return point;
  }

  /** The ids that match `--box`, `--point` or `--area`. */
  async search(): Promise<AnyId[]> {
    const { finder, flags, terminal } = this;
    const { space, dimensions } = finder;
    const relation = flags.choice('relation', RELATIONS) ?? 'intersects';
    if (flags.has('box')) return finder.inBox(flags.numbers('box', 2 * dimensions), relation);
    if (flags.has('point')) {
      const point = this.point();
      return finder.inBox([...point, ...point], relation);
    }
    if (relation !== 'intersects') throw misuse(`--relation ${relation} needs --box, not --area.`);
    if (dimensions !== 2) throw misuse(`--area needs an index of 2 dimensions, but this has ${dimensions}.`);
    const { encodingOf, readShapes, reportsOf } = await import('../input.js');
    const file = flags.required('area');
    const options = { ...reportsOf(terminal), space, layer: flags.text('layer'), encoding: encodingOf(flags) };
    return finder.inAreas(await readShapes(file, options), file);
  }

  async print(fields: string[], matches: { id: AnyId }[]): Promise<void> {
    const { store, finder, flags } = this;
    const format = formatOf(flags);
    const tableName = flags.text('table');
    const table = tableName === undefined ? undefined : findTable(store, tableName);
    if (tableName !== undefined && table === undefined) throw misuse(`The store has no table ${show(tableName)}.`);
    function* results(): Generator<Result> {
      for (const match of matches) {
        const record = finder.describe(match.id, format === 'geojson');
        yield { fields: { ...match }, ...record, ...(table && { properties: propertiesOf(table.get(match.id)) }) };
      }
    }
    const header = (): Header => {
      const names = new Set<string>();
      let boxes = false;
      for (const { fields, box, properties } of results()) {
        boxes ||= box !== undefined;
        for (const name of Object.keys(properties)) if (!repeatsField(fields, name, properties[name])) names.add(name);
      }
      return { fields, space: finder.space, dimensions: finder.dimensions, boxes, properties: [...names] };
    };
    await printResults(this.terminal, format, [results()], header);
  }
}

export const search: Command = {
  operand: 'PATH',
  usage: '--box W,S,E,N',
  summary: 'Prints the records that meet a box, a point or an area, in order of id.',
  flags: {
    box: { value: 'W,S,E,N', help: 'All minima, then all maxima; west > east crosses the antimeridian' },
    point: { value: 'X,Y', help: 'In place of --box: find the shapes that hold this point' },
    area: { value: 'FILE', help: 'In place of --box: find the records that meet any shape of this file' },
    layer: { value: 'NAME', help: 'Which object of a TopoJSON area, or which file of a zipped one' },
    encoding: { value: 'NAME', help: 'The code page of an area that is not Unicode' },
    relation: { choices: RELATIONS, help: 'How a record lies to the box (default: intersects)' },
    count: { help: 'Print only the number of records' },
    ...QUERY_FLAGS,
  },
  examples: [
    'quoin search city.quoin --box -3.0,53.40,-2.97,53.42',
    'quoin search world.quoin --point 2.35,48.86',
    'quoin search city.quoin --area ward.geojson --count',
    'quoin search city.quoin --name parks --box -180,-90,180,90 --format geojson > parks.geojson',
  ],
  async run(path, flags, terminal) {
    const given = ['box', 'point', 'area'].filter((name) => flags.has(name));
    if (given.length !== 1) throw misuse('Give exactly one of --box, --point and --area.');
    await withExistingStore(path, async (store) => {
      const query = await Query.open(store, flags, terminal);
      const ids = await query.search();
      if (flags.has('count')) return terminal.print(`${ids.length}\n`);
      await query.print(
        ['id'],
        ids.sort(byId).map((id) => ({ id })),
      );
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
    ...QUERY_FLAGS,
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
      const query = await Query.open(store, flags, terminal);
      await query.print(['id', 'distance'], query.finder.nearest(query.point(), k, maxDistance));
    });
  },
};
