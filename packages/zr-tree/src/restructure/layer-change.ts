import { boxAt, contains } from '@quoin/core/kit';
import type { Forest } from '../page/forest.js';
import type { Gathered } from './leaf-chain.js';
import { isBanished } from './partition-entries.js';

/** An object that may have to leave its layer. */
export interface DisplacedEntry {
  readonly key: number;
  readonly box: Float64Array;
  /** The first layer to try. */
  readonly destination: number;
  /** Whether it has lost a fragment already. If not, it leaves only if it has too many. */
  readonly certain: boolean;
  /** Whether it has fragments outside the leaf that has unsettled it. */
  readonly clipped: boolean;
}

/** A change to the structure of one layer, with the objects that it has unsettled. They move once the tree is whole. */
export class LayerChange {
  readonly forest: Forest;
  readonly layer: number;
  readonly displaced = new Map<number, DisplacedEntry>();

  constructor(forest: Forest, layer: number) {
    this.forest = forest;
    this.layer = layer;
  }

  /** Notes the entries that a partition has banished, and those it has cut that have fragments elsewhere too. */
  review(entries: Gathered): void {
    for (let i = 0; i < entries.count; i++) {
      if (entries.cuts[i] > 0) this.note(entries, i, this.layer + 1, isBanished(entries, i));
    }
  }

  note({ keys, boxes, cell }: Gathered, entry: number, destination: number, certain: boolean): void {
    const { dimensions, width } = this.forest.layout;
    const key = keys[entry];
    const clipped = !contains(dimensions, cell, 0, boxes, entry * width);
    if (!certain && (!clipped || this.displaced.has(key))) return;
    this.displaced.set(key, { key, box: boxAt(dimensions, boxes, entry * width), destination, certain, clipped });
  }
}
