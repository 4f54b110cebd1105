import type { Client } from '../clients/client.js';
import { Digest } from '../harness/digest.js';
import type { Meter } from '../harness/meter.js';
import { timeInTurns } from '../harness/turns.js';
import type { Id, Windows } from '../inputs/batch.js';

/** A filled index in a race. */
export interface Entrant {
  meter: Meter;
  client: Client;
}

/** A list of queries of one kind. */
export interface Questions {
  count: number;
  /** Asks them all, and returns a number that depends on every answer. */
  askAll(client: Client): number;
  digest(client: Client): Digest;
}

/** An entry's place in its data set. */
export type PlaceOf = (id: Id) => number;

export const NEIGHBORS = 5;

function digestHits(
  client: Client,
  count: number,
  ask: (query: number) => unknown[],
  read: (id: Id, query: number) => number,
) {
  const digest = new Digest();
  for (let query = 0; query < count; query++)
    for (const hit of ask(query)) digest.add(query, read(client.idOf(hit), query));
  return digest;
}

export function searches(windows: Windows, placeOf: PlaceOf = Number): Questions {
  const count = windows.boxes.length;
  return {
    count,
    askAll(client) {
      let hits = 0;
      for (let query = 0; query < count; query++) hits += client.search(windows, query).length;
      return hits;
    },
    digest: (client) => digestHits(client, count, (query) => client.search(windows, query), placeOf),
  };
}

export function collisions(windows: Windows): Questions {
  const count = windows.boxes.length;
  return {
    count,
    askAll(client) {
      let hits = 0;
      for (let query = 0; query < count; query++) if (client.collides(windows, query)) hits++;
      return hits;
    },
    digest(client) {
      const digest = new Digest();
      for (let query = 0; query < count; query++) if (client.collides(windows, query)) digest.add(query, 1);
      return digest;
    },
  };
}

/** Indexes break ties differently, so the digest is of the distances to `boxes`, rounded past their last bits. */
export function neighbours(points: number[][], boxes: number[][], placeOf: PlaceOf = Number): Questions {
  const distance = (id: Id, query: number) => {
    const [point, box] = [points[query], boxes[placeOf(id)]];
    return Math.fround(
      Math.hypot(...point.map((at, axis) => Math.max(box[axis] - at, 0, at - box[point.length + axis]))),
    );
  };
  return {
    count: points.length,
    askAll(client) {
      let hits = 0;
      for (const point of points) hits += client.nearest(point, NEIGHBORS).length;
      return hits;
    },
    digest: (client) =>
      digestHits(client, points.length, (query) => client.nearest(points[query], NEIGHBORS), distance),
  };
}

/** Records every entrant's answers to the questions, and times them in turns. */
export function raceQuestions(work: string, questions: Questions, entrants: Entrant[]): void {
  const wanting = entrants.filter(({ meter }) => meter.wants(work));
  for (const { meter, client } of wanting) meter.answer(work, questions.digest(client));
  const lanes = wanting.map(({ meter, client }) => ({ meter, prepare: () => () => questions.askAll(client) }));
  timeInTurns(work, questions.count, lanes);
}
