import { EARTH_RADIUS } from '@quoin/core/kit';
import { Curve } from '@quoin/sfc-tree';
import { clampPoint, type XY } from '../boxes.js';
import type { Ink, Pen } from '../canvas/pen.js';
import type { Answer, Page, Specimen } from './specimen.js';

/** One level of the tree, or every level. */
export type Level = number | 'all';

const RADIANS = Math.PI / 180;
const CIRCLE_STEPS = 180;

/** Cool hues only, which leaves the warm ones to mark what a query reads. */
const tintOf = (page: number): string => `hsl(${200 + ((page * 0.618) % 1) * 75} 90% 68%)`;

const dotPixels = (pen: Pen, { entries }: Specimen): number =>
  Math.min(Math.max(2.6 - entries.size / 15_000, 1.4) * pen.camera.zoom ** 0.35, 5);

function pagesAt({ pages }: Specimen, level: Level): Page[] {
  return [...pages.values()].filter((page) => level === 'all' || page.level === level);
}

/** With every level shown, only leaves are filled, and a higher page has a heavier border. */
function drawPage(pen: Pen, page: Page, level: Level, { color, fill, stroke, width = 1 }: Ink): void {
  const above = level === 'all' ? page.level : 0;
  if (above === 0) {
    for (const part of page.parts) pen.box(part);
    pen.paint({ color, fill });
  }
  for (const segment of page.outline) pen.line(segment);
  pen.paint({ color, stroke, width: width + above });
}

const curves = new WeakMap<Specimen, number[]>();

/** The centres of the grid's cells, in the order of the curve. */
function curveOf(specimen: Specimen): number[] {
  const known = curves.get(specimen);
  if (known !== undefined) return known;
  const { curve: name, order } = specimen.choice;
  const { bounds } = specimen.data;
  const curve = new Curve(name, order);
  const place = (cell: number, axis: number) =>
    bounds[axis] + ((cell + 0.5) / 2 ** order) * (bounds[axis + 2] - bounds[axis]);
  const points = Array.from({ length: 4 ** order }, (_, key) => curve.cell(key).map(place)).flat();
  curves.set(specimen, points);
  return points;
}

export function drawIndex(pen: Pen, specimen: Specimen, level: Level): void {
  const { entries, clipped, choice } = specimen;
  pen.box(specimen.data.bounds).paint({ color: '--road', fill: 0.12, stroke: 1 });
  if (choice.name === 'SFCTree') pen.line(curveOf(specimen)).paint({ color: '--curve', stroke: 0.5, width: 0.75 });
  const pages = pagesAt(specimen, level);
  for (const page of pages) drawPage(pen, page, level, { color: tintOf(page.number), fill: 0.15, stroke: 0.7 });
  for (const page of specimen.holeyBricks) {
    if (pages.includes(page)) drawPage(pen, page, level, { color: '--clipped', fill: 0.25, stroke: 1, width: 1.5 });
  }
  for (const page of pages) {
    if (page.fresh) drawPage(pen, page, level, { color: '--fresh', fill: 0.3, stroke: 1, width: 1.5 });
  }
  const boxesThatAre = (cut: boolean) => [...entries].filter(([id]) => clipped.has(id) === cut).map(([, box]) => box);
  pen.entries(boxesThatAre(false), '--entry', specimen.boxes ? 0.5 : 0.8, dotPixels(pen, specimen));
  pen.entries(boxesThatAre(true), '--clipped', 0.85, dotPixels(pen, specimen));
}

export function drawAnswer(pen: Pen, specimen: Specimen, level: Level, { ids, pagesRead }: Answer): void {
  for (const page of pagesAt(specimen, level)) {
    if (pagesRead.has(page.number)) drawPage(pen, page, level, { color: '--read', fill: 0.24, stroke: 1, width: 1.25 });
  }
  const found = ids.map((id) => specimen.entries.get(id) as number[]);
  pen.entries(found, '--result', 1, dotPixels(pen, specimen) + 0.75);
}

export function drawFrame(pen: Pen, box: number[], color: string): void {
  pen.box(box).paint({ color: '--ground', stroke: 0.7, width: 5 });
  pen.box(box).paint({ color, fill: 0.05, stroke: 1, width: 2 });
}

/** The point reached by going `metres` along a great circle. */
function travel([longitude, latitude]: XY, metres: number, bearing: number): XY {
  const [arc, from] = [metres / EARTH_RADIUS, latitude * RADIANS];
  const sine = Math.sin(from) * Math.cos(arc) + Math.cos(from) * Math.sin(arc) * Math.cos(bearing);
  const east = Math.atan2(Math.sin(bearing) * Math.sin(arc) * Math.cos(from), Math.cos(arc) - Math.sin(from) * sine);
  return [longitude + east / RADIANS, Math.asin(sine) / RADIANS];
}

/** The query point, and the circle out to its farthest result. */
export function drawReach(pen: Pen, { data }: Specimen, center: XY, distance: number): void {
  const circle = Array.from({ length: CIRCLE_STEPS }, (_, step): XY => {
    // Half a step keeps clear of the bearings that lead over a pole.
    const bearing = (2 * Math.PI * (step + 0.5)) / CIRCLE_STEPS;
    if (data.space === 'geographic') return clampPoint(travel(center, distance, bearing), [-180, -90, 180, 90]);
    return [center[0] + distance * Math.sin(bearing), center[1] + distance * Math.cos(bearing)];
  });
  pen.line([...circle, circle[0]].flat()).paint({ color: '--result', stroke: 1, width: 1.5 });
  pen.dot(center, 6).paint({ color: '--ground', fill: 1 });
  pen.dot(center, 4).paint({ color: '--result', fill: 1 });
}
