import { corruptPage } from '../errors.js';
import { checksum } from '../pages/checksum.js';
import type { Heap } from '../pages/heap.js';
import { Meta, type Segment } from '../pages/segment.js';
import { type PageVisitor, WordVector } from '../pages/vector.js';
import { WordBuffer } from '../pages/words.js';
import { HashTable } from './hash-table.js';
import { HeldIds } from './held-ids.js';
import { TextCache } from './text-cache.js';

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

/** The most ids that a thread keeps decoded: for a file store, whose ids may not fit in memory, and for a memory store. */
const enum Cached {
  File = 1 << 17,
  Memory = 1 << 23,
}

/** A text as the heap holds it, with its hash. A write needs them several times, so they are kept until the next text. */
class EncodedText extends WordBuffer {
  /** 53 bits. */
  hash = 0.5;
  private text: string | undefined = undefined;

  of(text: string): this {
    if (text === this.text) return this;
    this.reset();
    this.addValue(text);
    const { i32, length } = this;
    this.hash = (checksum(i32, 0, length, 0) >>> 11) * 2 ** 32 + (checksum(i32, 0, length, 1) >>> 0);
    this.text = text;
    return this;
  }
}

const encoded = /* @__PURE__ */ new EncodedText();

export const hashText = (text: string): number => encoded.of(text).hash;

/** Gives each string id a small integer key, so that index structures deal in numbers alone. */
export class StringKeys {
  private readonly segment: Segment;
  private readonly heap: Heap;
  private readonly byHash: HashTable;
  private readonly byKey: WordVector;
  private readonly cache: TextCache;
  private readonly shared: boolean;
  /** The value of `Meta.Releases` for which the cache is right. */
  private releases = 0;
  /** While this is set, it has all the ids and the pages have none. */
  private held: HeldIds | undefined = undefined;

  constructor(segment: Segment, heap: Heap) {
    const { cache, latches, flat } = segment.pager;
    this.segment = segment;
    this.heap = heap;
    this.byHash = new HashTable(segment, BY_HASH);
    this.byKey = new WordVector(segment, BY_KEY, true);
    this.cache = new TextCache(cache === undefined ? Cached.Memory : Cached.File, !flat);
    this.shared = latches !== undefined;
  }

  /** Keeps the ids of a new collection out of its pages until `writeOut`. Its store must be private and its own. */
  hold(): void {
    this.held = new HeldIds();
  }

  /** Puts any ids that are held in the pages, under the same keys. */
  writeOut(): void {
    const { held, segment } = this;
    if (held === undefined) return;
    this.held = undefined;
    segment.setMetaWord(KEYS_USED, held.texts.length);
    for (const [key, id] of held.texts.entries()) {
      if (id === undefined) this.freeKey(key);
      else this.store(key, id);
    }
  }

  /** The key of an id, or -1. */
  find(id: string): number {
    if (this.held !== undefined) return this.held.find(id);
    const cache = this.validCache();
    const known = cache.keyOf(id);
    if (known !== undefined) return known;
    const key = this.lookUp(id, cache);
    if (key >= 0) cache.keepKey(id, key);
    return key;
  }

  /** `find`, for a caller that can guess the key. A right guess saves the search. */
  findAt(id: string, guess: number): number {
    return guess >= 0 && this.validCache().textOf(guess) === id ? guess : this.find(id);
  }

  idOf(key: number): string {
    return this.held === undefined ? this.textOf(key | 0, this.validCache()) : (this.held.texts[key | 0] as string);
  }

  idsOf(keys: Float64Array | Int32Array, count: number): string[] {
    const cache = this.validCache();
    const ids = new Array<string>(count);
    const texts = this.held?.texts as string[] | undefined;
    if (texts === undefined) for (let i = 0; i < count; i++) ids[i] = this.textOf(keys[i] | 0, cache);
    else for (let i = 0; i < count; i++) ids[i] = texts[keys[i] | 0];
    return ids;
  }

  /** The key of an id, which gets one if it has none. */
  intern(id: string): number {
    if (this.held?.full) this.writeOut();
    if (this.held !== undefined) return this.held.intern(id);
    const key = this.find(id);
    return key >= 0 ? key : this.add(id);
  }

