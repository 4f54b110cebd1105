import type { Directory } from '../ids/directory.js';
import type { Heap } from '../pages/heap.js';
import type { PageVisitor } from '../pages/vector.js';
import type { Value } from '../pages/words.js';
import type { Contents, StructureContext } from './kind.js';

/** The plainest contents: each key's value, of any length, is a record in the heap. */
export class Records<V extends Value> implements Contents<V> {
  protected readonly directory: Directory;
  protected readonly heap: Heap;

  constructor(context: StructureContext) {
    this.directory = context.places as Directory;
    this.heap = context.heap;
  }

  create(): void {
    // A blank meta page already is an empty directory and an empty heap.
  }

  get(key: number): V | undefined {
    const reference = this.directory.get(key);
    return reference === 0 ? undefined : (this.heap.getValue(reference) as V);
  }

  put(key: number, value: V): void {
    const old = this.directory.get(key);
    const reference = this.heap.putValue(old, value);
    if (reference !== old) this.directory.set(key, reference);
  }

  growth(key: number, value: V): number {
    return this.heap.growth(key < 0 ? 0 : this.directory.get(key), value);
  }

  remove(key: number): boolean {
    const reference = this.directory.get(key);
    if (reference === 0) return false;
    this.heap.remove(reference);
    this.directory.delete(key);
    return true;
  }

  check(_visit?: PageVisitor): number {
    let count = 0;
    this.directory.forEach((_, reference) => {
      this.heap.checkValue(reference);
      count++;
    });
    return count;
  }
}
