import {
  Access,
  Collection,
  type Contents,
  collectionOrSettings,
  Engine,
  type Entry,
  type Kind,
  type KindExtensions,
  Mode,
  openCollection,
  pagesOf,
  privateCollection,
  readImage,
  type Settings,
  writeImage,
} from '@quoin/core/composite';
import { invalid, type Structure } from '@quoin/core/kit';
import { copyHistory, type History, historyKind } from '../structure.js';
import { type Clock, clockKind } from './clock.js';
import { indexKind, PresentBoxes, type VersionedKind } from './kinds.js';
import { Versioned } from './versioned.js';

/** The clock is a part of a collection that never exists, so it is neither listed nor dropped. */
const NO_COLLECTION = 2 ** 31 - 1;

/** The serials of a private store, which are also the meta pages. */
const enum Private {
  Clock = 1,
  History,
  Present,
}

const historyOptions = ({ type, settings }: Pick<Entry, 'type' | 'settings'>): Record<string, unknown> => ({
  ids: settings.ids,
  boxes: type === indexKind.type,
  retain: settings.retain,
});

function link(present: Versioned, history: Collection<History>, clock: Collection<Clock>): Versioned {
  present.history = history;
  present.clock = clock;
  if (present.contents instanceof PresentBoxes) {
    present.contents.onWindow = (window) => present.reads?.addWindow(window);
    present.contents.onLoad = (keys, boxes) => present.noteLoad(keys, boxes);
  }
  return present;
}

function privatePart<C extends Contents>(
  engine: Engine,
  serial: Private,
  kind: Kind<C> & KindExtensions,
  settings: Settings,
): Collection<C> {
  const entry = { serial, name: kind.type, type: kind.type, settings, metaPage: serial, parent: 0 };
  const part = new (kind.Collection ?? Collection)(engine, entry, kind) as Collection<C>;
  part.makeReady();
  return part;
}

/** The history and the present of a private store, whose meta pages have been allocated. */
function privateParts(clock: Collection<Clock>, kind: VersionedKind, settings: Settings): Versioned {
  const { engine } = clock;
  const given = historyOptions({ type: kind.type, settings });
  const history = privatePart(engine, Private.History, historyKind, {
    ...historyKind.settings(given, 0),
    ids: settings.ids,
  });
  return link(privatePart(engine, Private.Present, kind, settings) as Versioned, history, clock);
}

function createPrivate(kind: VersionedKind, settings: Settings, pageSize?: number): Versioned {
  const clock = privateCollection(clockKind, {}, pageSize);
  for (let serial = Private.History; serial <= Private.Present; serial++) clock.engine.allocator.allocate(0);
  return privateParts(clock, kind, settings);
}

/** Opens or creates what a constructor's options describe, with its history and its store's clock. */
export function openVersioned(kind: VersionedKind, options: unknown): Versioned {
  if (options instanceof Versioned) return options;
  const source = collectionOrSettings(kind, options, 0, true);
  if (!(source instanceof Collection)) return createPrivate(kind, source);
  const present = source as Versioned;
  if (present.history !== undefined) return present;
  const { store } = options as { store: unknown };
  const history = openCollection(historyKind, { store, ...historyOptions(present.entry) }, present.entry.serial);
  return link(present, history, openCollection(clockKind, { store }, NO_COLLECTION));
}

/** A step: the bytes of `toBuffer`. They are the pages of a private copy, so the meta pages are where `from` expects them. */
export function imageOfIndex(index: Versioned): Uint8Array {
  const { entry, segment, contents } = index;
  index.lock(Mode.S);
  const copy = createPrivate(indexKind, entry.settings, segment.pageSize);
  const ids = index.ids();
  const values = new Float64Array(4 * ids.length);
  for (const [i, id] of ids.entries()) values.set(contents.get(index.keyOf(id)) as Float64Array, 4 * i);
  copy.run(Access.Upkeep, () => {
    const { contents: boxes } = copy as Collection as Collection<Structure>;
    const keys = index.strings === undefined ? Float64Array.from(ids as number[]) : ids;
    if (ids.length > 0) copy.fill(keys, (own) => boxes.load(own, values));
    copyHistory(index.history, copy.history);
    copy.clock.patch(Float64Array.of(index.clock.contents.lastCommit, index.clock.contents.passed));
  });
  const pages = [copy.clock, copy.history, copy].flatMap(pagesOf).sort((a, b) => a - b);
  return writeImage(copy.engine.allocator, copy.entry, pages);
}

export function restoreIndex(buffer: unknown): Versioned {
  const { allocator, entry } = readImage(buffer);
  if (entry.type !== indexKind.type) throw invalid(`The buffer holds a ${entry.type}, not a ${indexKind.type}.`);
  return privateParts(privatePart(new Engine(allocator), Private.Clock, clockKind, {}), indexKind, entry.settings);
}
