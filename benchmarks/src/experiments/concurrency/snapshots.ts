// Simulates moves and window queries on an index of moving points.

import type { Box } from '../../baselines/box.js';
import { requireSameIds } from '../experiment.js';
import { scan } from '../stand-ins.js';
import type { Operation, Outcome, Simulation } from './simulation.js';
import type { SnapshotRequest, Workload } from './workloads.js';

/** A scan is slow, so only one query in this many is checked. */
const CHECKED_EVERY = 20;

/** Each call is the one step of a transaction, and takes the locks that it needs. */
export interface Subject {
  move(id: number, point: number[]): unknown;
  search(window: Box): number[];
}

/** Runs the requests on a subject that already holds the workload's points. */
export function runSnapshots(
  simulation: Simulation,
  subject: Subject,
  { points, requests }: Workload<SnapshotRequest>,
  clients: number,
): Promise<Outcome> {
  const committed = [...points];
  const operations = requests.map((request, i): Operation => {
    return () =>
      simulation.transaction(async (step) => {
        if (request.kind === 'move') {
          await step(() => subject.move(request.id, request.point));
          committed[request.id] = request.point;
          return;
        }
        const ids = await step(() => subject.search(request.window));
        // The answer must still be true at the commit, after the query's page accesses have taken their time.
        if (i % CHECKED_EVERY === 0) requireSameIds(`Query ${i}`, ids, scan(committed, request.window));
      });
  });
  return simulation.run(clients, operations);
}
