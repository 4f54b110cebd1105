import { boxAround, boxAt, copyBox, meets, nextDown } from '@quoin/core/kit';
import { Index, type Layout, Limit, Link, Record } from './layout.js';

/** A page with the box around everything below it. */
export interface Child {
  readonly page: number;
  readonly box: Float64Array;
}

/** A plane across one axis. Coordinates below `at` are on its low side. */
export interface Plane {
  readonly axis: number;
  readonly at: number;
}

/** The part of a box on one side of a plane. */
export function sideOf(cell: Float64Array, { axis, at }: Plane, high: boolean): Float64Array {
  const dimensions = cell.length >> 1;
  const side = boxAt(dimensions, cell, 0);
  if (high) side[axis] = at;
  else side[dimensions + axis] = nextDown(at);
  return side;
}

export interface Fork<T> extends Plane {
  readonly low: Cuts<T>;
  readonly high: Cuts<T>;
}

/** Things in space, with the planes that separate them. */
export type Cuts<T> = T | Fork<T>;

export const isFork = <T extends object>(cuts: Cuts<T>): cuts is Fork<T> => (cuts as Fork<T>).axis !== undefined;

/** The two sides of a plane. Where one is empty, the other takes over its space. */
export const forkOf = <T>(
  { axis, at }: Plane,
  low: Cuts<T> | undefined,
  high: Cuts<T> | undefined,
): Cuts<T> | undefined => (low && high ? { axis, at, low, high } : (low ?? high));

/** The things, from low to high. */
export function tipsOf<T extends object>(cuts: Cuts<T>, tips: T[] = []): T[] {
  if (isFork(cuts)) return tipsOf(cuts.high, tipsOf(cuts.low, tips));
  tips.push(cuts);
  return tips;
}

export const isChild = (reference: number): boolean => (reference & 1) !== 0;
export const lowOf = (links: number): number => (links >> Link.LowShift) & Link.Mask;
export const highOf = (links: number): number => links >> Link.HighShift;
const linksOf = (axis: number, low: number, high: number): number =>
  axis | (low << Link.LowShift) | (high << Link.HighShift);

/** The first word of record `i`. */
export const recordAt = (at: number, i: number): number => at + Index.Records + i * Record.Words;

export const childAt = (at: number, slot: number): number => at + Index.FirstChild + slot * Record.Words;

/** In doubles. */
export const childBoxAt = (layout: Layout, at: number, slot: number): number =>
  (at >> 1) + layout.childBoxes + slot * layout.width;

const postponed = /* @__PURE__ */ new Int32Array(Limit.Slots);

/** Lists the slots of the children whose boxes meet a window, and returns how many. */
export function childrenMeeting(
  layout: Layout,
  i32: Int32Array,
  f64: Float64Array,
  at: number,
  window: Float64Array,
  slots: Int32Array,
): number {
  const d = layout.dimensions;
  let found = 0;
  let waiting = 0;
  for (let reference = i32[at + Index.Top]; ; reference = postponed[--waiting]) {
    while (!isChild(reference)) {
      const record = recordAt(at, reference >> 1);
      const links = i32[record + Record.Links];
      const axis = links & Link.AxisMask;
      const cut = f64[record >> 1];
      // Which side comes next is a coin toss, so it is computed, not branched on.
      const low = +(window[axis] < cut);
      postponed[waiting] = highOf(links);
      waiting += low & +(window[d + axis] >= cut);
      reference = (links >> (Link.HighShift - low * (Link.HighShift - Link.LowShift))) & Link.Mask;
    }
    if (meets(d, f64, childBoxAt(layout, at, reference >> 1), window, 0)) slots[found++] = reference >> 1;
    if (waiting === 0) return found;
  }
}

