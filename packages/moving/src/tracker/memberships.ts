import { defineKind } from '@quoin/core/kit';
import { Lists, type NumberList } from './lists.js';

// An object's standing with a fence is one of these two, or the time at which its dwell began.
export const MEMBER = -Infinity;
export const OUTSIDE = Infinity;

/** A membership is a handle and a standing. */
export const PAIR = 2;

const INLINE_HANDLES = 2 ** 31;

/**
 * Each object's memberships, in order of handle. The commonest list, of one fence that has been entered, takes no
 * record: the directory holds the complement of its handle, which is negative. That saves a move a cache miss.
 */
export class Memberships extends Lists {
  /** What `get` returns for such a list, until the next call. */
  private readonly single = Float64Array.of(0, MEMBER);

  override get(key: number): Float64Array | string | undefined {
    const word = this.directory.get(key);
    if (word >= 0) return super.get(key);
    this.single[0] = ~word;
    return this.single;
  }

  override put(key: number, value: Float64Array): void {
    const { directory, heap } = this;
    const old = directory.get(key);
    const inline = value.length === PAIR && value[1] === MEMBER && value[0] < INLINE_HANDLES;
    if (inline && old > 0) heap.remove(old);
    const word = inline ? ~value[0] : heap.putValue(Math.max(old, 0), value);
    if (word !== old) directory.set(key, word);
  }

  override remove(key: number): boolean {
    if (this.directory.get(key) >= 0) return super.remove(key);
    this.directory.delete(key);
    return true;
  }

  override check(): number {
    this.directory.forEach((_, word) => {
      if (word > 0) this.heap.checkValue(word);
    });
    return this.directory.size;
  }

  /** As `FixRecords.warm`. */
  warm(keys: Float64Array, scratch: Int32Array): void {
    for (let i = 0; i < keys.length; i++) scratch[i] = this.directory.get(keys[i]);
    for (let i = 0; i < keys.length; i++) if (scratch[i] > 0) scratch[i] = this.heap.touch(scratch[i]);
  }

  protected override copy(word: number, list: NumberList): void {
    if (word > 0) {
      super.copy(word, list);
      return;
    }
    list.items[0] = ~word;
    list.items[1] = MEMBER;
    list.length = PAIR;
  }
}

export const membershipsKind = /* @__PURE__ */ defineKind({
  type: 'TrackerMemberships',
  options: [],
  settings: () => ({}),
  open: (context) => new Memberships(context),
});
