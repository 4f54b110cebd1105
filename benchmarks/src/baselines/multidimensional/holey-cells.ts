import { cellOf } from './cells.js';
import type { Cost } from './point-tree.js';

/** A cell less some smaller cells inside it, all given by their paths. */
export interface HoleyCell {
  path: string;
  holes: string[];
}

export const nested = (a: string, b: string): boolean => a.startsWith(b) || b.startsWith(a);

/** The halves of a holey cell that are not holes themselves. */
const halvesOf = ({ path, holes }: HoleyCell): HoleyCell[] =>
  [`${path}0`, `${path}1`]
    .filter((half) => !holes.includes(half))
    .map((half) => ({ path: half, holes: holes.filter((hole) => hole.startsWith(half)) }));

const hasSpace = (region: HoleyCell): boolean => region.holes.length === 0 || halvesOf(region).some(hasSpace);

/** The space that is in both, unless there is none. The holes of either may lie anywhere. */
export function intersect(a: HoleyCell, b: HoleyCell): HoleyCell | undefined {
  if (!nested(a.path, b.path)) return undefined;
  const path = a.path.length > b.path.length ? a.path : b.path;
  const holes = [...a.holes, ...b.holes].filter((hole) => nested(hole, path));
  if (holes.some((hole) => hole.length <= path.length)) return undefined;
  return hasSpace({ path, holes }) ? { path, holes } : undefined;
}

/** The least cost of any part of a holey cell, if that is below `limit`. */
export function leastCost(region: HoleyCell, dimensions: number, cost: Cost, limit = Infinity): number {
  const whole = cost(cellOf(region.path, dimensions));
  if (whole >= limit || region.holes.length === 0) return Math.min(whole, limit);
  return halvesOf(region).reduce((least, half) => leastCost(half, dimensions, cost, least), limit);
}

/** Gives each item the space in its cell that is in no smaller cell of the others. */
export function withHoles<Item extends { path: string }>(items: Item[]): [Item, HoleyCell][] {
  const sorted = items.toSorted((a, b) => (a.path < b.path ? -1 : 1));
  return sorted.map((item, place) => {
    const holes: string[] = [];
    for (let i = place + 1; i < sorted.length && sorted[i].path.startsWith(item.path); i++) {
      if (holes.length === 0 || !sorted[i].path.startsWith(holes[holes.length - 1])) holes.push(sorted[i].path);
    }
    return [item, { path: item.path, holes }];
  });
}

/**
 * The BANG file's split of the cell at `outer`: it halves towards the side with more of the paths until a minority is
 * left, and takes the better balanced of the last two cells. Nothing, if no cell has only some of them.
 */
export function chooseHole(outer: string, paths: string[]): string | undefined {
  const imbalance = (count: number): number => Math.abs(2 * count - paths.length);
  let [cell, inside] = [outer, paths];
  for (;;) {
    const [low, high] = [`${cell}0`, `${cell}1`].map((half) => inside.filter((path) => path.startsWith(half)));
    const [half, rest] = high.length > low.length ? [`${cell}1`, high] : [`${cell}0`, low];
    if (rest.length === 0) return inside.length < paths.length ? cell : undefined;
    if (2 * rest.length <= paths.length) return imbalance(inside.length) < imbalance(rest.length) ? cell : half;
    [cell, inside] = [half, rest];
  }
}
