// A box is closed: `d` minima, then `d` maxima, at an offset in an array of doubles.

export function meets(d: number, a: Float64Array, at: number, b: Float64Array, bt: number): boolean {
  if (d === 2) return a[at] <= b[bt + 2] && a[at + 2] >= b[bt] && a[at + 1] <= b[bt + 3] && a[at + 3] >= b[bt + 1];
  for (let i = 0; i < d; i++) if (a[at + i] > b[bt + d + i] || a[at + d + i] < b[bt + i]) return false;
  return true;
}

/** Whether `a` contains `b`. */
export function contains(d: number, a: Float64Array, at: number, b: Float64Array, bt: number): boolean {
  if (d === 2) return a[at] <= b[bt] && a[at + 1] <= b[bt + 1] && a[at + 2] >= b[bt + 2] && a[at + 3] >= b[bt + 3];
  for (let i = 0; i < d; i++) if (a[at + i] > b[bt + i] || a[at + d + i] < b[bt + d + i]) return false;
  return true;
}

/** Whether `a` contains `b`, and `b` touches none of its sides. */
export function surrounds(d: number, a: Float64Array, at: number, b: Float64Array, bt: number): boolean {
  if (d === 2) return a[at] < b[bt] && a[at + 1] < b[bt + 1] && a[at + 2] > b[bt + 2] && a[at + 3] > b[bt + 3];
  for (let i = 0; i < d; i++) if (a[at + i] >= b[bt + i] || a[at + d + i] <= b[bt + d + i]) return false;
  return true;
}

/** Whether an object that meets `cell` has its low corner there. */
export function startsIn(d: number, cell: Float64Array, at: number, object: Float64Array, ot: number): boolean {
  if (d === 2) return object[ot] >= cell[at] && object[ot + 1] >= cell[at + 1];
  for (let i = 0; i < d; i++) if (object[ot + i] < cell[at + i]) return false;
  return true;
}

export function sameBox(d: number, a: Float64Array, at: number, b: Float64Array, bt: number): boolean {
  for (let i = 0; i < 2 * d; i++) if (a[at + i] !== b[bt + i]) return false;
  return true;
}

export function copyBox(d: number, to: Float64Array, at: number, from: Float64Array, ft: number): void {
  if (d !== 2) {
    for (let i = 0; i < 2 * d; i++) to[at + i] = from[ft + i];
    return;
  }
  to[at] = from[ft];
  to[at + 1] = from[ft + 1];
  to[at + 2] = from[ft + 2];
  to[at + 3] = from[ft + 3];
}

export function boxAt(d: number, from: Float64Array, at: number): Float64Array {
  const box = new Float64Array(2 * d);
  copyBox(d, box, 0, from, at);
  return box;
}

/** Makes a box that holds nothing, for `enclose` to grow. */
export function clearBox(d: number, box: Float64Array, at: number): void {
  for (let i = 0; i < d; i++) {
    box[at + i] = Infinity;
    box[at + d + i] = -Infinity;
  }
}

export function emptyBox(d: number): Float64Array {
  const box = new Float64Array(2 * d);
  clearBox(d, box, 0);
  return box;
}

export const everywhere = (d: number): Float64Array => emptyBox(d).map((side) => -side);

/** Grows `a` to hold `b`. */
export function enclose(d: number, a: Float64Array, at: number, b: Float64Array, bt: number): void {
  for (let i = 0; i < d; i++) {
    if (b[bt + i] < a[at + i]) a[at + i] = b[bt + i];
    if (b[bt + d + i] > a[at + d + i]) a[at + d + i] = b[bt + d + i];
  }
}

/** Writes the box around `count` consecutive boxes. */
export function boxAround(
  d: number,
  out: Float64Array,
  at: number,
  boxes: Float64Array,
  bt: number,
  count: number,
): void {
  const end = bt + 2 * d * count;
  for (let axis = 0; axis < d; axis++) {
    let min = Infinity;
    let max = -Infinity;
    for (let i = bt + axis; i < end; i += 2 * d) {
      if (boxes[i] < min) min = boxes[i];
      if (boxes[i + d] > max) max = boxes[i + d];
    }
    out[at + axis] = min;
    out[at + d + axis] = max;
  }
}

/** Shrinks `a` to its part in `b`. */
export function clipBox(d: number, a: Float64Array, at: number, b: Float64Array, bt: number): void {
  for (let i = 0; i < d; i++) {
    if (b[bt + i] > a[at + i]) a[at + i] = b[bt + i];
    if (b[bt + d + i] < a[at + d + i]) a[at + d + i] = b[bt + d + i];
  }
}

/** The squared distance from `x` to a span. Which side it is on is a coin toss, so there is no branch. */
export function squaredGap(x: number, min: number, max: number): number {
  const gap = (min - x + Math.abs(min - x) + (x - max + Math.abs(x - max))) * 0.5;
  return gap * gap;
}
