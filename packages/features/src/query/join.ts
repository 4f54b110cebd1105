import { type AnyId, type Collection, type Cursor, DONE, Watch } from '@quoin/core/composite';
import type { FeaturePages } from '../page/feature-pages.js';
import { Finder } from './finder.js';
import { outlineOf } from './outline.js';

type Index = Collection<FeaturePages>;

/** Searches one index with each feature of the other in turn. */
export function joinCursor(left: Index, right: Index): Cursor<[AnyId, AnyId]> {
  const [watchLeft, watchRight] = [new Watch(left), new Watch(right)];
  const finder = new Finder(right);
  let ids: AnyId[] | undefined;
  let next = 0;
  let partners: AnyId[] = [];
  const partnersOf = (id: AnyId): AnyId[] => {
    const outline = watchLeft.step(() => {
      const record = left.get(id);
      return record && outlineOf(record, left.contents);
    });
    return watchRight.step(() => {
      const found: AnyId[] = [];
      if (outline !== undefined)
        finder.inArea(outline, 'intersects', (feature) => void found.push(finder.idOf(feature)));
      return found;
    });
  };
  return () => {
    ids ??= watchLeft.step(() => left.ids());
    for (const watch of [watchLeft, watchRight]) if (watch.changed) watch.step(() => {});
    while (partners.length === 0) {
      if (next === ids.length) return DONE;
      partners = partnersOf(ids[next]);
      next++;
    }
    return [ids[next - 1], partners.pop() as AnyId];
  };
}
