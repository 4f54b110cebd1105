import pointInPolygon from 'point-in-polygon-hao';
import RBush, { type BBox } from 'rbush';

export type Shape =
  | { box: ArrayLike<number> }
  | { center: ArrayLike<number>; radius: number }
  | { type: 'Polygon'; coordinates: number[][][] }
  | { type: 'MultiPolygon'; coordinates: number[][][][] };

export interface FenceEvent<Id = number> {
  type: 'enter' | 'exit';
  object: Id;
  fence: Id;
}

interface Fence<Id> extends BBox {
  id: Id;
  /** Whether the shape holds a point that its box holds. */
  holds(x: number, y: number): boolean;
}

interface Tracked<Id> extends BBox {
  id: Id;
  fences: Id[];
}

function fenceOf<Id>(id: Id, shape: Shape): Fence<Id> {
  if ('box' in shape) {
    const { box } = shape;
    return { minX: box[0], minY: box[1], maxX: box[2], maxY: box[3], id, holds: () => true };
  }
  if ('center' in shape) {
    const [cx, cy, radius] = [shape.center[0], shape.center[1], shape.radius];
    const holds = (x: number, y: number) => (x - cx) ** 2 + (y - cy) ** 2 <= radius * radius;
    return { minX: cx - radius, minY: cy - radius, maxX: cx + radius, maxY: cy + radius, id, holds };
  }
  const polygons = shape.type === 'Polygon' ? [shape.coordinates] : shape.coordinates;
  const corners = polygons.flatMap(([outline]) => outline);
  const extreme = (pick: typeof Math.min, axis: number) => corners.map((at) => at[axis]).reduce((a, b) => pick(a, b));
  // The library answers 0 for a point on the boundary, which is inside.
  const holds = (x: number, y: number) => polygons.some((rings) => pointInPolygon([x, y], rings) !== false);
  const [minX, minY, maxX, maxY] = [Math.min, Math.max].flatMap((pick) => [extreme(pick, 0), extreme(pick, 1)]);
  return { minX, minY, maxX, maxY, id, holds };
}

/**
 * The planar geofencer that people write with rbush: a tree of fences, to find those around a fix, and a tree of
 * objects, to find those inside a new fence or a window. Events come exits first, in no further order.
 */
export class RBushGeofencer<Id = number> {
  private readonly objectTree = new RBush<Tracked<Id>>(16);
  private readonly fenceTree = new RBush<Fence<Id>>(16);
  private readonly objects = new Map<Id, Tracked<Id>>();

  /** Adds fences with new ids. Many at once are packed, which gives rbush its best tree. */
  addFences(shapes: Iterable<[Id, Shape]>): FenceEvent<Id>[] {
    const fences = Array.from(shapes, ([id, shape]) => fenceOf(id, shape));
    this.fenceTree.load(fences);
    const events: FenceEvent<Id>[] = [];
    for (const fence of fences) {
      for (const object of this.objectTree.search(fence)) {
        if (!fence.holds(object.minX, object.minY)) continue;
        object.fences.push(fence.id);
        events.push({ type: 'enter', object: object.id, fence: fence.id });
      }
    }
    return events;
  }

  /** Adds objects with new ids from flat points, packed likewise. */
  addObjects(ids: ArrayLike<Id>, points: ArrayLike<number>): FenceEvent<Id>[] {
    const objects = Array.from(ids, (id, i) => this.track(id, points[2 * i], points[2 * i + 1]));
    this.objectTree.load(objects);
    return objects.flatMap((object) => this.updateFences(object));
  }

  move(id: Id, x: number, y: number): FenceEvent<Id>[] {
    let object = this.objects.get(id);
    if (object) {
      this.objectTree.remove(object);
      object.minX = object.maxX = x;
      object.minY = object.maxY = y;
    } else {
      object = this.track(id, x, y);
    }
    this.objectTree.insert(object);
    return this.updateFences(object);
  }

  private track(id: Id, x: number, y: number): Tracked<Id> {
    const object = { minX: x, minY: y, maxX: x, maxY: y, id, fences: [] };
    this.objects.set(id, object);
    return object;
  }

  private updateFences(object: Tracked<Id>): FenceEvent<Id>[] {
    const before = object.fences;
    const now: Id[] = [];
    for (const fence of this.fenceTree.search(object)) if (fence.holds(object.minX, object.minY)) now.push(fence.id);
    const events: FenceEvent<Id>[] = [];
    for (const fence of before) if (!now.includes(fence)) events.push({ type: 'exit', object: object.id, fence });
    for (const fence of now) if (!before.includes(fence)) events.push({ type: 'enter', object: object.id, fence });
    if (events.length > 0) object.fences = now;
    return events;
  }
}
