import { boundsOf, createRandom, type Random } from '@quoin/datasets';
import type { Client, ClientKind } from '../clients/client.js';
import type { Meter } from '../harness/meter.js';
import { timeInTurns } from '../harness/turns.js';
import { batchOf, windowsOf } from '../inputs/batch.js';
import { collisions, type Entrant, neighbours, type Questions, raceQuestions, searches } from '../work/asking.js';
import { closingWrites, type Query, type Shape, type Write } from './shapes.js';

const SEED = 13;
const QUERIES = 100;
const FEWEST_QUERIES = 5;
const CLOSING_WRITES = 2000;
const CHECKED_PLACES = 20;
/** A run of writes cannot be repeated, so the contenders take turns at this many parts of it. */
const PARTS = 8;

export const pagesOf = (work: string): string => `${work}: pages`;
const afterLoad = (work: string): string => `${work}, after load`;

/** Runs `act` on every entrant, and records the page reads of each that counts them. */
function countingReads(work: string, operations: number, entrants: Entrant[], act: () => void): void {
  const counting = entrants.filter(({ meter, client }) => client.pageReads && meter.wants(pagesOf(work)));
  const before = counting.map(({ client }) => client.pageReads?.() ?? 0);
  act();
  for (const [i, { meter, client }] of counting.entries()) {
    meter.record(pagesOf(work), ((client.pageReads?.() ?? 0) - before[i]) / operations, 'page reads');
  }
}

/** Does the writes in every index, and keeps `boxes`, which is by id, in step. */
function raceWrite(write: Write, boxes: number[][], entrants: Entrant[]): void {
  const ids = 'delete' in write ? write.delete : write.ids;
  const length = Math.ceil(ids.length / PARTS);
  const spent = entrants.map(() => 0);
  countingReads(write.work, ids.length, entrants, () => {
    for (let start = 0; start < ids.length; start += length) {
      const part = ids.slice(start, start + length);
      const batch = 'boxes' in write && batchOf(write.boxes.slice(start, start + length), part);
      for (const [i, { client }] of entrants.entries()) {
        const began = performance.now();
        if (batch) client.set(batch);
        else client.delete(part);
        spent[i] += performance.now() - began;
      }
    }
  });
  for (const [i, { meter }] of entrants.entries()) meter.record(write.work, (1000 * spent[i]) / ids.length, 'µs');
  if ('boxes' in write) for (const [i, id] of ids.entries()) boxes[id] = write.boxes[i];
}

function questionsOf(query: Query, count: number, boxes: number[][]): Questions {
  const random = createRandom(SEED + 1);
  const draw = (make: (random: Random) => number[]) => Array.from({ length: count }, () => make(random));
  if ('search' in query) return searches(windowsOf(draw(query.search)));
  return 'collides' in query ? collisions(windowsOf(draw(query.collides))) : neighbours(draw(query.nearest), boxes);
}

function raceQuery(work: string, query: Query, boxes: number[][], entrants: Entrant[]): void {
  const [{ meter }] = entrants;
  if (!meter.wants(pagesOf(work))) return;
  const questions = questionsOf(query, Math.max(FEWEST_QUERIES, meter.effort(QUERIES)), boxes);
  raceQuestions(work, questions, entrants);
  countingReads(work, questions.count, entrants, () => {
    for (const { client } of entrants) if (client.pageReads) questions.askAll(client);
  });
}

/** The name of each figure that `play` takes for a shape, and whether its page reads should be steady. */
export function workOf(shape: Shape): { work: string; steady: boolean }[] {
  const random = createRandom(SEED);
  const { writes, queries } = shape.tell(2, random);
  const loaded = writes
    ? []
    : queries.map((query) => ({
        ...query,
        work: afterLoad(query.work),
        steady: !query.needsOrder && query.steady !== false,
      }));
  const all = [{ work: 'load', steady: false }, ...loaded, { work: 'set' }, ...(writes ?? []), ...queries];
  return [...all, ...closingWrites([], [], 0, random)].map(({ work, steady = true }) => ({ work, steady }));
}

/** Takes every index through a shape's story, with `count` entries. */
export function play(shape: Shape, count: number, runners: [ClientKind, Meter][]): void {
  const random = createRandom(SEED);
  const { start, writes, queries } = shape.tell(count, random);
  const batch = batchOf(start);
  const options = { ids: 'number', bounds: boundsOf(batch.flatBoxes, shape.dimensions) } as const;
  const open = (): Entrant[] => runners.map(([kind, meter]) => ({ meter, client: kind.open(options) }));
  const load = (client: Client) => () => client.load(batch);
  const lanes = runners.map(([kind, meter]) => ({ meter, prepare: () => load(kind.open(options)) }));
  timeInTurns('load', count, lanes);
  if (!writes) {
    const loaded = open();
    for (const { client } of loaded) client.load(batch);
    for (const query of queries) raceQuery(afterLoad(query.work), query, start, loaded);
  }

  const entrants = open();
  const ids = start.map((_, id) => id);
  const boxes = start.slice();
  for (const write of [{ work: 'set', ids, boxes: start }, ...(writes ?? [])]) raceWrite(write, boxes, entrants);
  for (const query of queries) raceQuery(query.work, query, boxes, entrants);

  const deleted = new Set(writes?.flatMap((write) => ('delete' in write ? write.delete : [])));
  const live = ids.filter((id) => !deleted.has(id));
  const closing = closingWrites(live, boxes, Math.min(CLOSING_WRITES, live.length >> 1), random);
  for (const write of closing) raceWrite(write, boxes, entrants);
  const check = searches(windowsOf(live.slice(0, CHECKED_PLACES).map((id) => boxes[id])));
  for (const { meter, client } of entrants) meter.answer('move and delete', check.digest(client));
}
