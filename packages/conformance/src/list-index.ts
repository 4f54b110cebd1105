import {
  defineKind,
  type Geometry,
  type Granules,
  Hits,
  meets,
  type Neighbours,
  PagedIndex,
  type Probe,
  planarPieces,
  Records,
  restoreIndex,
  type Shape,
  type Structure,
  type StructureContext,
  spaceOption,
} from '@quoin/core/kit';

/** 2-D boxes in heap records, searched one by one. */
class List extends Records<Float64Array> implements Structure {
  readonly geometry: Geometry;
  readonly width = 4;

  constructor(context: StructureContext, geographic: boolean) {
    super(context);
    this.geometry = { dimensions: 2, boxes: true, geographic };
  }

  override get(key: number): Float64Array | undefined {
    return super.get(key)?.slice();
  }

  load(keys: Float64Array, values: Float64Array): void {
    for (const [i, key] of keys.entries()) this.put(key, values.subarray(4 * i, 4 * i + 4));
  }

  search(window: Float64Array, hits: Hits): void {
    this.each((key, boxes) => {
      if (boxes.some((box) => meets(2, box, 0, window, 0))) hits.push(key);
    });
  }

  count(window: Float64Array): number {
    const hits = new Hits();
    this.search(window, hits);
    return hits.count;
  }

  within(probe: Probe, hits: Hits): void {
    this.each((key, boxes) => probe.accepts(rank(probe, boxes)) && hits.push(key));
  }

  nearest(best: Neighbours): void {
    this.each((key, boxes) => best.offer(key, rank(best, boxes)));
  }

  granules(box: Float64Array, _writing: boolean, granules: Granules): void {
    granules.add(box);
  }

  shape(): Shape {
    return { height: 1, fill: 1 };
  }

  regions(): [] {
    return [];
  }

  private each(visit: (key: number, boxes: Float64Array[]) => void): void {
    this.directory.forEach((key) => {
      const box = this.get(key) as Float64Array;
      visit(key, box[0] > box[2] ? planarPieces(box) : [box]);
    });
  }
}

const rank = (probe: Probe, boxes: Float64Array[]): number =>
  Math.min(...boxes.map((box) => probe.box(box[0], box[1], box[2], box[3])));

const listKind = defineKind({
  type: 'ListIndex',
  rebuildable: true,
  options: ['space'],
  settings: (given) => ({ space: spaceOption(given.space, 2) }),
  open: (context, settings) => new List(context, settings.space === 'geographic'),
});

/** The least that an index can be. It tests the core without any tree, and "Adding an index" explains it. */
export class ListIndex extends PagedIndex<number | string, List> {
  constructor(options?: object) {
    super(listKind, options);
  }

  static from(buffer: Uint8Array): ListIndex {
    return restoreIndex(ListIndex, listKind, buffer);
  }
}
