import type { XY } from '../boxes.js';
import type { Pen } from '../canvas/pen.js';
import type { Atlas, Lookup } from './atlas.js';
import type { Outline } from './outlines.js';

function drawOutline(pen: Pen, { lines, polygons }: Outline, color: string, fill: number, width: number): void {
  for (const rings of polygons) {
    for (const ring of rings) pen.line(ring);
    pen.paint({ color, fill, stroke: 0.8, width, holes: true });
  }
  for (const line of lines) pen.line(line).paint({ color, stroke: 0.9, width: 1.5 * width });
}

export function drawAtlas(pen: Pen, { outlines }: Atlas): void {
  for (const outline of outlines) drawOutline(pen, outline, '--page', 0.12, 0.6);
  const points = outlines.flatMap((outline) => outline.points);
  pen.entries(points, '--page', 0.9, points.length > 1000 ? 2 : 5);
}

export function drawLookup(pen: Pen, { outlines }: Atlas, point: XY, { hits, holding, byBox }: Lookup): void {
  for (const id of byBox) pen.box(outlines[id].box).paint({ color: '--clipped', stroke: 0.8 });
  const color = holding > 0 ? '--read' : '--fresh';
  for (const { id } of hits) {
    drawOutline(pen, outlines[id], color, 0.45, 1.2);
    pen.entries(outlines[id].points, color, 1, 8);
  }
  pen.dot(point, 4).paint({ color: '--result', fill: 1 });
}
