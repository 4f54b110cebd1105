import type { Collection } from '../engine/collection.js';
import { Access } from '../engine/engine.js';
import type { Contents, Kind } from '../engine/kind.js';
import { privateCollection } from '../engine/opening.js';
import type { Settings } from '../format/entry.js';
import { writeImage } from '../format/image.js';
import { Mode } from '../locks/modes.js';
import { loadBatch } from './load.js';
import type { IndexKind, Structure } from './structure.js';

/** All the pages of a collection, in rising order. */
export const pagesOf = ({ segment }: Collection): number[] =>
  [segment.metaPage, ...segment.pages()].sort((a, b) => a - b);

/**
 * A step: the bytes of `toBuffer`. If its pages will not do as they stand, `fill` packs its entries into a new collection.
 * `changed` are the settings in which the copy differs.
 */
export function imageOfAny<C extends Contents>(
  index: Collection<C>,
  kind: Kind<C>,
  fill: (copy: Collection<C>) => void,
  changed?: Settings,
): Uint8Array {
  const { entry, segment } = index;
  index.lock(Mode.S);
  index.strings?.writeOut();
  const pages = pagesOf(index);
  // `from` keeps page numbers, so an index that is scattered thinly over a large store would come back mostly holes.
  const compact = pages[pages.length - 1] <= 2 * pages.length + 256;
  if (compact && entry.type === kind.type && changed === undefined)
    return writeImage(index.engine.allocator, entry, pages);
  const settings = { ...kind.settings(entry.settings, segment.pageSize), ...entry.settings, ...changed };
  const copy = privateCollection(kind, settings, segment.pageSize);
  copy.strings?.writeOut();
  copy.run(Access.Compound, () => fill(copy));
  return writeImage(copy.engine.allocator, copy.entry, pagesOf(copy));
}

/** The same for a spatial index, as one of the given kind. */
export function imageOf(index: Collection<Structure>, kind: IndexKind, changed?: Settings): Uint8Array {
  const fill = (copy: Collection<Structure>): void => {
    const { directory, contents } = index;
    const ids = index.strings === undefined ? new Float64Array(directory.size) : new Array<string>(directory.size);
    const values = new Float64Array(directory.size * contents.width);
    let count = 0;
    directory.forEach((key) => {
      values.set(contents.get(key) as Float64Array, count * contents.width);
      ids[count++] = index.idOf(key);
    });
    loadBatch(copy, { ids, values });
    if (contents.asPatch !== undefined) copy.patch(contents.asPatch());
  };
  return imageOfAny(index, kind, fill, changed);
}
