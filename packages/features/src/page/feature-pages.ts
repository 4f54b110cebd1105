import type { Space } from '@quoin/core';
import { type Contents, Directory, Heap, type Settings, WordBuffer } from '@quoin/core/composite';
import {
  corruptPage,
  defineKind,
  type Granules,
  invalid,
  type PageVisitor,
  type Segment,
  type StructureContext,
  sameBox,
  spaceOption,
} from '@quoin/core/kit';
import { type Edges, edgesOption, type Shape, zOrder } from '@quoin/geometry/internal';
import { type ZRStructure, zrKind } from '@quoin/zr-tree/internal';
import type { Batch } from '../record/batch.js';
import { type FeatureRecord, forEachBox, Head, propertiesTextOf, shapeOf } from '../record/layout.js';
import type { Properties } from '../types.js';
import { Cached, FeatureCache } from './cache.js';
import { Form, Piece, Pieces, Root } from './pieces.js';

/** The bounds of a thread's caches. Points have a smaller one: they are many, and quick to read again. */
const enum Kept {
  ShapeSlotBits = 20,
  ShapeBytes = 256 << 20,
  PointSlotBits = 16,
  PointBytes = 12 << 20,
  /** A file store's memory should stay near the size of its cache of pages. */
  FilePointSlotBits = 12,
  /** About what an entry takes with no shape and no properties, and what parsed JSON takes for each character. */
  EntryBytes = 128,
  BytesPerCharacter = 3,
}

/** About what the tree, the table of pieces and the directories take for each box. */
const BYTES_PER_PIECE = 100;
/** The first pages of each of those, and the last of each size of cell in the heap. */
const PARTLY_USED_PAGES = 20;

/** A load of more features than this stores neighbours side by side, so that a query reads few pages. */
const CLUSTERED_FROM = 10_000;

interface Nested {
  readonly segment: Segment;
  readonly directory: Directory;
  readonly heap: Heap;
  readonly tree: ZRStructure;
}

function formOf(record: FeatureRecord): Form {
  const boxes = record[Head.Boxes];
  const at = record[Head.BoxesAt];
  if (boxes !== 1) return boxes === 0 ? Form.Nowhere : Form.OneOfSeveral;
  return record[at] === record[at + 2] && record[at + 1] === record[at + 3] ? Form.Point : Form.Only;
}

/** The positions of records, in the Z-order of a corner of each. */
function byPlace(count: number, recordAt: (index: number) => FeatureRecord): Float64Array {
  const corners = new Float64Array(2 * count);
  for (let i = 0; i < count; i++) {
    const record = recordAt(i);
    // One with no box goes with the one before it.
    for (let axis = 0; axis < 2; axis++) {
      corners[2 * i + axis] =
        record[Head.Boxes] > 0 ? record[record[Head.BoxesAt] + axis] : corners[Math.max(2 * i - 2, 0) + axis];
    }
  }
  return zOrder(corners);
}

function isFlat(properties: Properties | null): boolean {
  for (const name in properties) if (typeof properties[name] === 'object' && properties[name] !== null) return false;
  return true;
}

/**
 * The pages of a `FeatureIndex`: each feature's record in the heap, and a ZR+-tree, in a nested segment, of the boxes
 * that cover the features. The directory leads from a key to the feature's first piece.
 */
export class FeaturePages implements Contents<FeatureRecord> {
  readonly geographic: boolean;
  readonly edges: Edges | undefined;
  private readonly segment: Segment;
  private readonly directory: Directory;
  private readonly heap: Heap;
  private readonly pieces: Pieces;
  private readonly shapes = new FeatureCache(Kept.ShapeSlotBits, Kept.ShapeBytes);
  private readonly points: FeatureCache;
  private readonly fetched = new WordBuffer();
  private readonly box = new Float64Array(4);
  private opened: Nested | undefined = undefined;

  constructor({ segment, places, heap }: StructureContext, { space, edges }: Settings) {
    this.geographic = space === 'geographic';
    this.edges = edges as Edges | undefined;
    this.segment = segment;
    this.directory = places as Directory;
    this.heap = heap;
    this.pieces = new Pieces(segment);
    const inFile = segment.pager.cache !== undefined;
    this.points = new FeatureCache(inFile ? Kept.FilePointSlotBits : Kept.PointSlotBits, Kept.PointBytes);
  }

  get tree(): ZRStructure {
    return this.nested().tree;
  }

  get boxes(): number {
    return this.nested().directory.size;
  }

  create(): void {
    this.shapes.clear();
    this.points.clear();
    this.opened = undefined;
    this.segment.setMetaWord(Root.Tree, this.segment.allocate());
    this.tree.create();
  }

  get(key: number): FeatureRecord | undefined {
    const first = this.directory.get(key);
    return first === 0 ? undefined : this.fetch(this.pieces.word(first, Piece.Record));
  }

