import type { Tree } from '../page/tree.js';
import { type Strand, type VersionVisitor, visitVersions } from './versions.js';

/** An id got a new version, or lost its last one. */
export interface Change {
  readonly time: number;
  readonly key: number;
  /** Undefined for a delete. */
  readonly payload: number | undefined;
}

/** Turns the versions that `enumerate` finds into their changes after `since`, oldest first. */
function changesFrom(since: number, enumerate: (visit: VersionVisitor) => void): Change[] {
  const events: Change[] = [];
  enumerate((key, start, end, payload) => {
    if (start > since) events.push({ time: start, key, payload });
    if (end !== Infinity) events.push({ time: end, key, payload: undefined });
  });
  events.sort((a, b) => a.time - b.time || a.key - b.key || (a.payload === undefined ? -1 : 1));
  // An end that a new version follows at once is no delete.
  return events.filter(({ time, key }, i) => events[i + 1]?.time !== time || events[i + 1].key !== key);
}

/** The changes after `since`, oldest first. With `base`, the versions that were alive at that time lead them. */
export const changesSince = (tree: Tree, since: number, base: boolean): Change[] =>
  changesFrom(base ? -Infinity : since, (visit) => visitVersions(tree, since, visit));

/** The same for one id, with its base. Its boxes are under each code that the tree of ids has had for it. */
export function changesOf(byId: Tree, byBox: Tree | undefined, id: number, since: number): Change[] {
  const own = { code: id, id, until: Infinity };
  if (byBox === undefined) return changesFrom(-Infinity, (visit) => visitVersions(byId, since, visit, own));
  const strands: (Strand & { from: number })[] = [];
  visitVersions(
    byId,
    since,
    (_, start, until, code) => strands.push({ code, id, from: Math.max(start, since), until }),
    own,
  );
  return changesFrom(-Infinity, (visit) => {
    for (const strand of strands) visitVersions(byBox, strand.from, visit, strand);
  });
}
