import { Meta, type Places, type Segment } from '@quoin/core/kit';
import { type Layout, Limit } from './layout.js';

/** A forest's words in the meta page. */
const enum Word {
  /** One more than the last layer that has a root. */
  Layers,
  /** For each layer, its root page and its height. Both are 0 when it is empty. */
  Roots,
}

const FOREST_WORDS = Word.Roots + 2 * Limit.Layers;

/**
 * The layers of an index, finest first. Each is a ZR+-tree. A geographic index has a second forest for the boxes that
 * cross the antimeridian.
 */
export class Forest {
  readonly segment: Segment;
  readonly places: Places;
  readonly layout: Layout;
  /** Leaf pages number their layer from here, so that a page also tells its forest. */
  readonly firstLayer: number;
  private readonly word: number;

  constructor(segment: Segment, places: Places, layout: Layout, ordinal: number) {
    this.segment = segment;
    this.places = places;
    this.layout = layout;
    this.firstLayer = ordinal * Limit.Layers;
    this.word = Meta.Structure + ordinal * FOREST_WORDS;
  }

  get layers(): number {
    return this.segment.metaWord(this.word + Word.Layers);
  }

  root(layer: number): number {
    return this.segment.metaWord(this.word + Word.Roots + 2 * layer);
  }

  height(layer: number): number {
    return this.segment.metaWord(this.word + Word.Roots + 2 * layer + 1);
  }

  setRoot(layer: number, page: number, height: number): void {
    const { segment, word } = this;
    segment.setMetaWord(word + Word.Roots + 2 * layer, page);
    segment.setMetaWord(word + Word.Roots + 2 * layer + 1, height);
    let layers = Math.max(this.layers, layer + 1);
    while (layers > 0 && this.root(layers - 1) === 0) layers--;
    segment.setMetaWord(word + Word.Layers, layers);
  }
}
