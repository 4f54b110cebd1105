import { type AnyId, type Collection, WordBuffer } from '@quoin/core/composite';
import { defineKind, Records } from '@quoin/core/kit';

const LONGEST_POOLED = 256;
const LONGEST_KEPT = 2 ** 17;

/** In a record, the numbers follow one float64's worth of header. */
const HEADER = 1;

/** One array of each length, for values that are stored at once. Allocating one costs more than a move. */
export class ArrayPool {
  private readonly arrays: Float64Array[] = [];
  private long = new Float64Array(0);

  /** An array of exactly this length, which the next call may return again. */
  take(length: number): Float64Array {
    if (length > LONGEST_POOLED) return this.viewOf(length);
    this.arrays[length] ??= new Float64Array(length);
    return this.arrays[length];
  }

  /** Fresh memory costs a batch's events more than encoding them does. */
  private viewOf(length: number): Float64Array {
    if (length > LONGEST_KEPT) return new Float64Array(length);
    if (length > this.long.length) this.long = new Float64Array(2 * length);
    return this.long.subarray(0, length);
  }

  /** `take`, filled from a list. */
  copyOf({ items, length }: NumberList): Float64Array {
    const array = this.take(length);
    for (let i = 0; i < length; i++) array[i] = items[i];
    return array;
  }
}

/** A list of numbers that is used again and again. */
export class NumberList {
  items = new Float64Array(16);
  length = 0;

  push(value: number): void {
    if (this.length === this.items.length) this.reserve(2 * this.length);
    this.items[this.length++] = value;
  }

  reserve(length: number): void {
    if (length <= this.items.length) return;
    const longer = new Float64Array(length);
    longer.set(this.items);
    this.items = longer;
  }

  /** Where `value` is among every `stride`-th item, which are in rising order, or else where it belongs. */
  seek(value: number, stride: number): number {
    let low = 0;
    for (let high = this.length / stride; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.items[middle * stride] < value) low = middle + 1;
      else high = middle;
    }
    return low * stride;
  }

  has(value: number, stride: number): boolean {
    const at = this.seek(value, stride);
    return at < this.length && this.items[at] === value;
  }

  /** In a list of pairs: the second number of the one that starts with `first`. */
  valueFor(first: number, otherwise: number): number {
    const at = this.seek(first, 2);
    return at < this.length && this.items[at] === first ? this.items[at + 1] : otherwise;
  }

  equals({ items, length }: NumberList): boolean {
    if (length !== this.length) return false;
    for (let i = 0; i < length; i++) if (items[i] !== this.items[i]) return false;
    return true;
  }

  /** Replaces `count` items from `at` on. */
  splice(at: number, count: number, ...values: number[]): void {
    this.reserve(this.length + values.length);
    this.items.copyWithin(at + values.length, at + count, this.length).set(values, at);
    this.length += values.length - count;
  }
}

/** Values of any length, whose numbers can be read with no allocation. */
export class Lists extends Records<Float64Array | string> {
  readonly pool = new ArrayPool();
  private readonly fetched = new WordBuffer();

  /** Copies a key's numbers to `list`. An absent key has none. */
  read(key: number, list: NumberList): NumberList {
    const reference = key < 0 ? 0 : this.directory.get(key);
    if (reference === 0) list.length = 0;
    else this.copy(reference, list);
    return list;
  }

  /** The address, in float64s, of a key's numbers for changing them in place, or -1 if that cannot be done. */
  edit(key: number): number {
    const reference = key < 0 ? 0 : this.directory.get(key);
    const at = reference > 0 ? this.heap.edit(reference) : -1;
    return at < 0 ? -1 : (at >> 1) + HEADER;
  }

  protected copy(reference: number, list: NumberList): void {
    const { fetched } = this;
    this.heap.fetch(reference, fetched);
    const length = (fetched.length >> 1) - HEADER;
    list.reserve(length);
    for (let i = 0, { items } = list, { f64 } = fetched; i < length; i++) items[i] = f64[i + HEADER];
    list.length = length;
  }
}

export const listsKind = /* @__PURE__ */ defineKind({
  type: 'TrackerLists',
  rebuildable: true,
  options: [],
  settings: () => ({}),
  open: (context) => new Lists(context),
});

/** A step: an id's key. String ids mostly come to two collections in the same order, so the key in another is a good guess. */
export const keyIn = ({ strings }: Collection<Lists>, id: AnyId, guess: number): number =>
  strings === undefined ? (id as number) : strings.findAt(id as string, guess);

/** A step that takes no lock: copies an id's numbers to `list`. */
export function readList(lists: Collection<Lists>, id: AnyId, list: NumberList): NumberList {
  return lists.contents.read(lists.directory.size === 0 ? -1 : lists.keyOf(id), list);
}

/** A step: stores an id's numbers. An empty list is not kept. */
export function writeList(lists: Collection<Lists>, id: AnyId, list: NumberList): void {
  if (list.length === 0) lists.remove(id);
  else lists.put(id, lists.contents.pool.copyOf(list));
}

/** A step: a key that is not in use. Small ones index an array, but a counter would make all who draw one wait for each other. */
export function freshKey({ directory }: Collection<Lists>): number {
  const { size } = directory;
  let key = size;
  while (directory.get(key) !== 0) key = Math.floor(Math.random() * (2 * size + 16));
  return key;
}
