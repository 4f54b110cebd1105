// Moving objects, moving window queries and reports, as chapters 4 and 7 run them.

import { Mode } from '@quoin/core/composite';
import { randomInteger } from '@quoin/datasets';
import type { Box } from '../baselines/box.js';
import { formatCell } from '../report/report.js';
import { requireSameIds, type Setting, scaled } from './experiment.js';
import { Fleet, squareAround, throughput } from './fleet.js';
import type { Operation, Simulation } from './simulation.js';
import { networkName, scan } from './stand-ins.js';
import { CLIENTS, MOBILITY, WINDOW } from './sweep.js';

const OBJECTS = 5000;
const QUERIES = 250;
const OPERATIONS = 2000;

export const MONITORING_PARAMETERS = {
  clients: CLIENTS,
  mobility: MOBILITY,
  objectShare: { label: 'moves of objects, % of moves', usual: 80, values: [20, 50, 80, 100] },
  window: WINDOW,
};

export type MonitoringMix = Record<keyof typeof MONITORING_PARAMETERS, number>;

export interface Monitor {
  moveObject(id: number, point: number[]): Promise<unknown>;
  moveQuery(id: number, window: Box): Promise<unknown>;
  report(id: number): Promise<number[]>;
}

/** Unlike any name that C3 locks. */
const EVERYTHING = -1;

/** The plain locking baseline: reports share one lock, and each move has it alone. */
export function underOneLock(simulation: Simulation, inner: Monitor): Monitor {
  const locked = <T>(mode: Mode.S | Mode.X, operation: () => Promise<T>): Promise<T> =>
    simulation.transaction(async (step) => {
      await step(() => simulation.lock(mode, [EVERYTHING]));
      return operation();
    });
  return {
    moveObject: (id, point) => locked(Mode.X, () => inner.moveObject(id, point)),
    moveQuery: (id, window) => locked(Mode.X, () => inner.moveQuery(id, window)),
    report: (id) => locked(Mode.S, () => inner.report(id)),
  };
}

const sizesOf = (setting: Setting) => ({
  objects: scaled(setting, OBJECTS, 200),
  queries: scaled(setting, QUERIES, 20),
  operations: scaled(setting, OPERATIONS, 100),
});

export function monitoringNote(setting: Setting): string {
  const { objects, queries } = sizesOf(setting);
  return `${formatCell(objects)} objects and ${queries} square queries drive on ${networkName(setting)}; pages are 1 KB. An operation that is not a move reports one query’s objects.`;
}

/** Runs a mix on the monitor that `open` makes, checks every query against a scan, and returns the throughput. */
export async function runMonitoring(
  setting: Setting,
  mix: MonitoringMix,
  simulation: Simulation,
  open: (points: number[][], windows: Box[]) => Monitor,
): Promise<number> {
  const sizes = sizesOf(setting);
  const [objects, queries] = [new Fleet(setting, sizes.objects, 1), new Fleet(setting, sizes.queries, 2)];
  const points = objects.positions();
  const windows = queries.positions().map((center) => squareAround(center, mix.window));
  const monitor = open(points, windows);
  const operations = Array.from({ length: sizes.operations }, (): Operation => {
    if (!objects.chance(mix.mobility)) {
      const id = randomInteger(queries.random, sizes.queries);
      return () => monitor.report(id);
    }
    if (objects.chance(mix.objectShare)) {
      const [id, point] = objects.move();
      return () => monitor.moveObject(id, point).then(() => points.splice(id, 1, point));
    }
    const [id, center] = queries.move();
    const window = squareAround(center, mix.window);
    return () => monitor.moveQuery(id, window).then(() => windows.splice(id, 1, window));
  });
  const outcome = await simulation.run(mix.clients, operations);
  const checks = windows.map((window, id) => async () => {
    requireSameIds(`The report of query ${id}`, await monitor.report(id), scan(points, window));
  });
  await simulation.run(1, checks);
  return throughput(outcome, operations.length);
}
