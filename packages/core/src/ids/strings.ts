import { corruptPage } from '../errors.js';
import { checksum } from '../pages/checksum.js';
import type { Heap } from '../pages/heap.js';
import { Meta, type Segment } from '../pages/segment.js';
import { type PageVisitor, WordVector } from '../pages/vector.js';
import { WordBuffer } from '../pages/words.js';
import { HashTable } from './hash-table.js';

const BY_HASH = Meta.Strings;
const BY_KEY = Meta.Strings + 4;
const KEYS_USED = Meta.Strings + 6;
/** The first free key, plus one. */
const FIRST_FREE = Meta.Strings + 7;

/** Each key has two words in the vector. */
const enum Entry {
  /** Its text in the heap, or 0 while the key is free. */
  Text,
  /** The next key with the same hash, or the next free key, plus one. */
  Next,
}

const wanted = new WordBuffer();
const stored = new WordBuffer();

/** Encodes the text into `wanted` and hashes it to 53 bits. */
export function hashText(text: string): number {
  wanted.reset();
  wanted.addValue(text);
  const { i32, length } = wanted;
  return (checksum(i32, 0, length, 0) >>> 11) * 2 ** 32 + (checksum(i32, 0, length, 1) >>> 0);
}

/** Gives each string id a small integer key, so that index structures deal in numbers alone. */
export class StringKeys {
  private readonly segment: Segment;
  private readonly heap: Heap;
  private readonly byHash: HashTable;
  private readonly byKey: WordVector;
  /** A write asks for its id several times. With no other thread in the store, the last answer stays true. */
  private lastId: string | undefined = undefined;
  private lastKey = -1;

  constructor(segment: Segment, heap: Heap) {
    this.segment = segment;
    this.heap = heap;
    this.byHash = new HashTable(segment, BY_HASH);
    this.byKey = new WordVector(segment, BY_KEY, true);
  }

  /** The key of an id, or -1. */
  find(id: string): number {
    if (id === this.lastId) return this.lastKey;
    let key = this.byHash.get(hashText(id)) - 1;
    while (key >= 0 && !this.holdsWanted(key)) key = this.word(key, Entry.Next) - 1;
    if (this.segment.pager.latches === undefined) this.lastId = id;
    this.lastKey = key;
    return key;
  }

  /** Must be called whenever an id gains or loses its key. */
  forget(): void {
    this.lastId = undefined;
  }

  idOf(key: number): string {
    return this.heap.getValue(this.word(key, Entry.Text)) as string;
  }

  /** Gives a key to an id that has none. */
  add(id: string): number {
    const { segment } = this;
    segment.restructure();
    this.forget();
    let key = segment.metaWord(FIRST_FREE) - 1;
    if (key >= 0) {
      segment.setMetaWord(FIRST_FREE, this.word(key, Entry.Next));
    } else {
      key = segment.metaWord(KEYS_USED);
      segment.setMetaWord(KEYS_USED, key + 1);
    }
    this.setWord(key, Entry.Next, this.byHash.set(hashText(id), key + 1));
    this.setWord(key, Entry.Text, this.heap.insert(wanted));
    return key;
  }

  remove(id: string, key: number): void {
    const { segment, byHash } = this;
    segment.restructure();
    this.forget();
    const hash = hashText(id);
    const next = this.word(key, Entry.Next);
    let before = byHash.get(hash) - 1;
    if (before !== key) {
      while (this.word(before, Entry.Next) !== key + 1) before = this.word(before, Entry.Next) - 1;
      this.setWord(before, Entry.Next, next);
    } else if (next === 0) {
      byHash.delete(hash);
    } else {
      byHash.set(hash, next);
    }
    this.heap.remove(this.word(key, Entry.Text));
    this.setWord(key, Entry.Text, 0);
    this.setWord(key, Entry.Next, segment.metaWord(FIRST_FREE));
    segment.setMetaWord(FIRST_FREE, key + 1);
  }

  /** Verifies that exactly the keys for which `isLive` holds, `size` of them, have an id that leads back to them. */
  check(size: number, isLive: (key: number) => boolean, visitPage: PageVisitor): void {
    const meta = this.segment.metaPage;
    let count = 0;
    this.forget();
    this.byKey.forEach((index) => {
      if (index % 2 !== Entry.Text) return;
      const key = index / 2;
      count++;
      if (!isLive(key) || this.find(this.idOf(key)) !== key) throw corruptPage(meta, `has a stray id for key ${key}`);
    }, visitPage);
    this.byHash.forEach((_, first) => {
      if (!isLive(first - 1)) throw corruptPage(meta, `hashes an id to the unused key ${first - 1}`);
    }, visitPage);
    if (count !== size) throw corruptPage(meta, `has ${count} string ids for ${size} entries`);
  }

  private word(key: number, word: Entry): number {
    return this.byKey.get(2 * key + word);
  }

  private setWord(key: number, word: Entry, value: number): void {
    this.byKey.set(2 * key + word, value);
  }

  private holdsWanted(key: number): boolean {
    this.heap.fetch(this.word(key, Entry.Text), stored);
    if (stored.length !== wanted.length) return false;
    for (let i = 0; i < wanted.length; i++) if (stored.i32[i] !== wanted.i32[i]) return false;
    return true;
  }
}
