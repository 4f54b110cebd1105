/** The minima and then the maxima, in any number of dimensions. */
type Box = readonly number[];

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
  box[axis] >= value ? Side.High : box[axis + box.length / 2] <= value ? Side.Low : Side.Both;

export const largerSide = (cut: Cut): number => Math.max(cut.low, cut.high);

/** The planes through the faces of the boxes that leave a whole box on each side, in order along each axis. */
export function legalCuts(boxes: readonly Box[]): Cut[] {
  const cuts: Cut[] = [];
  const total = boxes.length;
  const dimensions = boxes[0].length / 2;
  for (let axis = 0; axis < dimensions; axis++) {
    const end = axis + dimensions;
    const byStart = boxes.map((box) => box[axis]).sort((a, b) => a - b);
    const byEnd = boxes.toSorted((a, b) => a[end] - b[end] || a[axis] - b[axis]);
    let [started, ended] = [0, 0];
    for (const value of new Set(Float64Array.from([...byStart, ...byEnd.map((box) => box[end])]).sort())) {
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

export const KDB_POLICIES = ['median', 'fewestCuts'] as const;
export type KDBPolicy = (typeof KDB_POLICIES)[number];

/** `fewestCuts` keeps both sides of a split this full if it can. */
export const KDB_LEAST_FILL = 0.25;

/**
 * Where to split a K-D-B node, if any plane helps. `median` takes the most even cut on the axis whose turn it is.
 * `fewestCuts` is Swinbank's rule: of the planes that leave both sides a quarter full, the one that crosses fewest boxes.
 */
export function chooseKDBPlane(
  boxes: readonly Box[],
  policy: KDBPolicy,
  turn: number,
  capacity: number,
): Plane | undefined {
  const dimensions = boxes[0].length / 2;
  const wait = (cut: Cut): number => (cut.axis + dimensions - turn) % dimensions;
  let cuts = legalCuts(boxes);
  if (policy === 'median') return leastBy(leastBy(cuts, wait), largerSide)[0];
  cuts = leastBy(cuts, (cut) => Number(Math.min(cut.low, cut.high) < KDB_LEAST_FILL * capacity));
  cuts = leastBy(cuts, (cut) => cut.crossed);
  return leastBy(leastBy(cuts, largerSide), wait)[0];
}