/** The slot of the child whose region holds a point. */
export function childHolding(
  i32: Int32Array,
  f64: Float64Array,
  at: number,
  point: Float64Array,
  from: number,
): number {
  let reference = i32[at + Index.Top];
  while (!isChild(reference)) {
    const record = recordAt(at, reference >> 1);
    const links = i32[record + Record.Links];
    reference = point[from + (links & Link.AxisMask)] < f64[record >> 1] ? lowOf(links) : highOf(links);
  }
  return reference >> 1;
}

export function readChildren(layout: Layout, i32: Int32Array, f64: Float64Array, at: number): Child[] {
  const children: Child[] = [];
  for (let slot = 0; slot < i32[at + Index.Count]; slot++) {
    children.push({ page: i32[childAt(at, slot)], box: boxAt(layout.dimensions, f64, childBoxAt(layout, at, slot)) });
  }
  return children;
}

export function boundsOf(layout: Layout, i32: Int32Array, f64: Float64Array, at: number): Float64Array {
  const box = new Float64Array(layout.width);
  boxAround(layout.dimensions, box, 0, f64, childBoxAt(layout, at, 0), i32[at + Index.Count]);
  return box;
}

/** Points whatever refers to `from`, among the first `cuts` cuts or at the top, to `to`. */
function relink(i32: Int32Array, at: number, cuts: number, from: number, to: number): void {
  if (i32[at + Index.Top] === from) i32[at + Index.Top] = to;
  for (let cut = 0; cut < cuts; cut++) {
    const word = recordAt(at, cut) + Record.Links;
    const links = i32[word];
    if (lowOf(links) === from) i32[word] = linksOf(links & Link.AxisMask, to, highOf(links));
    else if (highOf(links) === from) i32[word] = linksOf(links & Link.AxisMask, lowOf(links), to);
  }
}

/** Puts `cuts` in the place of a child. The page must have room. A blank page counts as having child 0. */
export function replaceChild(
  layout: Layout,
  i32: Int32Array,
  f64: Float64Array,
  at: number,
  slot: number,
  cuts: Cuts<Child>,
): void {
  let children = Math.max(1, i32[at + Index.Count]);
  const write = (part: Cuts<Child>, into: number): number => {
    if (!isFork(part)) {
      i32[childAt(at, into)] = part.page;
      copyBox(layout.dimensions, f64, childBoxAt(layout, at, into), part.box, 0);
      return 2 * into + 1;
    }
    const added = children++;
    const cut = added - 1;
    f64[recordAt(at, cut) >> 1] = part.at;
    i32[recordAt(at, cut) + Record.Links] = linksOf(part.axis, write(part.low, into), write(part.high, added));
    return 2 * cut;
  };
  if (children === 1) i32[at + Index.Top] = 1;
  if (isFork(cuts)) relink(i32, at, children - 1, 2 * slot + 1, 2 * (children - 1));
  write(cuts, slot);
  i32[at + Index.Count] = children;
}

/** Removes one of several children, and the cut beside it. The other side of that cut takes over its region. */
export function removeChild(layout: Layout, i32: Int32Array, f64: Float64Array, at: number, slot: number): void {
  const last = --i32[at + Index.Count];
  const gone = 2 * slot + 1;
  const linksAt = (cut: number): number => i32[recordAt(at, cut) + Record.Links];
  let cut = 0;
  while (lowOf(linksAt(cut)) !== gone && highOf(linksAt(cut)) !== gone) cut++;
  relink(i32, at, last, 2 * cut, lowOf(linksAt(cut)) + highOf(linksAt(cut)) - gone);

  // The last cut and the last child fill the two holes.
  f64[recordAt(at, cut) >> 1] = f64[recordAt(at, last - 1) >> 1];
  i32[recordAt(at, cut) + Record.Links] = linksAt(last - 1);
  relink(i32, at, last - 1, 2 * (last - 1), 2 * cut);
  i32[childAt(at, slot)] = i32[childAt(at, last)];
  copyBox(layout.dimensions, f64, childBoxAt(layout, at, slot), f64, childBoxAt(layout, at, last));
  relink(i32, at, last - 1, 2 * last + 1, gone);
}
