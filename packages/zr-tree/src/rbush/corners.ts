import { MAX_COORDINATE } from '@quoin/core/composite';
import type { SlotTree } from './slot-tree.js';
import type { BBox } from './types.js';

export const clamp = (value: number): number => Math.max(-MAX_COORDINATE, Math.min(MAX_COORDINATE, value));

/** Whether taming leaves a box's answers as they are, among boxes of which that is true too. It is for unbounded ones. */
export const tamesExactly = ({ minX, minY, maxX, maxY }: BBox): boolean =>
  minX <= maxX && minY <= maxY && Math.max(minX, minY, -maxX, -maxY) < MAX_COORDINATE;

/** One of the user's boxes in the form that a tree takes, and the slots that it meets there. */
export class Corners {
  readonly box = new Float64Array(4);
  found = new Int32Array(1024);

  /** Copies a box, and returns whether a tree takes it as it is. */
  read({ minX, minY, maxX, maxY }: BBox): boolean {
    const { box } = this;
    box[0] = minX;
    box[1] = minY;
    box[2] = maxX;
    box[3] = maxY;
    return (
      -MAX_COORDINATE < box[0] &&
      box[0] <= box[2] &&
      box[2] < MAX_COORDINATE &&
      -MAX_COORDINATE < box[1] &&
      box[1] <= box[3] &&
      box[3] < MAX_COORDINATE
    );
  }

  /**
   * Turns the box the right way round and brings it within range, and returns what it was. Boxes that meet still do
   * afterwards, so a tree finds too much at worst. A box with a NaN meets nothing, so any place does for it.
   */
  tame(): BBox {
    const { box } = this;
    const original = { minX: box[0], minY: box[1], maxX: box[2], maxY: box[3] };
    box[0] = clamp(Math.min(original.minX, original.maxX));
    box[1] = clamp(Math.min(original.minY, original.maxY));
    box[2] = clamp(Math.max(original.minX, original.maxX));
    box[3] = clamp(Math.max(original.minY, original.maxY));
    if (Number.isNaN(box[0] + box[1])) box.fill(0);
    return original;
  }

  shrinkToLowCorner(): void {
    this.box[2] = this.box[0];
    this.box[3] = this.box[1];
  }

  /** Writes to `found` the slots that meet the box, and returns their number. */
  search(tree: SlotTree): number {
    const count = tree.searchInto(this.box, this.found);
    if (count <= this.found.length) return count;
    this.found = new Int32Array(2 * count);
    return tree.searchInto(this.box, this.found);
  }
}
