import { Meta, OuterBox, type Places, type Segment, type StructureContext } from '@quoin/core/kit';
import { Layer, type Layout } from './layout.js';

/** A forest's words in the meta page. */
export const enum Root {
  /** For each layer, its root page and its height. Both are 0 when it is empty. */
  Page,
  Height,
  LayerWords,
  /** The `OuterBox` of the disjoint layer. */
  Outer = 2 * LayerWords,
  /** Counts the splits of leaves, to time the weighing of the axes. */
  Splits,
  /** The doubles of the outer box, and then the weight of each axis. */
  Doubles,
}

/** The two layers of an index. A geographic index has a second forest for the boxes that cross the antimeridian. */
export class Forest {
  readonly segment: Segment;
  readonly places: Places;
  readonly order: StructureContext['order'];
  readonly layout: Layout;
  /** Leaves number their layer from here, so that a page also tells its forest. */
  readonly firstLayer: number;
  /** Where its words start in the meta page. */
  readonly word: number;
  /** Holds all that the disjoint layer has held since it was last empty. */
  readonly outer: OuterBox;
  /** Counts this thread's changes to the cuts and the index pages of the disjoint layer. */
  changes = 0;

  constructor({ segment, places, order }: StructureContext, layout: Layout, ordinal: number) {
    this.segment = segment;
    this.places = places;
    this.order = order;
    this.layout = layout;
    this.firstLayer = ordinal * Layer.Count;
    this.word = Meta.Structure + ordinal * (Root.Doubles + 6 * layout.dimensions);
    this.outer = new OuterBox(segment, this.word + Root.Outer, layout.dimensions);
  }

  get empty(): boolean {
    return this.root(Layer.Disjoint) === 0 && this.root(Layer.Overlapping) === 0;
  }

  root(layer: Layer): number {
    return this.segment.metaWord(this.word + layer * Root.LayerWords + Root.Page);
  }

  height(layer: Layer): number {
    return this.segment.metaWord(this.word + layer * Root.LayerWords + Root.Height);
  }

  setRoot(layer: Layer, page: number, height: number): void {
    this.changes++;
    this.segment.setMetaWord(this.word + layer * Root.LayerWords + Root.Page, page);
    this.segment.setMetaWord(this.word + layer * Root.LayerWords + Root.Height, height);
  }

  /** What a unit of each axis counts for when cuts are compared. */
  weights(): Float64Array {
    const weights = new Float64Array(this.layout.dimensions);
    const at = ((this.segment.readMeta() + this.word + Root.Doubles) >> 1) + this.layout.width;
    for (let axis = 0; axis < weights.length; axis++) weights[axis] = this.segment.f64[at + axis] || 1;
    return weights;
  }

  setWeights(weights: Float64Array): void {
    const at = ((this.segment.writeMeta() + this.word + Root.Doubles) >> 1) + this.layout.width;
    this.segment.f64.set(weights, at);
  }
}
