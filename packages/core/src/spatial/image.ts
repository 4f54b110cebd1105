import type { Collection } from '../engine/collection.js';
import { Access } from '../engine/engine.js';
import { privateCollection } from '../engine/opening.js';
import { writeImage } from '../format/image.js';
import { Mode } from '../locks/modes.js';
import { loadBatch } from './load.js';
import type { IndexKind, Structure } from './structure.js';

const pagesOf = ({ segment }: Collection<Structure>): number[] =>
  [segment.metaPage, ...segment.pages()].sort((a, b) => a - b);

function packedCopy(index: Collection<Structure>, kind: IndexKind): Collection<Structure> {
  const { directory, contents, entry, segment } = index;
  const settings = { ...kind.settings(entry.settings, segment.pageSize), ...entry.settings };
  const copy = privateCollection(kind, settings, segment.pageSize);
  const ids = index.strings === undefined ? new Float64Array(directory.size) : new Array<string>(directory.size);
  const values = new Float64Array(directory.size * contents.width);
  let count = 0;
  directory.forEach((key) => {
    values.set(contents.get(key) as Float64Array, count * contents.width);
    ids[count++] = index.idOf(key);
  });
  copy.run(Access.Compound, () => {
    loadBatch(copy, { ids, values });
    if (contents.asPatch !== undefined) copy.patch(contents.asPatch());
  });
  return copy;
}

/** A step: the bytes of `toBuffer`, as an index of the given kind. */
export function imageOf(index: Collection<Structure>, kind: IndexKind): Uint8Array {
  index.lock(Mode.S);
  const pages = pagesOf(index);
  // `from` keeps page numbers, so an index that is scattered thinly over a large store would come back mostly holes.
  const compact = pages[pages.length - 1] <= 2 * pages.length + 256;
  if (compact && index.entry.type === kind.type) return writeImage(index.engine.allocator, index.entry, pages);
  const copy = packedCopy(index, kind);
  return writeImage(copy.engine.allocator, copy.entry, pagesOf(copy));
}
