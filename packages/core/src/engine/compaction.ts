import { lacksMemory } from '../errors.js';
import type { AnyId } from '../ids/id.js';
import { Header } from '../pages/allocator.js';
import type { Value } from '../pages/words.js';
import { Collection, type KindExtensions } from './collection.js';
import type { Kind } from './kind.js';
import { isPackable, packInto } from './packing.js';

/** The size of a collection is judged by this many of its entries. */
const SAMPLE = 4096;
/** About the least that an entry takes beside its value, and a string id beside its text. */
const ENTRY_BYTES = 16;
const STRING_ID_BYTES = 40;
/** What the smallest collection takes, with a page for each of its parts. */
const FIXED_PAGES = 12;

/** About how many pages the entries would take if they were packed. */
function pagesNeeded(collection: Collection): number {
  const { directory, contents, strings, segment } = collection;
  const stride = Math.ceil(directory.size / SAMPLE);
  let seen = 0;
  let bytes = 0;
  directory.forEach((key) => {
    if (seen++ % stride !== 0) return;
    const value = contents.get(key) as Value;
    bytes += ENTRY_BYTES + (typeof value === 'string' ? value.length : value.byteLength);
    if (strings !== undefined) bytes += STRING_ID_BYTES + strings.idOf(key).length;
  });
  return FIXED_PAGES + (stride * bytes) / segment.pageSize;
}

function copyEntries(source: Collection, target: Collection): void {
  const { directory, contents } = source;
  if (!isPackable(contents)) {
    target.directory.expected = directory.size;
    directory.forEach((key) => {
      const id = source.idOf(key);
      const value = contents.get(key) as Value;
      // Numbers are scratch space, which storing the id would overwrite.
      target.store(id, typeof value === 'string' ? value : value.slice());
    });
    return;
  }
  const ids: { [i: number]: AnyId } = source.strings === undefined ? new Float64Array(directory.size) : [];
  const values = new Float64Array(directory.size * contents.width);
  let count = 0;
  directory.forEach((key) => {
    values.set(contents.get(key) as Float64Array, count * contents.width);
    ids[count++] = source.idOf(key);
  });
  if (count > 0) packInto(target, ids as Float64Array | string[], values);
}

/**
 * A step with the store to itself: rebuilds a collection that takes more than `slack` times the pages that it needs. No
 * entry changes, so nothing is locked or logged. The copy is built beside the original, which stays if memory runs out.
 */
export function compactCollection(collection: Collection, kind: Kind & KindExtensions, slack: number): void {
  const { engine, entry, segment } = collection;
  const { allocator, pager } = engine;
  const owned = segment.pages().length;
  const rebuilding = kind.rebuilding ?? { pagesNeeded, copy: copyEntries };
  const needed = rebuilding.pagesNeeded(collection);
  const spare = pager.capacity - allocator.header(Header.LastPage) + allocator.header(Header.FreeCount);
  if (owned <= slack * needed || spare < Math.min(owned, 4 * needed) + FIXED_PAGES) return;
  engine.unrecorded(() => {
    const copy = new Collection(engine, { ...entry, serial: 0, metaPage: allocator.allocate(0) }, kind);
    engine.collections.delete(0);
    try {
      pager.abandonable = true;
      copy.makeReady();
      rebuilding.copy(collection, copy);
      if (collection.contents.asPatch !== undefined) copy.patch(collection.contents.asPatch());
    } catch (error) {
      if (lacksMemory(error)) engine.changing = false;
      if (engine.usable && !engine.changing) copy.segment.drop();
      throw error;
    } finally {
      pager.abandonable = false;
    }
    if (copy.segment.pages().length < owned) collection.takeContentsOf(copy);
    copy.segment.drop();
  });
}
