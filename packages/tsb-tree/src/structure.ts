import type { Collection, Contents, Directory, Kind, KindExtensions, Value } from '@quoin/core/composite';
import { boxAt, defineKind, type PageVisitor, type StructureContext } from '@quoin/core/kit';
import { checkHistory } from './inspect/check-history.js';
import { Row } from './page/layout.js';
import { Item } from './page/queue.js';
import { type HistorySettings, Timeline } from './page/timeline.js';
import { Tree } from './page/tree.js';
import { type Change, changesSince } from './query/changes.js';
import { findRow } from './query/find.js';
import { visitVersions } from './query/versions.js';
import { bulkLoad } from './update/bulk-load.js';
import { putBox, putById } from './update/put.js';
import { Ended, endedPayload } from './update/write.js';

/** The value that stands for a delete. No JSON is empty. */
export const DELETED = '';

/** Just over two thirds, so that a time split alone frees a third of a leaf. */
const THRESHOLD = 0.67;

/** About what a version takes, with its copies and the spare room around them, beside the text of its value. */
export const bytesPerVersion = (boxes: boolean): number => (boxes ? 256 : 96);

/** What the smallest history takes. */
const FIXED_PAGES = 8;

/**
 * The committed versions of one collection. A commit is a patch with its time, then a put for each id that it wrote,
 * then a patch of text if it read anything. The tree of ids leads to a value in the heap, or to a box's code in the tree
 * of boxes. With string ids, a key's place is the number of its versions, so that retention knows when to release it.
 */
export class History implements Contents {
  readonly timeline: Timeline;
  readonly byId: Tree;
  readonly byBox: Tree | undefined;
  /** The one that has every version comes first. */
  readonly trees: readonly Tree[];
  /** Whether the last put ended a version of an earlier commit. */
  superseded = false;
  private readonly context: StructureContext;

  constructor(context: StructureContext, settings: HistorySettings) {
    this.context = context;
    this.timeline = new Timeline(context.segment, settings);
    this.byId = new Tree(this.timeline, false);
    this.byBox = settings.boxes ? new Tree(this.timeline, true) : undefined;
    this.trees = this.byBox === undefined ? [this.byId] : [this.byBox, this.byId];
  }

  /** The earliest time that may be asked about. */
  get earliest(): number {
    const { timeline } = this;
    return timeline.expires ? Math.max(timeline.horizon, Date.now() - timeline.settings.retain) : -Infinity;
  }

  create(): void {
    this.timeline.horizon = -Infinity;
  }

  /** Nothing is undone in a history, so the core has no use for its values. */
  get(): undefined {
    return undefined;
  }

  remove(): boolean {
    return false;
  }

  patch(value: Value): void {
    const { timeline } = this;
    if (typeof value === 'string') {
      timeline.queue.push(timeline.now, Item.Reads, this.context.heap.putValue(0, value));
      return;
    }
    timeline.now = value[0];
    if (timeline.expires) this.trim(value[0]);
  }

  put(key: number, value: Value): void {
    const { byId, byBox } = this;
    const present = value.length > 0;
    const ended = byBox
      ? putBox(byId, byBox, key, present ? (value as Float64Array) : undefined)
      : this.putText(key, value);
    if (this.context.strings !== undefined) {
      this.countVersions(key, +present - +(ended === Ended.Erased));
      if (ended === Ended.Kept) this.timeline.retire(Item.Key, key);
    }
    this.superseded = ended === Ended.Kept;
  }

  /** Whether `pack` can be used: it is a history of boxes, and has never been written. */
  get packable(): boolean {
    return this.byBox !== undefined && this.byId.root === 0;
  }

  /** Does what a put of each box would, much faster. */
  pack(keys: Float64Array, boxes: Float64Array): void {
    const { places, strings } = this.context;
    bulkLoad(this.byId, this.byBox as Tree, keys, boxes);
    if (strings !== undefined) for (const key of keys) places.set(key, 1);
  }

  /** Frees what retention no longer covers at a time, between two commits. */
  trim(time: number): void {
    this.timeline.queue.shiftUpTo(time - this.timeline.settings.retain, this.free);
  }

  /** The same up to a horizon, which it moves there even if nothing is freed. */
  forget(horizon: number): void {
    this.timeline.queue.shiftUpTo(horizon, this.free);
    this.timeline.horizon = horizon;
  }

