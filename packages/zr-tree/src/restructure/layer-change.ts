import { boxAt, contains, keepShape } from '@quoin/core/kit';
import type { Gathered } from '../page/entries.js';
import type { Forest } from '../page/forest.js';

/** An object that may have to leave the disjoint layer. */
export interface DisplacedEntry {
  readonly key: number;
  readonly box: Float64Array;
  /** Whether it has lost a fragment already. If not, it leaves only if it has too many. */
  readonly certain: boolean;
  /** Whether it has fragments outside the leaf that has displaced it. */
  readonly clipped: boolean;
}

/** A change to the structure of the disjoint layer, with the objects that it displaces. They move once the tree is whole. */
export class LayerChange {
  readonly forest: Forest;
  readonly displaced = new Map<number, DisplacedEntry>();

  constructor(forest: Forest) {
    this.forest = forest;
  }

  note({ keys, boxes, cell }: Gathered, entry: number, certain: boolean): void {
    const { dimensions, width } = this.forest.layout;
    const key = keys[entry];
    const clipped = !contains(dimensions, cell, 0, boxes, entry * width);
    if (!certain && (!clipped || this.displaced.has(key))) return;
    this.displaced.set(key, { key, box: boxAt(dimensions, boxes, entry * width), certain, clipped });
  }
}

keepShape(LayerChange, () => new LayerChange({} as Forest));
