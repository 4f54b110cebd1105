import { type AnyId, compareIds, findInWindow, Mode } from '@quoin/core/composite';
import { Hits } from '@quoin/core/kit';
import type { Shape } from '@quoin/geometry/internal';
import { Field, Form } from '../../shapes/fence.js';
import { FenceGeometry } from '../../shapes/fence-geometry.js';
import type { FenceDefinition } from '../../shapes/read.js';
import { prepareRings } from '../../shapes/rings.js';
import type { Condition } from '../../shapes/where.js';
import { freshKey, NumberList, readList, writeList } from '../lists.js';
import type { Parts } from '../parts.js';
import { FenceFinder } from './fence-finder.js';

/** How much a thread keeps of prepared polygons, which take about 25 bytes a vertex. */
const CACHED_BYTES = 400_000_000;

/** What a move needs to know of all the fences together. */
export interface Census {
  count: number;
  /** Whether any reports hops over it, and whether any follows an object. */
  crossed: boolean;
  following: boolean;
  /** Whether any has `timers`, and whether any has an `exitDelay`. */
  timed: boolean;
  delayed: boolean;
}

/** The stored fences: their ids, shapes and reaches. Every method is a step of an action. */
export class Fences {
  readonly geometry: FenceGeometry;
  readonly finder: FenceFinder;
  private readonly parts: Parts;
  private readonly record = new NumberList();
  private readonly followed = new NumberList();
  /** A stamp is drawn for one polygon and never reused, so an entry that has the right one cannot be stale. */
  private readonly prepared = new Map<number, { stamp: number; polygon: Shape }>();
  private preparedBytes = 0;
  private readonly conditions = new Map<number, { stamp: number; condition: Condition }>();
  /** By handle: the string ids that this thread has decoded, for one version of the names. */
  private decoded: string[] = [];
  private decodedVersion: number | undefined = undefined;
  private readonly counted: Census = { count: 0, crossed: false, following: false, timed: false, delayed: false };
  private countedVersion: number | undefined = undefined;

  constructor(parts: Parts) {
    this.parts = parts;
    this.finder = new FenceFinder(parts);
    this.geometry = new FenceGeometry(parts.objects.contents.geometry.geographic, (handle, fence) =>
      this.polygon(handle, fence),
    );
  }

  /** It takes no lock. Every change of a fence rewrites its numbers, so their version stands for all of this. */
  census(): Readonly<Census> {
    const version = this.parts.fences.watch();
    if (version !== this.countedVersion) this.recount(version);
    return this.counted;
  }

  /** Locks a fence, present or not, and returns its handle. */
  find(id: AnyId, mode: Mode.S | Mode.X): number | undefined {
    const { naming, fences } = this.parts;
    naming?.handles.lockId(id, mode);
    const handle = naming === undefined ? (id as number) : (naming.handles.get(id)?.[0] as number | undefined);
    if (handle === undefined) return undefined;
    fences.lockId(handle, mode);
    return fences.has(handle) ? handle : undefined;
  }

  /** Gives a handle to an id that has none. */
  name(id: AnyId): number {
    const { naming } = this.parts;
    if (naming === undefined) return id as number;
    const handle = freshKey(naming.names);
    naming.names.put(handle, id as string);
    naming.handles.put(id, Float64Array.of(handle));
    return handle;
  }

  idOf(handle: number): AnyId {
    const { naming } = this.parts;
    if (naming === undefined) return handle;
    const version = naming.names.watch();
    if (version !== this.decodedVersion) {
      this.decoded = [];
      this.decodedVersion = version;
    }
    this.decoded[handle] ??= naming.names.contents.get(handle) as string;
    return this.decoded[handle];
  }

  ids(): AnyId[] {
    return (this.parts.naming?.handles ?? this.parts.fences).ids();
  }

  /** The numbers of `Field`, until the next call. It takes no lock. */
  read(handle: number): Float64Array {
    return this.parts.fences.contents.numbersOf(handle, this.record);
  }

  /** The `where` of a fence that has one. */
  conditionOf(handle: number, fence: Float64Array): Condition {
    const stamp = fence[Field.Condition];
    const known = this.conditions.get(handle);
    if (known?.stamp === stamp) return known.condition;
    const condition = JSON.parse(this.parts.conditions.contents.get(handle) as string);
    // Entries of fences that other threads have removed must not pile up.
    if (this.conditions.size > 2 * this.parts.conditions.directory.size) this.conditions.clear();
    this.conditions.set(handle, { stamp, condition });
    return condition;
  }

  /** The ids of the fences that hold a point, in order. */
  holding(point: Float64Array): AnyId[] {
    const hits = new Hits();
    findInWindow(this.parts.reaches, Float64Array.of(point[0], point[1], point[0], point[1]), 'intersects', hits);
    const near = Array.from(hits.keys.subarray(0, hits.count));
    const holding = near.filter((handle) => this.geometry.holds(handle, this.read(handle), point));
    return holding.map((handle) => this.idOf(handle)).sort(compareIds);
  }

  definitionOf(handle: number): FenceDefinition {
    const fence = this.read(handle).slice(0, Field.Count);
    const condition = fence[Field.Condition] === 0 ? undefined : structuredClone(this.conditionOf(handle, fence));
    const detail = this.parts.details.contents.get(handle);
    if (typeof detail === 'string') return { fence, condition, leader: JSON.parse(detail) };
    return { fence, condition, rings: detail?.slice() };
  }

