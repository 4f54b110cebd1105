import type { Collection } from '../engine/collection.js';
import { Access } from '../engine/engine.js';
import { invalidState } from '../errors.js';

export const DONE = Symbol('done');

/**
 * One step of an iteration. Unlike a generator it survives a throw, so a transaction can take the same step again
 * after it has waited for a lock.
 */
export type Cursor<T> = () => T | typeof DONE;

export function* iterate<T>(cursor: Cursor<T>): Generator<T, undefined, undefined> {
  for (let item = cursor(); item !== DONE; item = cursor()) yield item;
}

/** Ends a plain iteration once its collection has been written. One in a transaction goes on past any write. */
export class Watch {
  private readonly collection: Collection;
  private stamp: number | undefined = undefined;

  constructor(collection: Collection) {
    this.collection = collection;
  }

  /** Whether the collection has been written since the last step. */
  get changed(): boolean {
    return this.stamp !== undefined && this.collection.watch() !== this.stamp;
  }

  /** Runs one step of the iteration as an action. */
  step<T>(work: () => T): T {
    const { collection } = this;
    const plain = collection.engine.transaction === undefined;
    // Setting changes aside at a later step would count as a write.
    if (plain && this.stamp === undefined && !collection.engine.inAction) {
      collection.engine.locks?.setWritersAside(collection.entry.serial);
    }
    return collection.run(Access.Read, () => {
      const result = work();
      // The action still holds its latches, so a write that would change `result` is either seen or yet to come.
      if (plain && this.changed) throw invalidState(`The ${collection.entry.type} was written during an iteration.`);
      this.stamp = collection.watch();
      return result;
    });
  }
}
