/** A box of a kd-tree: all minima, then all maxima. It holds its low faces and not its high ones. */
export type Cell = number[];

export function wholeSpace(dimensions: number): Cell {
  const cell: Cell = [];
  for (let i = 0; i < 2 * dimensions; i++) cell.push(i < dimensions ? -Infinity : Infinity);
  return cell;
}

/** A box with no extent, which lies strictly inside every cell that holds the point. */
export function pointCell(coordinates: ArrayLike<number>, at: number, dimensions: number): Cell {
  const cell = wholeSpace(dimensions);
  for (let i = 0; i < cell.length; i++) cell[i] = coordinates[at + (i % dimensions)];
  return cell;
}

/** Shrinks the cell to one side of a cut, and returns it. */
export function narrow(cell: Cell, axis: number, value: number, high: boolean): Cell {
  const face = high ? axis : (cell.length >> 1) + axis;
  cell[face] = high ? Math.max(cell[face], value) : Math.min(cell[face], value);
  return cell;
}

/** Whether a cut leaves some of the cell on each side. */
export const divides = (cell: Cell, axis: number, value: number): boolean =>
  cell[axis] < value && value < cell[(cell.length >> 1) + axis];

export const sameCell = (a: Cell, b: Cell): boolean => a.every((face, i) => face === b[i]);

export function encloses(outer: Cell, inner: Cell): boolean {
  const dimensions = outer.length >> 1;
  return outer.every((face, i) => (i < dimensions ? face <= inner[i] : face >= inner[i]));
}