  put(key: number, record: FeatureRecord): void {
    const { box, pieces } = this;
    this.segment.restructure();
    this.release(this.directory.get(key));
    let piece = this.store(key, record);
    this.raiseGreatestKey(key);
    forEachBox(record, box, () => {
      this.tree.put(piece, box);
      piece = pieces.word(piece, Piece.Next);
    });
  }

  growth(key: number, record: FeatureRecord): number {
    const first = key < 0 ? 0 : this.directory.get(key);
    const heap = this.heap.growth(first === 0 ? 0 : this.pieces.word(first, Piece.Record), record);
    return heap + BYTES_PER_PIECE * Math.max(1, record[Head.Boxes]);
  }

  remove(key: number): boolean {
    const first = this.directory.get(key);
    if (first === 0) return false;
    this.segment.restructure();
    this.release(first);
    this.directory.delete(key);
    return true;
  }

  /** Lets a private store grow once for a batch. */
  expect(batch: Batch): void {
    let bytes = BYTES_PER_PIECE * batch.count;
    for (let i = 0; i < batch.count; i++) bytes += this.heap.bytesFor(2 + 2 * batch.lengthOf(i));
    this.segment.expect(bytes / this.segment.pageSize + PARTLY_USED_PAGES);
  }

  /** Packs distinct keys into the empty index. */
  load(keys: Float64Array, recordAt: (index: number) => FeatureRecord): void {
    let boxes = new Float64Array(4 * keys.length + 4);
    const pieces: number[] = [];
    let greatest = 0;
    const order = keys.length > CLUSTERED_FROM ? byPlace(keys.length, recordAt) : undefined;
    for (let next = 0; next < keys.length; next++) {
      const i = order === undefined ? next : order[next] | 0;
      const record = recordAt(i);
      const count = record[Head.Boxes];
      const used = 4 * pieces.length;
      if (used + 4 * count > boxes.length) {
        const old = boxes;
        boxes = new Float64Array(2 * (used + 4 * count));
        boxes.set(old);
      }
      for (let j = 0, at = record[Head.BoxesAt]; j < 4 * count; j++) boxes[used + j] = record[at + j];
      // No piece is free, so those of one feature are consecutive.
      for (let j = 0, first = this.store(keys[i], record); j < count; j++) pieces.push(first + j);
      greatest = Math.max(greatest, keys[i]);
    }
    this.raiseGreatestKey(greatest);
    const { tree, directory } = this.nested();
    directory.expected = this.pieces.last;
    try {
      if (pieces.length > 0) tree.load(new Float64Array(pieces), boxes.subarray(0, 4 * pieces.length));
    } finally {
      directory.expected = 0;
    }
  }

  /** The greatest key, or -1. The action must hold the restructuring token. */
  greatestKey(): number {
    const { segment, directory } = this;
    if (directory.size === 0) return -1;
    const at = segment.readMeta();
    let greatest = segment.f64[(at + Root.GreatestKey) >> 1];
    if (directory.get(greatest) !== 0) return greatest;
    greatest = 0;
    directory.forEach((key) => {
      greatest = Math.max(greatest, key);
    });
    const meta = segment.writeMeta();
    segment.f64[(meta + Root.GreatestKey) >> 1] = greatest;
    return greatest;
  }

  /** Names the granules that writing a record touches. */
  granules(record: FeatureRecord, granules: Granules): void {
    const box = new Float64Array(4);
    forEachBox(record, box, () => this.tree.granules(box, true, granules));
  }

  /** The feature that a piece belongs to. It serves until the action ends. */
  featureOf(piece: number): Cached {
    const at = this.pieces.find(piece);
    const { i32, f64 } = this.segment;
    const first = i32[at + Piece.First];
    const form = i32[at + Piece.Form];
    const stamp = f64[(at + Piece.Stamp) >> 1];
    const cache = this.cacheOf(form);
    const known = cache.get(first);
    if (known !== undefined && known.stamp === stamp && known.first === first) return known;
    const entry = new Cached(stamp, f64[(at + Piece.Key) >> 1], first, i32[at + Piece.Record], form);
    cache.add(entry);
    cache.charge(entry, Kept.EntryBytes);
    return entry;
  }

  shapeOf(feature: Cached): Shape {
    return feature.shape ?? this.prepare(feature);
  }

  /** Fills in the properties of a feature. */
  readProperties(feature: Cached): void {
    const text = propertiesTextOf(this.fetch(feature.record));
    const properties = JSON.parse(text);
    feature.properties = isFlat(properties) ? properties : text;
    this.cacheOf(feature.form).charge(feature, Kept.BytesPerCharacter * text.length);
  }

