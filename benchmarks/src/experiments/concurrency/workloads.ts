// The work of Dai's chapters on moving objects, as plain data, for the simulation and for real threads alike.

import { randomInteger } from '@quoin/datasets';
import type { Box } from '../../baselines/box.js';
import { formatCell } from '../../report/report.js';
import { type Setting, scaled } from '../experiment.js';
import { Fleet, squareAround } from '../fleet.js';
import { networkName } from '../stand-ins.js';

export type Move = { kind: 'move'; id: number; from: number[]; point: number[] };
export type SnapshotRequest = Move | { kind: 'search'; window: Box };
export type MonitoringRequest = Move | { kind: 'move query'; id: number; window: Box } | { kind: 'report'; id: number };

export interface Workload<Request = SnapshotRequest | MonitoringRequest> {
  /** Where the objects start, by id. */
  points: number[][];
  /** Where the continuous queries start, by id. */
  windows: Box[];
  requests: Request[];
}

/** Percentages: of the requests that are moves, of the space that a query covers, and of the moves that are an object's. */
export interface Mix {
  mobility: number;
  window: number;
  objectShare: number;
}

/** Fixes of equal time all apply, in whatever order the locks let them through. */
export const FIX_TIME = 0;

function nextMove(fleet: Fleet, latest: number[][]): Move {
  const [id, point] = fleet.move();
  const from = latest[id];
  latest[id] = point;
  return { kind: 'move', id, from, point };
}

/** Moves and window queries on one index of moving points, as in chapters 6 and 8. */
export function snapshotWork(fleet: Fleet, mix: Omit<Mix, 'objectShare'>, count: number): Workload<SnapshotRequest> {
  const [points, latest] = [fleet.positions(), fleet.positions()];
  const next = (): SnapshotRequest =>
    fleet.chance(mix.mobility) ? nextMove(fleet, latest) : { kind: 'search', window: fleet.window(mix.window) };
  return { points, windows: [], requests: Array.from({ length: count }, next) };
}

export const snapshotObjects = (setting: Setting): number => scaled(setting, 20_000);

const monitoringSizes = (setting: Setting) => ({
  objects: scaled(setting, 5000, 200),
  queries: scaled(setting, 250, 20),
});

/** Moving objects, moving window queries and reports, as in chapters 4 and 7. */
export function monitoringWork(setting: Setting, mix: Mix, count: number): Workload<MonitoringRequest> {
  const sizes = monitoringSizes(setting);
  const [objects, queries] = [new Fleet(setting, sizes.objects, 1), new Fleet(setting, sizes.queries, 2)];
  const [points, latest] = [objects.positions(), objects.positions()];
  const windows = queries.positions().map((center) => squareAround(center, mix.window));
  const next = (): MonitoringRequest => {
    if (!objects.chance(mix.mobility)) return { kind: 'report', id: randomInteger(queries.random, sizes.queries) };
    if (objects.chance(mix.objectShare)) return nextMove(objects, latest);
    const [id, center] = queries.move();
    return { kind: 'move query', id, window: squareAround(center, mix.window) };
  };
  return { points, windows, requests: Array.from({ length: count }, next) };
}

export function monitoringNote(setting: Setting): string {
  const { objects, queries } = monitoringSizes(setting);
  return `${formatCell(objects)} objects and ${queries} square queries drive on ${networkName(setting)}. An operation moves an object, moves a query, or reports the objects inside one query.`;
}