  internAll(ids: ArrayLike<string>): Float64Array {
    const keys = new Float64Array(ids.length);
    for (let i = 0; i < keys.length; i++) keys[i] = this.intern(ids[i]);
    return keys;
  }

  remove(id: string, key: number): void {
    const { segment, byHash, held } = this;
    if (held !== undefined) {
      held.remove(id, key);
      return;
    }
    segment.restructure();
    this.validCache().forget(key, id);
    this.noteRelease(segment.metaWord(Meta.Releases));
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
    this.freeKey(key);
  }

  /** After the collection has been emptied, with the count of releases that its meta page had. */
  forgetAll(releases: number): void {
    if (this.held !== undefined) this.hold();
    this.cache.clear();
    this.noteRelease(releases);
  }

  /** Verifies that exactly the keys for which `isLive` holds, `size` of them, have an id that leads back to them. */
  check(size: number, isLive: (key: number) => boolean, visitPage: PageVisitor): void {
    const meta = this.segment.metaPage;
    let count = 0;
    this.byKey.forEach((index) => {
      if (index % 2 !== Entry.Text) return;
      const key = index / 2;
      count++;
      if (!isLive(key) || this.lookUp(this.decode(key)) !== key)
        throw corruptPage(meta, `has a stray id for key ${key}`);
    }, visitPage);
    this.byHash.forEach((_, first) => {
      if (!isLive(first - 1)) throw corruptPage(meta, `hashes an id to the unused key ${first - 1}`);
    }, visitPage);
    if (count !== size) throw corruptPage(meta, `has ${count} string ids for ${size} entries`);
  }

  private noteRelease(releases: number): void {
    this.releases = (releases + 1) | 0;
    this.segment.setMetaWord(Meta.Releases, this.releases);
  }

  /** Reading the meta page latches it, so no other thread can release a key before this action ends. */
  private validCache(): TextCache {
    if (this.shared && this.releases !== this.segment.metaWord(Meta.Releases)) {
      this.cache.clear();
      this.releases = this.segment.metaWord(Meta.Releases);
    }
    return this.cache;
  }

  private textOf(key: number, cache: TextCache): string {
    let text = cache.textOf(key);
    if (text === undefined) {
      text = this.decode(key);
      cache.keepText(key, text);
    }
    return text;
  }

  private decode(key: number): string {
    return this.heap.getValue(this.word(key, Entry.Text)) as string;
  }

  private lookUp(id: string, cache?: TextCache): number {
    let key = this.byHash.get(hashText(id)) - 1;
    while (key >= 0 && (cache === undefined ? this.decode(key) : this.textOf(key, cache)) !== id) {
      key = this.word(key, Entry.Next) - 1;
    }
    return key;
  }

  private add(id: string): number {
    const { segment } = this;
    segment.restructure();
    let key = segment.metaWord(FIRST_FREE) - 1;
    if (key >= 0) {
      segment.setMetaWord(FIRST_FREE, this.word(key, Entry.Next));
    } else {
      key = segment.metaWord(KEYS_USED);
      segment.setMetaWord(KEYS_USED, key + 1);
    }
    this.store(key, id);
    return key;
  }

  private freeKey(key: number): void {
    this.setWord(key, Entry.Text, 0);
    this.setWord(key, Entry.Next, this.segment.metaWord(FIRST_FREE));
    this.segment.setMetaWord(FIRST_FREE, key + 1);
  }

  private store(key: number, id: string): void {
    const { segment } = this;
    const next = this.byHash.set(hashText(id), key + 1);
    const text = this.heap.insert(encoded.of(id));
    const at = this.byKey.edit(2 * key);
    segment.i32[at + Entry.Text] = text;
    segment.i32[at + Entry.Next] = next;
    this.cache.keepText(key, id);
  }

  private word(key: number, word: Entry): number {
    return this.byKey.get(2 * key + word);
  }

  private setWord(key: number, word: Entry, value: number): void {
    this.byKey.set(2 * key + word, value);
  }
}
