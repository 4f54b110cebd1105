const FIRST_SLOTS = 64;

/** Longer ids are seldom in bulk, and a cache of them would have no useful bound. */
const LONGEST_CACHED = 256;

/** Keys stay below this, so a tag can hold a key and the generation above it. */
const GENERATION = 2 ** 31;

/** The string ids that this thread has met, by key and by text, so that it need not decode or hash them again. */
export class TextCache {
  /** By the key's low bits. */
  private texts = new Array<string | undefined>(FIRST_SLOTS).fill(undefined);
  /** Whose text each slot holds. A cache that has a slot for every key and is never emptied by others needs none. */
  private tags: Float64Array | undefined;
  private generation = GENERATION;
  private readonly keys = new Map<string, number>();
  /** A power of two. */
  private readonly limit: number;

  constructor(limit: number, tagged: boolean) {
    this.limit = limit;
    this.tags = tagged ? new Float64Array(FIRST_SLOTS) : undefined;
  }

  textOf(key: number): string | undefined {
    const { texts, tags } = this;
    if (tags === undefined) return key < texts.length ? texts[key] : undefined;
    const slot = key & (texts.length - 1);
    return tags[slot] === key + this.generation ? texts[slot] : undefined;
  }

  keyOf(text: string): number | undefined {
    return this.keys.get(text);
  }

  keepText(key: number, text: string): void {
    if (text.length > LONGEST_CACHED) return;
    while (key >= this.texts.length && this.texts.length < this.limit) this.grow();
    const { texts, tags } = this;
    const slot = key & (texts.length - 1);
    if (tags !== undefined) tags[slot] = key + this.generation;
    if (tags !== undefined || slot === key) texts[slot] = text;
  }

  keepKey(text: string, key: number): void {
    if (this.keys.size === this.limit) this.keys.clear();
    if (text.length <= LONGEST_CACHED) this.keys.set(text, key);
  }

  forget(key: number, text: string): void {
    if (this.textOf(key) !== undefined) this.texts[key & (this.texts.length - 1)] = undefined;
    this.keys.delete(text);
  }

  clear(): void {
    if (this.tags === undefined) this.texts = new Array(FIRST_SLOTS).fill(undefined);
    else if (this.generation < 2 ** 52) this.generation += GENERATION;
    else this.tags.fill(0);
    if (this.keys.size > 0) this.keys.clear();
  }

  private grow(): void {
    const { texts, tags } = this;
    this.texts = texts.concat(new Array(texts.length).fill(undefined));
    if (tags === undefined) return;
    this.tags = new Float64Array(2 * tags.length);
    this.tags.set(tags);
  }
}