  /** The payload of a key's version at a time. */
  payloadAt(key: number, time: number): number | undefined {
    const row = key < 0 ? -1 : findRow(this.byId, key, key, time);
    return row < 0 ? undefined : this.context.segment.f64[row + Row.Payload];
  }

  /** A copy of the value that a key had at a time. */
  valueAt(key: number, time: number): Value | undefined {
    return this.valueAfter({ key, time, payload: this.payloadAt(key, time) }, time);
  }

  /** A copy of the value that a change gave. It was still alive at `since`, or came later. */
  valueAfter({ key, time, payload }: Change, since: number): Value | undefined {
    const { byBox, context } = this;
    if (payload === undefined) return undefined;
    if (byBox === undefined) return context.heap.getValue(payload);
    return boxAt(2, context.segment.f64, findRow(byBox, payload, key, Math.max(time, since)) + Row.Box);
  }

  /** What the transactions after a time read, oldest first. */
  readsSince(since: number): { time: number; text: string }[] {
    const reads: { time: number; text: string }[] = [];
    this.timeline.queue.forEach((item, reference, time) => {
      if (item === Item.Reads && time > since)
        reads.push({ time, text: this.context.heap.getValue(reference) as string });
    });
    return reads;
  }

  check(visit: PageVisitor): number {
    checkHistory(this.trees, this.context, visit);
    return (this.context.places as Directory).size;
  }

  private putText(key: number, text: Value): Ended {
    const { heap } = this.context;
    const ended = putById(this.byId, key, text === DELETED ? -1 : heap.putValue(0, text));
    if (ended === Ended.Erased) heap.remove(endedPayload[0] | 0);
    else if (ended === Ended.Kept) this.timeline.retire(Item.Value, endedPayload[0]);
    return ended;
  }

  private countVersions(key: number, change: number): void {
    const { places, strings } = this.context;
    const before = places.get(key);
    if (before + change > 0) {
      places.set(key, before + change);
      return;
    }
    if (before > 0) places.delete(key);
    strings?.remove(strings.idOf(key), key);
  }

  private readonly free = (item: Item, reference: number, time: number): void => {
    this.timeline.horizon = time;
    if (item === Item.Page) this.context.segment.free(reference);
    else if (item === Item.Key) this.countVersions(reference, -1);
    else this.context.heap.remove(reference);
  };
}

/** A step: fills an empty history by repeating the commits that another still holds. */
export function copyHistory(source: Collection<History>, target: Collection<History>): void {
  const { contents } = source;
  const { horizon } = contents.timeline;
  const commits = [...changesSince(contents.trees[0], horizon, true), ...contents.readsSince(horizon)];
  for (const part of commits.sort((a, b) => a.time - b.time)) {
    target.contents.timeline.now = part.time;
    if ('text' in part) target.patch(part.text);
    else target.store(source.idOf(part.key), contents.valueAfter(part, horizon) ?? DELETED);
  }
  target.contents.forget(horizon);
}

/** It first frees what has expired since the last commit. A history that keeps everything has nothing to give back. */
function pagesNeeded(history: Collection<History>): number {
  const { contents, segment } = history;
  const { timeline, trees, byBox } = contents;
  if (!timeline.expires) return Infinity;
  trimNow(history);
  const kept: Change[] = [];
  visitVersions(trees[0], timeline.horizon, (key, time, _end, payload) => kept.push({ key, time, payload }));
  let bytes = kept.length * bytesPerVersion(byBox !== undefined);
  if (byBox === undefined) for (const version of kept) bytes += (contents.valueAfter(version, 0) as string).length;
  return FIXED_PAGES + bytes / segment.pageSize;
}

/** A step outside a commit: frees what has expired. No answer that is still given changes, so nothing is logged. */
export function trimNow(history: Collection<History>): void {
  history.segment.restructure();
  history.engine.changing = true;
  history.contents.trim(Date.now());
  history.changed();
}

export const historyKind: Kind<History, HistorySettings> & KindExtensions = /* @__PURE__ */ defineKind({
  type: 'VersionHistory',
  options: ['boxes', 'retain', 'threshold', 'timeFirst'],
  rebuildable: true,
  rebuilding: { pagesNeeded, copy: copyHistory },
  settings: ({ boxes, retain, threshold = THRESHOLD, timeFirst = false }) =>
    ({ boxes, retain, threshold, timeFirst }) as HistorySettings,
  open: (context, settings) => new History(context, settings),
});
