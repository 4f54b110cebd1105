import assert from 'node:assert/strict';
import type { IndexView, Neighbour, Store } from '@quoin/core';
import { assertNearest, assertWithin } from './agreement.js';
import type { Dice } from './random.js';
import { type Scan, sorted } from './scan.js';
import type { Id, Index } from './subject.js';

/** Few enough that transactions meet, and enough for a tree of several levels on tiny pages. */
export const ID_RANGE = 600;

export type Call =
  | ['set', Id, number[]]
  | ['delete' | 'get', Id]
  | ['search' | 'count' | 'collides', number[]]
  | ['within', number[], number]
  | ['nearest', number[], { k: number }]
  | ['load', Id[], number[]]
  | ['size' | 'clear'];

/** What one committed transaction, or one plain call, asked and was told. */
export interface Observed {
  /** Its place in the commit order. */
  order: number;
  calls: Call[];
  results: unknown[];
}

export function randomCall(dice: Dice): Call {
  const roll = dice.next();
  if (roll < 0.001) return ['clear'];
  if (roll < 0.01) {
    const ids = Array.from({ length: dice.pick([3, 100]) }, () => dice.id(ID_RANGE));
    return ['load', ids, ids.flatMap(() => dice.geometry())];
  }
  if (roll < 0.4) return ['set', dice.id(ID_RANGE), dice.geometry()];
  if (roll < 0.58) return ['delete', dice.id(ID_RANGE)];
  if (roll < 0.65) return ['get', dice.id(ID_RANGE)];
  if (roll < 0.85) return [dice.pick(['search', 'search', 'count', 'collides'] as const), dice.window()];
  if (roll < 0.91) return ['within', dice.point(), dice.radius()];
  return roll < 0.99 ? ['nearest', dice.point(), { k: 1 + dice.below(6) }] : ['size'];
}

/** Makes a call on an index or on its view. */
export function perform(target: Index | IndexView<Id>, [name, ...args]: Call): unknown {
  if (name === 'size') return target.size;
  const result = (target[name] as (...all: unknown[]) => unknown)(...args);
  return result === target ? undefined : result;
}

class Abandoned extends Error {}

/** Runs one random transaction, which sometimes throws on purpose. `pause` is awaited between its calls. */
export async function randomTransaction(
  store: Store,
  index: Index,
  dice: Dice,
  pause: () => unknown,
  nextOrder: () => number,
): Promise<Observed | undefined> {
  const calls = Array.from({ length: 2 + dice.below(8) }, () => randomCall(dice));
  const abandon = dice.next() < 0.15;
  const together = dice.next() < 0.2;
  try {
    return await store.transaction(async (transaction) => {
      const view = index.in(transaction);
      const results = together ? await Promise.all(calls.map((call) => perform(view, call))) : [];
      for (const call of calls.slice(results.length)) {
        await pause();
        results.push(await perform(view, call));
      }
      await pause();
      if (abandon) throw new Abandoned();
      // It holds all its locks here, so this is its place among the transactions that it conflicts with.
      return { order: nextOrder(), calls, results };
    });
  } catch (error) {
    if (error instanceof Abandoned) return undefined;
    throw error;
  }
}

function replayCall(scan: Scan, call: Call, result: unknown): void {
  const same = (expected: unknown, found = result): void => assert.deepEqual(found, expected, JSON.stringify(call));
  if (call[0] === 'set') scan.set(call[1], call[2]);
  else if (call[0] === 'load') scan.load(call[1], call[2]);
  else if (call[0] === 'clear') scan.clear();
  else if (call[0] === 'delete') same(scan.delete(call[1]));
  else if (call[0] === 'get') same(scan.get(call[1]));
  else if (call[0] === 'size') same(scan.size);
  else if (call[0] === 'search') same(scan.search(call[1]), sorted(result as Id[]));
  else if (call[0] === 'count') same(scan.search(call[1]).length);
  else if (call[0] === 'collides') same(scan.search(call[1]).length > 0);
  else if (call[0] === 'within') assertWithin(scan, call[1], call[2], result as Id[]);
  else if (call[0] === 'nearest') assertNearest(scan, scan.byDistance(call[1]), call[2].k, result as Neighbour<Id>[]);
}

/** Runs the history serially, in commit order, on the oracle, and asserts that every call gives what it gave. */
export function replay(scan: Scan, history: Observed[]): void {
  for (const { calls, results } of history.toSorted((a, b) => a.order - b.order)) {
    for (const [i, call] of calls.entries()) replayCall(scan, call, results[i]);
  }
}
