import type { Relation, Space, Store, Table } from '@quoin/core';
import { type AnyId, readCenter, readWindow } from '@quoin/core/composite';
import { show } from '@quoin/core/kit';
import type { Edges, Shape } from '@quoin/geometry/internal';
import { edgesName, findTable, geometriesName, type Layer, propertiesName } from '../layers.js';
import type { Result } from '../output/results.js';
import type { Geometry, InputRecord } from '../readers/types.js';
import { isWide, type ShapeReader } from '../shapes.js';
import { byId, type Finder, type Neighbour, propertiesOf } from './finder.js';

const TESTS = { intersects: 'meetsBox', inside: 'insideBox', covers: 'coversBox' } as const;

/** Every box that is wider than half the globe meets one of these. */
const MERIDIANS = [0, 180].map((x) => [x, -90, x, 90]);

const nearerFirst = (a: Neighbour, b: Neighbour): number => a.distance - b.distance || byId(a.id, b.id);

/**
 * Finds candidates by the boxes in an index, and tests each by the geometry that `quoin load` keeps beside it. A record
 * with no such geometry is its own point or box.
 */
export class IndexFinder implements Finder {
  readonly space: Space;
  readonly dimensions: number;
  private readonly layer: Layer;
  private readonly shapes: ShapeReader;
  private readonly exact: boolean;
  private readonly properties: Table<AnyId> | undefined;
  private readonly geometries: Table<AnyId, Geometry> | undefined;
  private readonly edges: Table<AnyId, Edges> | undefined;

  constructor(store: Store, layer: Layer, shapes: ShapeReader, byBoxes: boolean) {
    this.space = layer.space;
    this.dimensions = layer.dimensions;
    this.layer = layer;
    this.shapes = shapes;
    this.properties = findTable(store, propertiesName(layer.name));
    this.geometries = findTable(store, geometriesName(layer.name));
    this.edges = findTable(store, edgesName(layer.name));
    this.exact = !byBoxes && layer.boxes && layer.dimensions === 2 && (this.geometries?.size ?? 0) > 0;
  }

  inBox(box: number[], relation: Relation): AnyId[] {
    const { index } = this.layer;
    const byBox = index.search(box, { relation });
    if (!this.exact) return byBox;
    const window = new Float64Array(4);
    readWindow(this.axes, box, window);
    const unbounded = this.unbounded();
    const matching = new Set(byBox);
    const enclosed = new Set(relation === 'covers' ? [] : index.search(box, { relation: 'inside' }));
    // A window across the antimeridian can hold all the parts of a shape, and leave out the middle of its box.
    const candidates = new Set([...(relation === 'inside' ? index.search(box) : byBox), ...unbounded]);
    return [...candidates].filter(
      (id) =>
        (enclosed.has(id) && !unbounded.has(id)) || (this.shapeOf(id)?.[TESTS[relation]](window) ?? matching.has(id)),
    );
  }

  inAreas(records: InputRecord[], file: string): AnyId[] {
    const areas = records.map((record) => this.shapes.of(record, file)).filter(({ empty }) => !empty);
    const nearby = new Map<AnyId, Shape[]>();
    for (const area of areas) {
      for (const id of this.layer.index.search(area.tightBox())) {
        if (!nearby.get(id)?.push(area)) nearby.set(id, [area]);
      }
    }
    for (const id of this.unbounded()) nearby.set(id, areas);
    return [...nearby].flatMap(([id, some]) => {
      const shape = this.shapeOf(id);
      const box = Float64Array.from(this.boxOf(id));
      return some.some((area) => (shape === undefined ? area.meetsBox(box) : area.meets(shape))) ? [id] : [];
    });
  }

  nearest(point: number[], k: number, maxDistance: number | undefined): Neighbour[] {
    const { index } = this.layer;
    if (!this.exact || k === 0) return index.nearest(point, { k, maxDistance });
    const center = new Float64Array(2);
    readCenter(this.axes, point, center);
    const measured = new Set<AnyId>();
    const found: Neighbour[] = [];
    const measure = (id: AnyId, toBox: number): void => {
      if (measured.has(id)) return;
      const limit = maxDistance ?? Infinity;
      const distance = this.shapeOf(id)?.distance(center[0], center[1], limit) ?? toBox;
      measured.add(id);
      if (distance <= limit && distance < Infinity) found.push({ id, distance });
    };
    for (const id of this.unbounded()) measure(id, Infinity);
    // No shape is nearer than its box, so the answer is whole once the boxes are beyond the k-th shape.
    for (let count = k + 1; ; count *= 2) {
      const boxes = index.nearest(point, { k: count, maxDistance });
      for (const { id, distance } of boxes) measure(id, distance);
      found.sort(nearerFirst);
      const settled = found.length >= k && boxes.length > 0 && nearerFirst(found[k - 1], boxes[boxes.length - 1]) <= 0;
      if (settled || boxes.length < count) return found.slice(0, k);
    }
  }

  describe(id: AnyId, withGeometry: boolean): Omit<Result, 'fields'> {
    const box = this.boxOf(id);
    const point = box.slice(0, this.dimensions);
    return {
      ...(point.every((value, axis) => value === box[this.dimensions + axis]) ? { point } : { box }),
      geometry: withGeometry ? this.geometries?.get(id) : undefined,
      properties: propertiesOf(this.properties?.get(id)),
    };
  }

  private get axes() {
    return { dimensions: 2, boxes: true, geographic: this.space === 'geographic' };
  }

  private boxOf(id: AnyId): number[] {
    const stored = this.layer.index.get(id) as number[];
    return this.layer.boxes ? stored : [...stored, ...stored];
  }

  private shapeOf(id: AnyId): Shape | undefined {
    const geometry = this.exact ? this.geometries?.get(id) : undefined;
    return geometry && this.shapes.stored(geometry, this.space, `the record ${show(id)}`, this.edges?.get(id));
  }

  /**
   * The shapes that may reach beyond their boxes, and so are candidates for every query. A box holds a long edge as it
   * was read at the load: the long way, unless the load had `--edges`.
   */
  private unbounded(): Set<AnyId> {
    if (!this.exact || this.space !== 'geographic') return new Set();
    const { index } = this.layer;
    const wide = MERIDIANS.flatMap((meridian) => index.search(meridian)).filter((id) => isWide(this.boxOf(id)));
    const reread = this.shapes.edges === undefined ? [] : (this.edges?.keys() ?? []);
    return new Set([...wide, ...reread].filter((id) => this.geometries?.has(id) && index.get(id) !== undefined));
  }
}
