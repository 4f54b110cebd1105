// Boxes in any number of dimensions, and the cells that come from halving the unit cube along each axis in turn.

/** The minima, then the maxima. A cell includes its minima and excludes its maxima. */
export type Cell = readonly number[];

/** Points that agree in this many binary digits of every coordinate cannot be parted. */
const DIGITS = 32;

export const unitCube = (dimensions: number): Cell =>
  Array.from({ length: 2 * dimensions }, (_, i) => +(i >= dimensions));

/**
 * Which half a point falls in at each halving, as a string of 0s and 1s. The start of such a path names a cell, so
 * one cell contains another exactly if its path starts the other's.
 */
export function pathOf(point: readonly number[]): string {
  const whole = point.map((value) => Math.floor(value * 2 ** DIGITS));
  const codes: number[] = [];
  for (let digit = DIGITS - 1; digit >= 0; digit--) for (const value of whole) codes.push(48 + ((value >>> digit) & 1));
  return String.fromCharCode(...codes);
}

export function cellOf(path: string, dimensions: number): Cell {
  const cell = [...unitCube(dimensions)];
  for (let i = 0; i < path.length; i++) {
    const axis = i % dimensions;
    cell[path[i] === '1' ? axis : axis + dimensions] = (cell[axis] + cell[axis + dimensions]) / 2;
  }
  return cell;
}

/** Whether a closed window, given as its minima and then its maxima, has a point of the cell. */
export function meetsCell(window: readonly number[], cell: Cell): boolean {
  const dimensions = cell.length / 2;
  for (let axis = 0; axis < dimensions; axis++) {
    if (window[axis] >= cell[axis + dimensions] || window[axis + dimensions] < cell[axis]) return false;
  }
  return true;
}

export const inWindow = (window: readonly number[], point: readonly number[]): boolean =>
  point.every((value, axis) => value >= window[axis] && value <= window[axis + point.length]);

/** The square of the distance from a point to a cell, or to another point. */
export function squaredDistance(point: readonly number[], to: Cell): number {
  const maxima = to.length - point.length;
  let sum = 0;
  for (let axis = 0; axis < point.length; axis++) {
    sum += Math.max(to[axis] - point[axis], 0, point[axis] - to[axis + maxima]) ** 2;
  }
  return sum;
}
