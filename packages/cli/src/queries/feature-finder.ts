import type { Listed, Relation, Space, Store } from '@quoin/core';
import type { AnyId } from '@quoin/core/composite';
import { FeatureIndex } from '@quoin/features';
import { readShape } from '@quoin/geometry/internal';
import type { Result } from '../output/results.js';
import type { Geometry, InputRecord } from '../readers/types.js';
import { geometryOf, isPoint, type ShapeReader } from '../shapes.js';
import { type Finder, type Neighbour, propertiesOf } from './finder.js';

/** Queries a `FeatureIndex` that a program made. */
export class FeatureFinder implements Finder {
  readonly space: Space;
  readonly dimensions = 2;
  private readonly index: FeatureIndex<AnyId>;
  private readonly options: Listed['options'];
  private readonly shapes: ShapeReader;

  constructor(store: Store, { name, options }: Listed, shapes: ShapeReader) {
    this.space = options.space as Space;
    this.index = new FeatureIndex({ store, name });
    this.options = options;
    this.shapes = shapes;
  }

  inBox(box: number[], relation: Relation): AnyId[] {
    return this.index.search(box, { relation }).map(({ id }) => id);
  }

  inAreas(areas: InputRecord[], file: string): AnyId[] {
    const search = (area: InputRecord) =>
      this.shapes.reading(
        file,
        () => area,
        () => this.index.search(geometryOf(area)),
      );
    return [...new Set(areas.flatMap(search).map(({ id }) => id))];
  }

  nearest(point: number[], k: number, maxDistance: number | undefined): Neighbour[] {
    return this.index.nearest(point, { k, maxDistance }).map(({ id, distance }) => ({ id, distance }));
  }

  describe(id: AnyId): Omit<Result, 'fields'> {
    const { geometry, properties } = this.index.get(id) as { geometry: unknown; properties: unknown };
    const reading = { geographic: this.space === 'geographic', edges: this.options.edges as never };
    const box = [...readShape(geometry, reading, 'the feature').tightBox()];
    const place = isPoint(box) ? { point: box.slice(0, 2) } : { box };
    return { ...place, geometry: geometry as Geometry, properties: propertiesOf(properties) };
  }
}