  check(visit: PageVisitor): number {
    const { metaPage } = this.segment;
    const { segment, tree, directory, heap } = this.nested();
    visit(segment.metaPage);
    const boxes = tree.check(visit);
    directory.check(visit);
    heap.check(visit);
    const free = this.pieces.check(visit);
    const greatest = this.segment.f64[(this.segment.readMeta() + Root.GreatestKey) >> 1];
    let [features, inTree, used] = [0, 0, 0];
    this.directory.forEach((key, first) => {
      const count = this.checkFeature(key, first);
      if (key > greatest) throw corruptPage(metaPage, `has key ${key}, above its greatest key ${greatest}`);
      features++;
      inTree += count;
      used += Math.max(count, 1);
    });
    if (inTree !== boxes || boxes !== directory.size) {
      throw corruptPage(metaPage, `has ${boxes} boxes in its tree, but its features have ${inTree}`);
    }
    if (free < 0 || used + free !== this.pieces.last) throw corruptPage(metaPage, 'has lost some of its free pieces');
    return features;
  }

  /** Returns how many boxes it has. */
  private checkFeature(key: number, first: number): number {
    const { segment, pieces, box } = this;
    const fault = (problem: string): Error => corruptPage(segment.metaPage, `has a feature, key ${key}, ${problem}`);
    if (first < 0 || first > pieces.last) throw fault('with no piece');
    const reference = pieces.word(first, Piece.Record);
    this.heap.checkValue(reference);
    const record = this.fetch(reference);
    const length = record[Head.BoxesAt] + 4 * record[Head.Boxes] + Math.ceil(record[Head.TextBytes] / 8);
    if (length !== record.length) throw fault('whose record is malformed');
    let piece = first;
    const checkPiece = (): void => {
      const at = piece > 0 && piece <= pieces.last ? pieces.find(piece) : -1;
      const { i32, f64 } = segment;
      const own = at >= 0 && f64[(at + Piece.Key) >> 1] === key && i32[at + Piece.First] === first;
      if (!own || i32[at + Piece.Record] !== reference || i32[at + Piece.Form] !== formOf(record)) {
        throw fault(`whose piece ${piece} is not its own`);
      }
      piece = i32[at + Piece.Next];
    };
    if (record[Head.Boxes] === 0) checkPiece();
    forEachBox(record, box, (index) => {
      const stored = this.tree.get(piece);
      if (stored === undefined || !sameBox(2, stored, 0, box, 0)) throw fault(`whose box ${index} is not in the tree`);
      checkPiece();
    });
    if (piece !== 0) throw fault('with more pieces than boxes');
    return record[Head.Boxes];
  }

  private cacheOf(form: Form): FeatureCache {
    return form === Form.Point ? this.points : this.shapes;
  }

  private prepare(feature: Cached): Shape {
    const shape = shapeOf(this.fetch(feature.record), this.geographic, this.edges);
    if (!feature.evicted) feature.shape = shape;
    this.cacheOf(feature.form).charge(feature, shape.bytes);
    return shape;
  }

  /** In a buffer of its own, which looking up a string id does not overwrite. */
  private fetch(reference: number): FeatureRecord {
    this.heap.fetch(reference, this.fetched);
    return this.fetched.valueAt(0) as FeatureRecord;
  }

  /** Stores all of a feature but its boxes, and returns its first piece. */
  private store(key: number, record: FeatureRecord): number {
    const first = this.pieces.add(record[Head.Boxes], formOf(record), key, this.heap.putValue(0, record));
    this.directory.set(key, first);
    return first;
  }

  private release(first: number): void {
    if (first === 0) return;
    const { pieces } = this;
    this.heap.remove(pieces.word(first, Piece.Record));
    this.shapes.forget(first);
    this.points.forget(first);
    for (let piece = first; piece !== 0; ) {
      const next = pieces.word(piece, Piece.Next);
      this.tree.remove(piece);
      pieces.free(piece);
      piece = next;
    }
  }

  private raiseGreatestKey(key: number): void {
    const at = (this.segment.writeMeta() + Root.GreatestKey) >> 1;
    if (key > this.segment.f64[at]) this.segment.f64[at] = key;
  }

  /** Clearing the index, in any thread, gives the tree a new meta page. */
  private nested(): Nested {
    const metaPage = this.segment.metaWord(Root.Tree);
    if (this.opened?.segment.metaPage === metaPage) return this.opened;
    const segment = this.segment.nested(metaPage);
    const [directory, heap] = [new Directory(segment), new Heap(segment)];
    const space: Space = this.geographic ? 'geographic' : 'planar';
    const tree = zrKind.open({ segment, places: directory, heap }, zrKind.settings({ space }, segment.pageSize));
    this.opened = { segment, directory, heap, tree };
    return this.opened;
  }
}

export const featureKind = /* @__PURE__ */ defineKind({
  type: 'FeatureIndex',
  options: ['space', 'edges'],
  rebuildable: true,
  settings(given, pageSize): Settings {
    const space = spaceOption(given.space === undefined ? 'geographic' : given.space, 2);
    const edges = edgesOption(given.edges);
    zrKind.settings({ space }, pageSize);
    if (edges === undefined) return { space };
    if (space === 'planar') throw invalid('Option edges is about the antimeridian, so it needs a geographic index.');
    return { space, edges };
  },
  open: (context, settings) => new FeaturePages(context, settings),
});
