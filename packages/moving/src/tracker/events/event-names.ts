import type { StringKeys } from '@quoin/core/composite';
import {
  corruptPage,
  type PageVisitor,
  type Places,
  type Segment,
  type StructureContext,
  WordVector,
} from '@quoin/core/kit';

/**
 * The string ids that the kept events mention, each stored once for as long as one does. A reference is the id's key
 * plus one, so that 0 refers to nothing. The keys never leave these pages: the store's log has the ids themselves.
 */
export class EventNames {
  private readonly segment: Segment;
  private readonly strings: StringKeys;
  private readonly directory: Places;
  /** By key: how many references there are. */
  private readonly counts: WordVector;

  /** `word` is where the meta page has room for a vector. */
  constructor({ segment, places }: StructureContext, strings: StringKeys, word: number) {
    this.segment = segment;
    this.strings = strings;
    this.directory = places;
    this.counts = new WordVector(segment, word);
  }

  retain(id: string): number {
    const key = this.strings.intern(id);
    const at = this.counts.edit(key);
    if (this.segment.i32[at]++ === 0) this.directory.set(key, 1);
    return key + 1;
  }

  release(reference: number): void {
    if (reference === 0) return;
    const key = reference - 1;
    const at = this.counts.edit(key);
    if (--this.segment.i32[at] > 0) return;
    this.directory.delete(key);
    this.strings.remove(this.strings.idOf(key), key);
  }

  idOf(reference: number): string {
    return this.strings.idOf(reference - 1);
  }

  /** Verifies the counts against those of the references that exist, and returns the number of ids. */
  check(references: ReadonlyMap<number, number>, visit: PageVisitor): number {
    let ids = 0;
    let right = 0;
    this.counts.forEach((key, count) => {
      ids++;
      if (references.get(key + 1) === count) right++;
    }, visit);
    if (right === ids && ids === references.size) return ids;
    throw corruptPage(this.segment.metaPage, 'miscounts the ids in its events');
  }
}
