// Finds cuts for the children of an index page from their boxes alone. Any cuts that keep the boxes apart will
// do: an object's fragments lie in those boxes, so it is clipped the same way under all of them.

import { between } from '@quoin/core/kit';
import type { Child, Cuts, Plane } from '../page/index-page.js';

export interface Separation extends Plane {
  readonly low: Child[];
  readonly high: Child[];
}

/** The most even cut that passes through no child. There is one for any two or more children of one layer's level. */
export function separate(children: readonly Child[]): Separation | undefined {
  const d = children[0].box.length >> 1;
  let best: Separation | undefined;
  let most = 0;
  for (let axis = 0; axis < d; axis++) {
    const order = children.toSorted((a, b) => a.box[axis] - b.box[axis]);
    let reach = order[0].box[d + axis];
    let size = 0;
    let at = 0;
    for (let i = 1; i < order.length; i++) {
      const { box } = order[i];
      if (reach < box[axis] && Math.min(i, order.length - i) > most) {
        most = Math.min(i, order.length - i);
        size = i;
        at = between(reach, box[axis]);
      }
      reach = Math.max(reach, box[d + axis]);
    }
    if (size > 0) best = { axis, at, low: order.slice(0, size), high: order.slice(size) };
    if (most === children.length >> 1) break;
  }
  return best;
}

/** Cuts that keep all the children apart, as shallow as their boxes allow, if there are any. */
export function arrange(children: readonly Child[]): Cuts<Child> | undefined {
  if (children.length === 1) return children[0];
  const cut = separate(children);
  const low = cut && arrange(cut.low);
  const high = cut && low && arrange(cut.high);
  return cut && low && high && { axis: cut.axis, at: cut.at, low, high };
}

/** The plane through the fewest children that leaves at least `least` whole ones on each side. */
export function leastCrossing(children: readonly Child[], least: number): Plane | undefined {
  const d = children[0].box.length >> 1;
  let best: Plane | undefined;
  let mostSpared = 0;
  for (let axis = 0; axis < d; axis++) {
    const mins = Float64Array.from(children, ({ box }) => box[axis]).sort();
    const maxes = Float64Array.from(children, ({ box }) => box[d + axis]).sort();
    for (let i = least, low = 0; i <= children.length - least; i++) {
      while (maxes[low] < mins[i]) low++;
      const spared = low + children.length - i;
      if (low < least || spared <= mostSpared) continue;
      mostSpared = spared;
      best = { axis, at: mins[i] };
    }
  }
  return best;
}
