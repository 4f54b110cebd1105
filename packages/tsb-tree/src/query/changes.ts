import type { Tree } from '../page/tree.js';
import { visitVersions } from './versions.js';

/** An id got a new version, or lost its last one. */
export interface Change {
  readonly time: number;
  readonly key: number;
  /** Undefined for a delete. */
  readonly payload: number | undefined;
}

/** The changes after `since` in a tree of ids, oldest first. With `base`, the versions alive at that time lead them. */
export function changesSince(tree: Tree, since: number, base: boolean, id?: number): Change[] {
  const events: Change[] = [];
  const note = (key: number, start: number, end: number, payload: number): void => {
    if (base || start > since) events.push({ time: start, key, payload });
    if (end !== Infinity) events.push({ time: end, key, payload: undefined });
  };
  visitVersions(tree, since, note, id);
  events.sort((a, b) => a.time - b.time || a.key - b.key || (a.payload === undefined ? -1 : 1));
  // An end that a new version follows at once is no delete.
  return events.filter(({ time, key }, i) => events[i + 1]?.time !== time || events[i + 1].key !== key);
}
