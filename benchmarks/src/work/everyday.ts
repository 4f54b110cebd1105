import { boundsOf, createRandom, generateBoxes, generateUuids, randomInteger } from '@quoin/datasets';
import Flatbush from 'flatbush';
import type { ClientKind, ClientOptions } from '../clients/client.js';
import { QUOIN_CLIENTS } from '../clients/quoin.js';
import type { Meter } from '../harness/meter.js';
import { type Race, raceOf } from '../harness/suite.js';
import { timeInTurns } from '../harness/turns.js';
import { type Batch, batchOf, rowsOf, windowsOf } from '../inputs/batch.js';
import type { Dataset } from '../inputs/data.js';
import { NEIGHBORS, neighbours, raceQuestions, searches } from './asking.js';

export const SET = 'set';
export const LOAD = 'load';
export const DELETE = 'delete';
export const SEARCH = 'search';
export const SEARCH_AFTER_SET = 'search after set';
export const NEAREST = `${NEIGHBORS} nearest`;

const HITS = 50;
const QUERIES = 2000;
const FEWEST_QUERIES = 20;
const WARM_UP_ENTRIES = 2000;

/** Squares on random entries, each with the area of the circle that meets the nearest `hits`. */
function windowsWithHits(boxes: number[][], count: number, hits: number): number[][] {
  const index = new Flatbush(boxes.length);
  for (const box of boxes) index.add(box[0], box[1], box[2], box[3]);
  index.finish();
  const random = createRandom(3);
  return Array.from({ length: count }, () => {
    const [x, y] = boxes[randomInteger(random, boxes.length)];
    const [west, south, east, north] = boxes[index.neighbors(x, y, hits).at(-1) as number];
    const radius = Math.hypot(Math.max(west - x, 0, x - east), Math.max(south - y, 0, y - north));
    const half = (radius * Math.sqrt(Math.PI)) / 2;
    return [x - half, y - half, x + half, y + half];
  });
}

/** Uses every type of index with both kinds of id, so that the code which they share is not compiled for one alone. */
export function useEveryIndex(meter: Meter): void {
  const count = meter.effort(WARM_UP_ENTRIES);
  const boxes = rowsOf(generateBoxes({ count }));
  const windows = windowsOf(rowsOf(generateBoxes({ count: Math.ceil(count / 10), maxSide: 10 })));
  for (const ids of ['number', 'string'] as const) {
    const batch = batchOf(boxes, ids === 'string' ? generateUuids(count) : undefined);
    for (const kind of QUOIN_CLIENTS) {
      const client = kind.open({ ids, bounds: [0, 0, 100, 100] });
      client.load(batch);
      client.set(batch);
      searches(windows).askAll(client);
      neighbours(batch.points.slice(0, windows.boxes.length), boxes).askAll(client);
    }
  }
}

export interface Everyday {
  data: Dataset;
  ids: ClientOptions['ids'];
  kinds: ClientKind[];
  work: string[];
}

function measure({ data, ids, work }: Everyday, runners: [ClientKind, Meter][]): void {
  const [[, first]] = runners;
  const wants = (name: string) => work.includes(name) && first.wants(name);
  useEveryIndex(first);
  const flat = data.boxes();
  const boxes = rowsOf(flat);
  const batch: Batch = batchOf(boxes, ids === 'string' ? generateUuids(boxes.length) : undefined);
  const options = { ids, bounds: boundsOf(flat) };
  const filled = (kind: ClientKind, filling: typeof SET | typeof LOAD) => {
    const client = kind.open(options);
    client[filling](batch);
    return client;
  };
  const timeWrites = (name: string, prepare: (kind: ClientKind) => () => unknown) => {
    const lanes = runners.map(([kind, meter]) => ({ meter, prepare: () => prepare(kind) }));
    if (wants(name)) timeInTurns(name, boxes.length, lanes);
  };
  timeWrites(SET, (kind) => () => filled(kind, SET));
  timeWrites(LOAD, (kind) => () => filled(kind, LOAD));
  timeWrites(DELETE, (kind) => {
    const client = filled(kind, LOAD);
    return () => client.delete(batch.ids);
  });

  const places = new Map(batch.ids.map((id, place) => [id, place]));
  const placeOf = places.get.bind(places) as (id: unknown) => number;
  const count = Math.max(FEWEST_QUERIES, first.effort(QUERIES));
  const windows = windowsWithHits(boxes, count, Math.min(HITS, Math.ceil(boxes.length / 2)));
  const search = searches(windowsOf(windows), placeOf);
  // Beside an entry, not on it.
  const points = windows.map(([west, south, east, north]) => [0.4 * west + 0.6 * east, 0.6 * south + 0.4 * north]);
  const entrants = (filling: typeof SET | typeof LOAD) =>
    runners.map(([kind, meter]) => ({ meter, client: filled(kind, filling) }));
  if (wants(SEARCH) || wants(NEAREST)) {
    const loaded = entrants(LOAD);
    if (wants(SEARCH)) raceQuestions(SEARCH, search, loaded);
    if (wants(NEAREST)) raceQuestions(NEAREST, neighbours(points, boxes, placeOf), loaded);
    for (const { meter, client } of loaded) meter.record('hits of a search', search.askAll(client) / count, 'entries');
  }
  if (wants(SEARCH_AFTER_SET)) raceQuestions(SEARCH_AFTER_SET, search, entrants(SET));
}

/** Fills each index with the data in its own order, and asks it queries of about 50 hits. */
export const everydayRace = (everyday: Everyday): Race =>
  raceOf(everyday.data, everyday.kinds, (runners) => measure(everyday, runners));
