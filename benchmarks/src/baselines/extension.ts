import {
  area,
  type Box,
  cheapest,
  covers,
  gap,
  holdsPartOf,
  intersection,
  meets,
  orderBy,
  overlapsOn,
  subtract,
  uncovered,
  union,
  withSide,
} from './box.js';
import type { Entry } from './nodes.js';

/** The search of subsets is exponential, so it stops at these. Beyond them, children extend greedily. */
const MAX_CANDIDATES = 8;
const MAX_EXTENDED = 4;

const AXIS_ORDERS = [
  [0, 1],
  [1, 0],
];

/** A way to extend some children of a node toward a new box, with no two children overlapping. */
export interface Plan {
  /** The box of each child afterwards. */
  boxes: Box[];
  /** The pieces of the new box that are still in no child. */
  rest: Box[];
}

/** Pushes a child's sides out toward `target`, one at a time, each until it touches a sibling. */
function grow(boxes: readonly Box[], child: number, target: Box, axes: number[]): Box {
  let box = boxes[child];
  const reach = union(box, target);
  const obstacles = boxes.filter((other, i) => i !== child && meets(other, reach));
  for (const axis of axes) {
    let [low, high] = [reach[axis], reach[axis + 2]];
    for (const other of obstacles) {
      if (!overlapsOn(1 - axis, other, box)) continue;
      if (other[axis + 2] <= box[axis]) low = Math.max(low, other[axis + 2]);
      if (other[axis] >= box[axis + 2]) high = Math.min(high, other[axis]);
    }
    box = withSide(withSide(box, axis, low), axis + 2, high);
  }
  return box;
}

/** The plan after one more child has taken all that it can, or nothing if it can take nothing. */
function extend({ boxes, rest }: Plan, child: number, target: Box, axes: number[]): Plan | undefined {
  const grown = grow(boxes, child, target, axes);
  if (!rest.some((piece) => holdsPartOf(grown, piece))) return undefined;
  const box = union(boxes[child], intersection(grown, target));
  return { boxes: boxes.with(child, box), rest: rest.flatMap((piece) => subtract(piece, box)) };
}

/** The plan that extends nothing. */
export const startPlan = (children: readonly Entry[], target: Box): Plan => ({
  boxes: children.map(({ box }) => box),
  rest: uncovered(target, children),
});

const nearestFirst = ({ boxes }: Plan, target: Box): number[] =>
  orderBy([...boxes.keys()], (child) => gap(boxes[child], target));

/** Each child in turn, nearest first, takes what it can. Nothing if that leaves a part of the target uncovered. */
export function extendGreedily(children: readonly Entry[], target: Box): Plan | undefined {
  const start = startPlan(children, target);
  const order = nearestFirst(start, target);
  for (const axes of AXIS_ORDERS) {
    let plan = start;
    for (let i = 0; i < order.length && plan.rest.length > 0; i++) plan = extend(plan, order[i], target, axes) ?? plan;
    if (plan.rest.length === 0) return plan;
  }
  return undefined;
}

/** Every plan that covers the target by extending at most `count` more of the candidates, in any order. */
function completions(plan: Plan, candidates: number[], count: number, target: Box): Plan[] {
  if (plan.rest.length === 0) return [plan];
  if (count === 0) return [];
  return candidates.flatMap((child) => {
    const others = candidates.filter((other) => other !== child);
    const [first, second] = AXIS_ORDERS.map((axes) => extend(plan, child, target, axes));
    const alike = first && second && covers(first.boxes[child], second.boxes[child]);
    return [first, alike ? undefined : second].flatMap((next) =>
      next === undefined ? [] : completions(next, others, count - 1, target),
    );
  });
}

const coverage = ({ boxes }: Plan): number => boxes.reduce((sum, box) => sum + area(box), 0);

/**
 * Dai's Algorithm 3. Children become candidates one by one, nearest first, until some set of them can be extended to
 * cover the target. Of those sets it takes the smallest, and then the one of least coverage.
 */
export function minExtend(children: readonly Entry[], target: Box): Plan | undefined {
  const start = startPlan(children, target);
  if (start.rest.length === 0) return start;
  const candidates: number[] = [];
  for (const child of nearestFirst(start, target)) {
    if (!AXIS_ORDERS.some((axes) => extend(start, child, target, axes))) continue;
    candidates.push(child);
    for (let count = 1; count <= Math.min(candidates.length, MAX_EXTENDED); count++) {
      const plans = completions(start, candidates, count, target);
      if (plans.length > 0) return cheapest(plans, coverage);
    }
    if (candidates.length === MAX_CANDIDATES) break;
  }
  return extendGreedily(children, target);
}
