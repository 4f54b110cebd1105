import { type AnyId, type Collection, type Cursor, DONE, idsInWindow, Watch } from '@quoin/core/composite';
import { everywhere, Hits, meets, planarPieces, type Structure } from '@quoin/core/kit';

type Index = Collection<Structure>;

const hits = /* @__PURE__ */ new Hits();

/** A step of an action: the ids whose boxes meet a window. */
export function idsMeeting(index: Index, window: Float64Array): AnyId[] {
  return idsInWindow(index, window, 'intersects', hits);
}

/**
 * Probes the right index with each box of the left, taken in leaf order so that consecutive probes share their pages.
 * The cuts of two trees need not line up, and the two may be in different stores.
 */
export function joinCursor(left: Index, right: Index): Cursor<[AnyId, AnyId]> {
  const { dimensions, geographic } = left.contents.geometry;
  const leftWatch = new Watch(left);
  const rightWatch = new Watch(right);
  const probe = new Float64Array(2 * dimensions);
  let ids: AnyId[] | undefined;
  let current = -1;
  let partners: AnyId[] = [];
  let next = 0;
  /** Whether either index has been written since `partners` was found. Only a transaction goes on after that. */
  let stale = false;

  const aim = (id: AnyId | undefined): boolean =>
    leftWatch.step(() => {
      const box = id === undefined ? undefined : left.get(id);
      if (box !== undefined) probe.set(box);
      return box !== undefined;
    });
  const stillMeets = (id: AnyId, partner: AnyId): boolean => {
    const box = aim(id) && rightWatch.step(() => right.get(partner)?.slice());
    if (!box) return false;
    return (geographic ? planarPieces(probe) : [probe]).some((piece) =>
      (geographic ? planarPieces(box) : [box]).some((other) => meets(dimensions, piece, 0, other, 0)),
    );
  };
  const start = (): AnyId[] => {
    const all = geographic ? Float64Array.of(-180, -90, 180, 90) : everywhere(dimensions);
    rightWatch.step(() => undefined);
    return leftWatch.step(() => idsMeeting(left, all));
  };

  return () => {
    left.assertUsable();
    right.assertUsable();
    ids ??= start();
    stale ||= leftWatch.changed || rightWatch.changed;
    for (;;) {
      if (next < partners.length) {
        const valid = !stale || stillMeets(ids[current], partners[next]);
        next++;
        if (valid) return [ids[current], partners[next - 1]];
      } else {
        const present = aim(ids[current + 1]);
        partners = rightWatch.step(() => (present ? idsMeeting(right, probe) : []));
        next = 0;
        stale = false;
        if (current + 1 === ids.length) return DONE;
        current++;
      }
    }
  };
}
