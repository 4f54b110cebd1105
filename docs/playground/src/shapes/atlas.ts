import type { Space } from '@quoin/core';
import { type Feature, FeatureIndex, type NearHit } from '@quoin/features';
import { clampBox, holds, type XY } from '../boxes.js';
import { type Outline, outlineOf } from './outlines.js';

export interface ShapeSet {
  features: Feature[];
  space: Space;
  /** Where it is from, and how it was read. */
  remark: string;
}

export interface Lookup {
  /** The shapes that hold the point, at the distance 0, or else the nearest one. */
  hits: NearHit[];
  holding: number;
  /** The shapes whose boxes hold the point: what an index of boxes would answer. */
  byBox: number[];
}

/** A set of shapes in a `FeatureIndex`, with what is needed to draw them. Ids count from 0. */
export class Atlas {
  readonly space: Space;
  readonly outlines: Outline[];
  readonly bounds: number[];
  private readonly index: FeatureIndex;

  constructor({ features, space }: ShapeSet) {
    this.space = space;
    this.index = new FeatureIndex({ space }).load(features);
    this.outlines = features.map(({ geometry }) => outlineOf(geometry, space === 'geographic'));
    const boxes = this.outlines.map(({ box }) => box);
    const [west, south, east, north] = [0, 1, 2, 3].map((i) =>
      boxes.reduce((end, box) => (i < 2 ? Math.min : Math.max)(end, box[i]), i < 2 ? Infinity : -Infinity),
    );
    if (west > east) throw new Error('It has no feature with a geometry.');
    const margin = Math.max(east - west, north - south) / 50 || 0.01;
    const [x, y] = space === 'geographic' ? [180, 90] : [Infinity, Infinity];
    this.bounds = clampBox([west - margin, south - margin, east + margin, north + margin], [-x, -y, x, y]);
  }

  lookUp(point: XY): Lookup {
    const holders = this.index.at(point).map((hit) => ({ ...hit, distance: 0 }));
    return {
      hits: holders.length > 0 ? holders : this.index.nearest(point),
      holding: holders.length,
      byBox: this.outlines.flatMap(({ box }, id) => (holds(box, point) ? [id] : [])),
    };
  }
}
