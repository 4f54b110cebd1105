import type { Store } from '@quoin/core';
import { type Collection, type Kind, openCollection, type Settings, writeGranules } from '@quoin/core/composite';
import { choiceOption, defineKind, integerOption, type Structure } from '@quoin/core/kit';
import { zrKind } from '@quoin/zr-tree/internal';
import type { FixIndex } from '../fixes/fix-index.js';
import { dimeKind, inPlaceKind } from '../fixes/kinds.js';
import type { Fixes } from '../fixes/time.js';
import { type Tracks, tracksKind } from '../history/pages/tracks.js';
import { EventRing, MAX_KEPT_EVENTS } from './events/event-ring.js';
import { type FenceRecords, fenceRecordsKind } from './fence-records.js';
import { type Lists, listsKind } from './lists.js';
import { type Memberships, membershipsKind } from './memberships.js';
import type { Rules } from './rules.js';

const DEFAULT_KEPT_EVENTS = 1_000_000;

/** A curve needs bounds, which only the globe has of itself. */
const allowsCurve = ({ space, bounds }: Record<string, unknown>): boolean =>
  bounds !== undefined || space === 'geographic';

/** The kind and the options of the index of objects. */
function objectIndex({
  index,
  space,
  bounds,
  ttl,
}: Record<string, unknown>): [Kind<FixIndex>, Record<string, unknown>] {
  if (index === 'sfc') return [inPlaceKind, { space, bounds, ttl }];
  return [dimeKind, { space, bounds, ttl, component: allowsCurve({ space, bounds }) ? 'sfc' : 'hb' }];
}

/** A tracker is listed as its event log. Everything else is a part of that. */
export const trackerKind = /* @__PURE__ */ defineKind({
  type: 'Tracker',
  options: ['space', 'bounds', 'keepEvents', 'index'],
  settings(given, pageSize): Settings {
    const index = choiceOption('index', given.index, allowsCurve(given) ? ['sfc', 'dime'] : ['dime', 'sfc']);
    const [kind, options] = objectIndex({ ...given, index });
    const { space, bounds, ttl } = kind.settings(options, pageSize);
    const keepEvents =
      given.keepEvents === Infinity
        ? Infinity
        : integerOption('keepEvents', given.keepEvents, 0, MAX_KEPT_EVENTS, DEFAULT_KEPT_EVENTS);
    return { space, ...(bounds !== undefined && { bounds }), ttl, keepEvents, index };
  },
  open: (context, settings) => new EventRing(context, settings.keepEvents as number),
});

/**
 * Opens or creates a tracker's event log. A new one gets the `rules`. Those of an old one may have been changed since, so
 * the catalogue cannot compare them.
 */
export function openLog(options: Record<string, unknown>, rules: Partial<Rules>): Collection<EventRing> {
  const settings = (given: Record<string, unknown>, pageSize: number): Settings => ({
    ...trackerKind.settings({ ...given, ttl: rules.ttl }, pageSize),
    ...rules,
  });
  return openCollection({ ...trackerKind, settings }, options);
}

/**
 * The collections of a tracker. Stored values name a fence by its handle, a number: its id, or one drawn for a string
 * id. The core's own keys for strings would not do, as undo and recovery may hand out different ones.
 */
export interface Parts {
  readonly objects: Fixes;
  /** By object: pairs of a fence's handle and a standing, in order of handle. */
  readonly memberships: Collection<Memberships>;
  /** By object: the handles of the fences that follow it, in order. */
  readonly followers: Collection<Lists>;
  /** By handle: the numbers of `Field`. */
  readonly fences: Collection<FenceRecords>;
  /** By handle: the vertices of a polygon, a route or a gate, or as JSON the id that a fence follows. */
  readonly details: Collection<Lists>;
  /** By handle: a box around the fence and its margin. `crossings` has the same for fences that report hops. */
  readonly reaches: Collection<Structure>;
  readonly crossings: Collection<Structure>;
  /** With string ids: from a fence's id to its handle, and back. */
  readonly naming: { readonly handles: Collection<Lists>; readonly names: Collection<Lists> } | undefined;
  /** By handle: a fence's `where`, as JSON. */
  readonly conditions: Collection<Lists>;
  /** By object: pairs of a fence's handle and the time since which the object, still a member, has been outside it. */
  readonly departures: Collection<Lists>;
  /** By object: a box whose x spans the handles of its departures. */
  readonly leavers: Collection<Structure>;
  /** The pieces of long lists of memberships and of departures. */
  readonly chunks: Collection<Lists>;
  /** By object: a box whose x is a time before which none of its timers falls due. */
  readonly alarms: Collection<Structure>;
  /** By object: the gates that it stands exactly on. */
  readonly touches: Collection<Lists>;
  /** By object: its last fix that was too fast, and how many of those in a row agree. */
  readonly doubts: Collection<Lists>;
  /** By object: its fields as JSON, and the numbers among them. */
  readonly fieldLayouts: Collection<Lists>;
  readonly fieldNumbers: Collection<Lists>;
  /** The rules, once `configure` has changed them. */
  readonly rules: Collection<Lists>;
  /** By object: its past fixes, if they are kept. */
  readonly history: Collection<Tracks>;
  /** The counts of ignored fixes. */
  readonly tallies: Collection<Lists>;
  /** By sender: its last batch's number and digest, and the events that it caused. */
  readonly sources: Collection<Lists>;
}

/** Makes writes lock their old and new boxes, as a public index class would. */
function lockByRegion(index: Collection<Structure>): Collection<Structure> {
  index.granulesOf ??= (value, granules) => writeGranules(index.contents, value, granules);
  return index;
}

/** Opens the parts, and creates those that are missing. */
export function openParts(store: Store, { entry }: Collection<EventRing>): Parts {
  const { ids, space, ttl } = entry.settings;
  const lists = (name: string, keyedBy: unknown): Collection<Lists> =>
    openCollection(listsKind, { store, name, ids: keyedBy }, entry.serial);
  const boxes = (name: string): Collection<Structure> => openCollection(zrKind, { store, name, space }, entry.serial);
  const spans = (name: string): Collection<Structure> =>
    lockByRegion(openCollection(zrKind, { store, name, ids }, entry.serial));
  const [kind, options] = objectIndex(entry.settings);
  return {
    objects: openCollection(kind, { store, name: 'objects', ids, ...options }, entry.serial),
    memberships: openCollection(membershipsKind, { store, name: 'memberships', ids }, entry.serial),
    followers: lists('followers', ids),
    fences: openCollection(fenceRecordsKind, { store, name: 'fences' }, entry.serial),
    details: lists('details', 'number'),
    reaches: lockByRegion(boxes('reaches')),
    crossings: lockByRegion(boxes('crossings')),
    naming: ids === 'string' ? { handles: lists('handles', ids), names: lists('names', 'number') } : undefined,
    sources: lists('sources', 'string'),
    conditions: lists('conditions', 'number'),
    departures: lists('departures', ids),
    leavers: spans('leavers'),
    chunks: lists('chunks', 'number'),
    alarms: spans('alarms'),
    touches: lists('touches', ids),
    doubts: lists('doubts', ids),
    fieldLayouts: lists('field layouts', ids),
    fieldNumbers: lists('field numbers', ids),
    rules: lists('rules', 'number'),
    tallies: lists('tallies', 'number'),
    history: openCollection(tracksKind, { store, name: 'history', ids, ttl }, entry.serial),
  };
}
