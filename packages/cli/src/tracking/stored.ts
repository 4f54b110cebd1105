import type { Space, Store } from '@quoin/core';
import { redirectWarnings } from '@quoin/geometry/internal';
import { Tracker, type TrackerEvent } from '@quoin/moving';
import type { Fence } from './fences.js';
import type { Settings } from './settings.js';

/** Opens a store's tracker, or creates it. */
export function openTracker(store: Store, name: string, space: Space, settings: Settings): Tracker<string> {
  const exists = store.list().some((listed) => listed.name === name);
  return new Tracker({ store, name, ids: 'string', space, ...(!exists && { ...settings, positions: true }) });
}

/** A stored tracker keeps history. Without `retain`, one that does so already keeps it for as long as before. */
export function withHistory(tracker: Tracker<string>, settings: Settings, retain: number | undefined): Settings {
  return retain === undefined && tracker.toJSON().options.history ? settings : { ...settings, history: { retain } };
}

/** The stored fences that a run leaves as they are, and then those that it sets. */
export function allFences(tracker: Tracker<string>, given: Map<string, Fence>): Fence[] {
  const kept = tracker.fenceIds().filter((id) => !given.has(id));
  return [...kept.map((id) => tracker.getFence(id) as Fence), ...given.values()];
}

/** Gives a stored tracker the settings and the fences of a run, and returns the events that this causes. */
export function update(
  tracker: Tracker<string>,
  settings: Settings,
  fences: Map<string, Fence>,
): TrackerEvent<string>[] {
  // The user has had any warning about these fences, with its line.
  redirectWarnings(() => {});
  try {
    const configured = tracker.configure(settings);
    return configured.concat([...fences].flatMap(([id, { shape, options }]) => tracker.setFence(id, shape, options)));
  } finally {
    redirectWarnings(undefined);
  }
}
