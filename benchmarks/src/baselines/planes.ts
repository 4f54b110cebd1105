import type { Box } from './box.js';

export interface Plane {
  axis: number;
  value: number;
}

/** A plane, and how many boxes would be on each side of it. A box that it crosses counts on both. */
export interface Cut extends Plane {
  low: number;
  high: number;
  crossed: number;
}

export const enum Side {
  Low,
  High,
  Both,
}

/** A box with no extent across the plane that lies in it belongs to the high side. */
export const sideOf = (box: Box, { axis, value }: Plane): Side =>
  box[axis] >= value ? Side.High : box[axis + 2] <= value ? Side.Low : Side.Both;

export const largerSide = (cut: Cut): number => Math.max(cut.low, cut.high);

/** The planes through the faces of the boxes that leave a whole box on each side, in order along each axis. */
export function legalCuts(boxes: readonly Box[]): Cut[] {
  const cuts: Cut[] = [];
  const total = boxes.length;
  for (const axis of [0, 1]) {
    const byStart = boxes.map((box) => box[axis]).sort((a, b) => a - b);
    const byEnd = boxes.toSorted((a, b) => a[axis + 2] - b[axis + 2] || a[axis] - b[axis]);
    let [started, ended] = [0, 0];
    for (const value of new Set(Float64Array.from([...byStart, ...byEnd.map((box) => box[axis + 2])]).sort())) {
      while (started < total && byStart[started] < value) started++;
      while (ended < total && sideOf(byEnd[ended], { axis, value }) === Side.Low) ended++;
      if (ended > 0 && started < total) {
        cuts.push({ axis, value, low: started, high: total - ended, crossed: started - ended });
      }
    }
  }
  return cuts;
}

/** The cuts that share the least cost. */
export function leastBy(cuts: readonly Cut[], cost: (cut: Cut) => number): Cut[] {
  const least = cuts.reduce((smallest, cut) => Math.min(smallest, cost(cut)), Infinity);
  return cuts.filter((cut) => cost(cut) === least);
}
