/** Past either limit the ids go to pages, which a `Map` could not hold and the store's limit should count. */
const MAX_IDS = 1 << 22;
const MAX_UNITS = 1 << 28;

/**
 * The string ids of a collection that has a private store to itself, for as long as nothing reads its pages as a whole.
 * The runtime has a string's hash at hand, so a `Map` costs a fifth of encoding, hashing and storing it in pages.
 */
export class HeldIds {
  /** By key. A free key has none. */
  readonly texts: (string | undefined)[] = [];
  private readonly keys = new Map<string, number>();
  private readonly free: number[] = [];
  private units = 0;

  get full(): boolean {
    return this.texts.length >= MAX_IDS || this.units >= MAX_UNITS;
  }

  find(id: string): number {
    return this.keys.get(id) ?? -1;
  }

  intern(id: string): number {
    let key = this.keys.get(id);
    if (key !== undefined) return key;
    key = this.free.pop() ?? this.texts.length;
    this.keys.set(id, key);
    this.texts[key] = id;
    this.units += id.length;
    return key;
  }

  remove(id: string, key: number): void {
    this.keys.delete(id);
    this.texts[key] = undefined;
    this.free.push(key);
    this.units -= id.length;
  }
}