  /** A copy of the stored reach. A gate has none, nor has a fence that follows an absent object. */
  reachOf(handle: number): Float64Array | undefined {
    return this.parts.reaches.contents.get(handle)?.slice();
  }

  /** A gate that is set again where it was keeps its stamp, by which the objects that stand on it know their side. */
  keepGate(handle: number, { fence, rings }: FenceDefinition): void {
    if (fence[Field.Form] !== Form.Gate || !this.parts.fences.has(handle)) return;
    const old = this.definitionOf(handle);
    const same = old.fence[Field.Form] === Form.Gate && old.rings?.every((value, i) => value === rings?.[i]);
    if (same) fence[Field.Stamp] = old.fence[Field.Stamp];
  }

  /** Stores what goes with a fence's numbers: its rings or whom it follows, and its `where`. `{}` removes them. */
  setDetails(handle: number, { rings, leader, condition }: Partial<FenceDefinition>): void {
    const { details, conditions } = this.parts;
    if (condition !== undefined) conditions.put(handle, JSON.stringify(condition));
    else if (conditions.directory.get(handle) !== 0) conditions.remove(handle);
    const old = details.get(handle);
    if (typeof old === 'string') this.follow(JSON.parse(old), handle, false);
    if (leader !== undefined) this.follow(leader, handle, true);
    const detail = leader === undefined ? rings : JSON.stringify(leader);
    if (detail !== undefined) details.put(handle, detail);
    else if (old !== undefined) details.remove(handle);
    this.forget(handle);
  }

  /**
   * Stores a fence's numbers, and returns its reach. The reach is written even if it stays the same: its lock is what
   * lets a move read the fence without locking it.
   */
  place(handle: number, fence: Float64Array, rings?: Float64Array): Float64Array | undefined {
    const absent = fence[Field.Form] === Form.Following && Number.isNaN(fence[Field.X]);
    const box = absent ? undefined : this.geometry.reachOf(fence, rings);
    const reach = fence[Field.Form] === Form.Gate ? undefined : box;
    const short = fence[Field.ExitDelay] === 0 && fence[Field.Timers] === 0 && fence[Field.Condition] === 0;
    this.finder.change([this.reachOf(handle), reach], () => {
      this.parts.fences.put(handle, short ? fence.subarray(0, Field.ExitDelay) : fence);
      this.setBoxes(handle, reach, fence[Field.Cross] === 1 ? box : undefined);
    });
    return reach;
  }

  remove(id: AnyId, handle: number): void {
    const { fences, naming } = this.parts;
    this.setDetails(handle, {});
    this.finder.change([this.reachOf(handle)], () => {
      this.setBoxes(handle, undefined, undefined);
      fences.remove(handle);
    });
    naming?.handles.remove(id);
    naming?.names.remove(handle);
  }

  private recount(version: number): void {
    const { fences, crossings, followers } = this.parts;
    this.counted.count = fences.directory.size;
    this.counted.crossed = crossings.directory.size > 0;
    this.counted.following = followers.directory.size > 0;
    this.counted.timed = fences.contents.anyHas(Field.Timers);
    this.counted.delayed = fences.contents.anyHas(Field.ExitDelay);
    this.countedVersion = version;
  }

  private setBoxes(handle: number, reach: Float64Array | undefined, crossing: Float64Array | undefined): void {
    const { reaches, crossings } = this.parts;
    if (reach !== undefined) reaches.put(handle, reach);
    else reaches.remove(handle);
    if (crossing !== undefined) crossings.put(handle, crossing);
    else if (crossings.directory.get(handle) !== 0) crossings.remove(handle);
  }

  private follow(leader: AnyId, handle: number, following: boolean): void {
    const { objects, followers } = this.parts;
    // A move holds its object's lock, and so reads the followers with no lock of their own.
    objects.lockId(leader, Mode.S);
    followers.lockId(leader, Mode.X);
    const list = readList(followers, leader, this.followed);
    if (following) list.splice(list.seek(handle, 1), 0, handle);
    else list.splice(list.seek(handle, 1), 1);
    writeList(followers, leader, list);
  }

  private polygon(handle: number, fence: Float64Array): Shape {
    const stamp = fence[Field.Stamp];
    const known = this.prepared.get(handle);
    if (known?.stamp === stamp) return known.polygon;
    this.forget(handle);
    const { details, reaches } = this.parts;
    const polygon = prepareRings(
      fence,
      details.contents.get(handle) as Float64Array,
      reaches.contents.geometry.geographic,
    );
    this.preparedBytes += polygon.bytes;
    if (this.preparedBytes > CACHED_BYTES) {
      for (const oldest of this.prepared.keys()) {
        this.forget(oldest);
        if (this.preparedBytes <= CACHED_BYTES / 2) break;
      }
    }
    this.prepared.set(handle, { stamp, polygon });
    return polygon;
  }

  private forget(handle: number): void {
    const known = this.prepared.get(handle);
    if (known !== undefined) this.preparedBytes -= known.polygon.bytes;
    this.prepared.delete(handle);
  }
}
