import type { BBox } from 'rbush';
import { BOX } from './data.js';

export type Id = number | string;

export interface Item<Key extends Id = number> extends BBox {
  id: Key;
}

/** Entries as an application holds them: in plain arrays, in each form that some index takes. */
export interface Batch {
  ids: Id[];
  boxes: number[][];
  /** The low corner of each box, for an index of points. */
  points: number[][];
  flatBoxes: number[];
  flatPoints: number[];
  items: Item<Id>[];
}

/** Query boxes, as arrays and as rbush takes them. */
export interface Windows {
  boxes: number[][];
  objects: BBox[];
}

/** `flat` is many times slower. */
function flatten(rows: number[][]): number[] {
  const flat: number[] = [];
  for (const row of rows) for (const value of row) flat.push(value);
  return flat;
}

export function batchOf(boxes: number[][], ids: Id[] = boxes.map((_, id) => id)): Batch {
  const points = boxes.map((box) => box.slice(0, box.length / 2));
  const items = boxes.map((box, i) => ({ minX: box[0], minY: box[1], maxX: box[2], maxY: box[3], id: ids[i] }));
  return { ids, boxes, points, flatBoxes: flatten(boxes), flatPoints: flatten(points), items };
}

export const windowsOf = (boxes: number[][]): Windows => ({
  boxes,
  objects: boxes.map(([minX, minY, maxX, maxY]) => ({ minX, minY, maxX, maxY })),
});

/** Flat boxes as an array each. */
export const rowsOf = (flat: Float64Array): number[][] =>
  Array.from({ length: flat.length / BOX }, (_, i) => [
    flat[BOX * i],
    flat[BOX * i + 1],
    flat[BOX * i + 2],
    flat[BOX * i + 3],
  ]);
