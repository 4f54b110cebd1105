export interface NearestOptions {
  k: number;
  maxDistance: number;
  filter: ((slot: number) => unknown) | undefined;
}

/** Valid boxes by slot: the part of `ZRTree` that the drop-in uses. Only new slots are set, and only held ones named. */
export interface SlotTree {
  set(slot: number, box: Float64Array): unknown;
  load(slots: Int32Array, boxes: Float64Array): unknown;
  delete(slot: number): unknown;
  get(slot: number): number[] | undefined;
  /** Returns the number of hits. A result above `out.length` says only that twice as much room will do. */
  searchInto(window: Float64Array, out: Int32Array): number;
  collides(window: Float64Array): boolean;
  nearest(point: number[], options: NearestOptions): { id: number }[];
}
