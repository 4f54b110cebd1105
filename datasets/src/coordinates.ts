/** The ids from 0 to `count - 1`. */
export function sequentialIds(count: number): Uint32Array {
  return new Uint32Array(count).map((_, id) => id);
}

/** The box around flat points, or around flat boxes, whose corners are points too. */
export function boundsOf(coordinates: ArrayLike<number>, dimensions = 2): number[] {
  const low = new Array<number>(dimensions).fill(Infinity);
  const high = new Array<number>(dimensions).fill(-Infinity);
  for (let i = 0; i < coordinates.length; i++) {
    const axis = i % dimensions;
    low[axis] = Math.min(low[axis], coordinates[i]);
    high[axis] = Math.max(high[axis], coordinates[i]);
  }
  return [...low, ...high];
}

/** The centre of each flat box. */
export function centersOf(boxes: ArrayLike<number>, dimensions = 2): Float64Array {
  return new Float64Array(boxes.length / 2).map((_, i) => {
    const low = 2 * i - (i % dimensions);
    return (boxes[low] + boxes[low + dimensions]) / 2;
  });
}

/** A square (or cube) of the given side around each flat point. */
export function boxesAround(points: ArrayLike<number>, side = 0, dimensions = 2): Float64Array {
  const boxes = new Float64Array(points.length * 2);
  for (let i = 0; i < points.length; i++) {
    const low = 2 * i - (i % dimensions);
    boxes[low] = points[i] - side / 2;
    boxes[low + dimensions] = points[i] + side / 2;
  }
  return boxes;
}
