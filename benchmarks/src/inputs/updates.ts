import { createRandom, generateBoxes, randomInteger, randomOrder } from '@quoin/datasets';
import { BOX, type Entries } from './data.js';

/** A box for each of some ids, to be set in order. */
export interface Updates {
  ids: Uint32Array;
  boxes: Float64Array;
}

/**
 * The longest step of a short move on each axis, as a share of the data's width. For 1,000,000 even entries it is half
 * their spacing; for places around the globe it is 4 km.
 */
const SHORT_STEP = { even: 0.0005, uneven: 0.0001 };

const MOVE_SEED = 11;

export function sliceUpdates({ ids, boxes }: Updates, start: number, count: number): Updates {
  return { ids: ids.subarray(start, start + count), boxes: boxes.subarray(BOX * start, BOX * (start + count)) };
}

/** The updates in runs of `length`; the last may be shorter. */
export function inParts(updates: Updates, length: number): Updates[] {
  const parts = Math.ceil(updates.ids.length / length);
  return Array.from({ length: parts }, (_, part) => sliceUpdates(updates, part * length, length));
}

/** Moves of entries in random order, each once before any moves again. `shift` gives a move's x and y. */
function moves(entries: Entries, among: Uint32Array, count: number, shift: (id: number) => number[]): Updates {
  const order = randomOrder(createRandom(MOVE_SEED), among.length);
  const ids = new Uint32Array(count).map((_, i) => among[order[i % order.length]]);
  const boxes = new Float64Array(BOX * count);
  for (const [i, id] of ids.entries()) {
    const by = shift(id);
    for (let side = 0; side < BOX; side++) boxes[BOX * i + side] = entries.boxes[BOX * id + side] + by[side % 2];
  }
  return { ids, boxes };
}

/** Moves to a place near where each entry started. */
export function shortMoves(entries: Entries, count: number, among = entries.ids): Updates {
  const random = createRandom(MOVE_SEED + 1);
  const step = (entries.bounds[2] - entries.bounds[0]) * SHORT_STEP[entries.even ? 'even' : 'uneven'];
  return moves(entries, among, count, () => [step * (2 * random() - 1), step * (2 * random() - 1)]);
}

/** Moves to the place of any other entry, which keeps the data's distribution. */
export function jumps(entries: Entries, count: number): Updates {
  const random = createRandom(MOVE_SEED + 2);
  const { points, ids, bounds } = entries;
  const scatter = (bounds[2] - bounds[0]) * SHORT_STEP.uneven;
  return moves(entries, ids, count, (id) => {
    const other = randomInteger(random, ids.length);
    return [0, 1].map((axis) => points[2 * other + axis] - points[2 * id + axis] + scatter * (random() - 0.5));
  });
}

/** New uniform boxes, with ids from `firstId` on. */
export function newBoxes(firstId: number, count: number): Updates {
  const ids = new Uint32Array(count).map((_, i) => firstId + i);
  return { ids, boxes: generateBoxes({ count, seed: firstId }) };
}

/** The entries as they are once the updates are set. */
export function afterUpdates(entries: Entries, { ids, boxes }: Updates): Entries {
  const count = ids.reduce((most, id) => Math.max(most, id + 1), entries.boxes.length / BOX);
  const updated = new Float64Array(BOX * count);
  updated.set(entries.boxes);
  for (const [i, id] of ids.entries()) updated.set(boxes.subarray(BOX * i, BOX * (i + 1)), BOX * id);
  return { ...entries, boxes: updated };
}
