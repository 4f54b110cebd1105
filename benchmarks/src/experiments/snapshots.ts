// Moves and window queries on one index of moving points, as chapters 6 and 8 run them.

import type { SpatialIndex } from '@quoin/core';
import { Mode } from '@quoin/core/composite';
import { requireSameIds } from './experiment.js';
import { type Fleet, throughput } from './fleet.js';
import type { Operation, Simulation } from './simulation.js';
import { scan } from './stand-ins.js';

/** A scan is slow, so only one query in this many is checked. */
const CHECKED_EVERY = 20;

export interface Mix {
  clients: number;
  mobility: number;
  window: number;
  operations: number;
}

export interface Subject {
  simulation: Simulation;
  index: SpatialIndex<number>;
  move(id: number, point: number[]): unknown;
  /** Whether readers share one lock on the whole index, and each writer has it alone. */
  oneLock?: boolean;
}

/** Runs a mix on an index that holds the fleet, and returns the throughput. */
export async function runSnapshots(subject: Subject, fleet: Fleet, mix: Mix): Promise<number> {
  const { simulation, index } = subject;
  const committed = fleet.positions();
  const transact = <T>(mode: Mode.S | Mode.X, work: () => T, commit: (result: T) => void): Operation => {
    return () =>
      simulation.transaction(async (step) => {
        if (subject.oneLock) await step(() => simulation.lock(mode, [0]));
        commit(await step(work));
      });
  };
  const operations = Array.from({ length: mix.operations }, (_, i) => {
    if (fleet.chance(mix.mobility)) {
      const [id, point] = fleet.move();
      const record = (): void => void committed.splice(id, 1, point);
      return transact(Mode.X, () => subject.move(id, point), record);
    }
    const window = fleet.window(mix.window);
    // The answer must still be true at the commit, after the query's page accesses have taken their time.
    const check = (ids: number[]): void => {
      if (i % CHECKED_EVERY === 0) requireSameIds(index.constructor.name, ids, scan(committed, window));
    };
    return transact(Mode.S, () => index.search(window), check);
  });
  return throughput(await simulation.run(mix.clients, operations), operations.length);
}
