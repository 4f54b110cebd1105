// Simulates moving objects, moving window queries and reports.

import type { Box } from '../../baselines/box.js';
import { requireSameIds, type Setting, scaled } from '../experiment.js';
import { scan } from '../stand-ins.js';
import { CLIENTS, MOBILITY, OBJECT_SHARE, WINDOW } from '../sweep.js';
import { type Operation, type Outcome, type Simulation, throughput } from './simulation.js';
import { type Mix, monitoringWork } from './workloads.js';

const OPERATIONS = 2000;

export const MONITORING_PARAMETERS = {
  clients: CLIENTS,
  mobility: MOBILITY,
  objectShare: OBJECT_SHARE,
  window: WINDOW,
};

export interface Monitor {
  moveObject(id: number, point: number[]): Promise<unknown>;
  moveQuery(id: number, window: Box): Promise<unknown>;
  report(id: number): Promise<number[]>;
}

/** Runs a mix on the monitor that `open` makes, and then checks every query against a scan. */
export async function runMonitoring(
  setting: Setting,
  mix: Mix & { clients: number },
  simulation: Simulation,
  open: (points: number[][], windows: Box[]) => Monitor,
): Promise<Outcome & { throughput: number }> {
  const { points, windows, requests } = monitoringWork(setting, mix, scaled(setting, OPERATIONS, 100));
  const monitor = open(points, windows);
  const operations = requests.map((request): Operation => {
    const { kind, id } = request;
    if (kind === 'report') return () => monitor.report(id);
    if (kind === 'move')
      return () => monitor.moveObject(id, request.point).then(() => points.splice(id, 1, request.point));
    return () => monitor.moveQuery(id, request.window).then(() => windows.splice(id, 1, request.window));
  });
  const outcome = await simulation.run(mix.clients, operations);
  const checks = windows.map((window, id) => async () => {
    requireSameIds(`The report of query ${id}`, await monitor.report(id), scan(points, window));
  });
  await simulation.run(1, checks);
  return { ...outcome, throughput: throughput(outcome, operations.length) };
}
