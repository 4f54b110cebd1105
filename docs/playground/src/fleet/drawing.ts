import type { TrackerEvent } from '@quoin/moving';
import { boxAround } from '../boxes.js';
import type { Pen } from '../canvas/pen.js';
import { type Fence, ROADS, ringsOf, type Sighting, type Town } from './town.js';

/** A ring that spreads from where an event happened. */
export interface Ripple {
  type: TrackerEvent['type'];
  point: number[];
  /** From 0 to 1. */
  age: number;
}

export function drawRoads(pen: Pen): void {
  const { nodes, edges } = ROADS;
  const junction = (end: number) => nodes.subarray(2 * edges[end], 2 * edges[end] + 2);
  for (let end = 0; end < edges.length; end += 2) pen.line([...junction(end), ...junction(end + 1)]);
  pen.paint({ color: '--road', stroke: 1, width: 1.5 });
}

function drawFence(pen: Pen, fence: Fence, chosen: boolean): void {
  const { form, center, reach } = fence;
  if (form === 'box') pen.box(boxAround(center, ...reach));
  else if (form === 'polygon') for (const ring of ringsOf(fence)) pen.line(ring.flat());
  else pen.dot(center, reach[0] * pen.camera.scale);
  pen.paint({ color: fence.options?.cross ? '--cross' : '--page', fill: 0.16, stroke: 1, width: chosen ? 3 : 1.5 });
}

const radiusOf = (pen: Pen, vans: number): number => Math.min(vans > 1000 ? 1.8 : 3, pen.camera.scale / 1.6);

/** Fences have no history, so the past is drawn without them. */
export function drawPast(pen: Pen, vans: Sighting[]): void {
  for (const { trail } of vans) if (trail.length > 0) pen.line(trail);
  pen.paint({ color: '--page', stroke: 0.7, width: 2 });
  for (const { point } of vans) pen.dot(point, radiusOf(pen, vans.length));
  pen.paint({ color: '--entry', fill: 1 });
}

export function drawTown(pen: Pen, { tracker, fences }: Town, chosen: Fence, ripples: Ripple[]): void {
  for (const fence of fences) drawFence(pen, fence, fence === chosen);
  const inside = new Set(fences.flatMap(({ id }) => tracker.members(id)));
  const vans = [...tracker.objects];
  const radius = radiusOf(pen, vans.length);
  for (const fenced of [false, true]) {
    for (const [id, point] of vans) if (inside.has(id) === fenced) pen.dot(point, radius);
    pen.paint({ color: fenced ? '--read' : '--entry', fill: 1 });
  }
  for (const { type, point, age } of ripples) {
    pen.dot(point, 5 + 12 * age).paint({ color: `--${type}`, stroke: 1 - age, width: 2 });
  }
  for (const { id, center, reach } of fences) pen.label(id, [center[0], center[1] + reach[1]]);
}
