import { Access, type AnyId, type Collection, type Conclusion, type Value } from '@quoin/core/composite';
import { copyBox } from '@quoin/core/kit';
import { bytesPerVersion, DELETED, type History, trimNow } from '../structure.js';
import type { Clock } from './clock.js';
import { ReadSet } from './read-set.js';

/** Writes of up to this many pages count as fitting the room that retention has freed inside pages. */
const REUSED_PAGES = 8;

/** A smaller first commit is not worth packing. */
const FEWEST_PACKED = 64;

const stamp = /* @__PURE__ */ new Float64Array(1);

/** A step: takes the time of a commit. */
export function tick(clock: Collection<Clock>): void {
  stamp[0] = clock.contents.tick();
  clock.engine.redo?.addPatch(clock.entry.serial, stamp);
}

/** After `tick`: starts a history's part of the commit. */
export function beginCommit(history: Collection<History>): void {
  history.patch(stamp);
}

export function commitVersion(history: Collection<History>, id: AnyId, value: Value): void {
  history.store(id, value);
  history.engine.redo?.addPut(history.entry.serial, id, value);
}

const textBytes = (text: unknown): number => (typeof text === 'string' ? 2 * text.length : 0);

/** About what a version adds to a history, which has its own copy of a string id. */
export const bytesFor = (id: AnyId, value?: Value): number =>
  bytesPerVersion(typeof value !== 'string') + textBytes(value) + textBytes(id);

/** A step: refuses versions that the store has no room for. A commit itself cannot be refused halfway. */
export function checkRoom(history: Collection<History>, bytes: number): void {
  const { allocator } = history.engine;
  if (allocator.hasRoom(bytes)) return;
  const { expires } = history.contents.timeline;
  if (expires) trimNow(history);
  allocator.checkRoom(bytes, expires && bytes < REUSED_PAGES * history.segment.pageSize);
}

/** Ids, and four numbers for each. */
interface Batch {
  readonly ids: Float64Array | AnyId[];
  readonly boxes: Float64Array;
}

/** What a plain call or a transaction has done in one collection, until it commits. */
export class Draft {
  readonly ids: AnyId[] = [];
  /** The text that each write stored. A box or a delete has none: the collection itself is asked at the commit. */
  readonly texts: (string | undefined)[] = [];
  /** What the puts will add to the history. Deletes are never refused. */
  bytes = 0;
  /** In place of `ids`: all that a plain `load` has put in an index with no history yet. */
  batch: Batch | undefined = undefined;
  readonly history: Collection<History>;
  private readonly present: Collection;
  private gathered: ReadSet | undefined = undefined;

  constructor(present: Collection, history: Collection<History>) {
    this.present = present;
    this.history = history;
  }

  get reads(): ReadSet {
    this.gathered ??= new ReadSet();
    return this.gathered;
  }

  add(id: AnyId, text?: string): void {
    this.ids.push(id);
    this.texts.push(text);
  }

  /** `add` for many boxes, with one allocation. */
  addAll(ids: ArrayLike<AnyId>): void {
    const first = this.ids.length;
    this.ids.length = this.texts.length = first + ids.length;
    for (let i = 0; i < ids.length; i++) this.ids[first + i] = ids[i];
  }

  /** Forgets the writes of a call that has been undone. */
  truncate(length: number, bytes: number): void {
    this.ids.length = length;
    this.texts.length = length;
    this.bytes = bytes;
  }

  /** About what the reads will add to the history. A write counts as a read, so its id is not listed. */
  readBytes(): number {
    const { gathered } = this;
    if (gathered === undefined) return 0;
    if (gathered.ids.size > 0) for (const id of this.ids) gathered.ids.delete(id);
    return textBytes(gathered.toText());
  }

  /** After `tick`: turns the writes into versions, and stores the reads. */
  commit(): void {
    const { ids, history } = this;
    const batch = this.batch ?? (ids.length >= FEWEST_PACKED && history.contents.packable ? this.gather() : undefined);
    if (ids.length === 0 && batch === undefined && this.gathered === undefined) return;
    beginCommit(history);
    if (batch === undefined) this.commitEach();
    else this.pack(batch);
    const text = this.gathered?.toText();
    if (text) history.patch(text);
  }

  private presentValue(id: AnyId): Value | undefined {
    const key = this.present.keyOf(id);
    return key < 0 ? undefined : this.present.contents.get(key);
  }

  private commitEach(): void {
    const { ids, texts, history } = this;
    for (let i = 0; i < ids.length; i++) {
      const id = ids[i];
      const value = texts[i] ?? this.presentValue(id) ?? DELETED;
      commitVersion(history, id, value);
      // A write counts as a read. One that leaves no version, such as an insert and a delete, has to be listed as one.
      if (value === DELETED && !history.contents.superseded) this.reads.ids.add(id);
    }
  }

  /** The boxes that were written, unless any has been deleted again. */
  private gather(): Batch | undefined {
    const { ids } = this;
    const boxes = new Float64Array(4 * ids.length);
    for (let i = 0; i < ids.length; i++) {
      const box = this.presentValue(ids[i]);
      if (box === undefined) return undefined;
      copyBox(2, boxes, 4 * i, box as Float64Array, 0);
    }
    return { ids: this.history.strings === undefined ? new Float64Array(ids as number[]) : ids, boxes };
  }

  /** Commits the first boxes of an index in one go. */
  private pack({ ids, boxes }: Batch): void {
    const { history } = this;
    const { engine, strings } = history;
    engine.changing = true;
    history.contents.pack(strings?.internAll(ids as string[]) ?? (ids as Float64Array), boxes);
    history.changed();
    for (let i = 0; engine.redo && i < ids.length; i++)
      engine.redo.addPut(history.entry.serial, ids[i], boxes.subarray(4 * i, 4 * i + 4));
  }
}

/** The drafts of one transaction, which all get the same time. */
export class Drafts extends Map<Collection, Draft> implements Conclusion {
  private readonly clock: Collection<Clock>;

  constructor(clock: Collection<Clock>) {
    super();
    this.clock = clock;
  }

  prepare(): void {
    this.clock.engine.run(Access.Read, () => {
      const drafts = [...this.values()];
      const reads = drafts.map((draft) => draft.readBytes());
      let bytes = reads.reduce((sum, each) => sum + each, 0);
      if (drafts.some((draft) => draft.bytes > 0)) {
        for (const draft of drafts) {
          bytes += draft.bytes;
          if (draft.bytes > 0) checkRoom(draft.history, bytes);
        }
      } else if (!this.clock.engine.allocator.hasRoom(bytes)) {
        // Deletes are never refused, so their reads take the shortest form that misses nothing.
        for (const [i, draft] of drafts.entries()) if (reads[i] > 0) draft.reads.whole = true;
      }
    });
  }

  conclude(): void {
    // A call that waits for its lock has a draft already, and another thread may drop the collection meanwhile.
    for (const present of this.keys()) if (present.dropped) this.delete(present);
    if (![...this.values()].some(({ ids }) => ids.length > 0)) return;
    this.clock.engine.changing = true;
    tick(this.clock);
    for (const draft of this.values()) draft.commit();
  }
}
