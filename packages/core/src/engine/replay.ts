import { decodeEntry } from '../format/entry.js';
import { Operation, Operations } from '../log/operations.js';
import type { Catalogue } from './catalogue.js';

/** Applies the log's operations to the pages of a checkpoint. All of it runs as one compound action, with no journal. */
export class Replay {
  private readonly catalogue: Catalogue;
  private readonly pending = new Map<number, Operations>();
  private readonly dropped: ReadonlySet<number>;

  /** The collections that are `dropped` go first, and the log's operations on them are passed over. */
  constructor(catalogue: Catalogue, dropped: readonly number[]) {
    this.catalogue = catalogue;
    this.dropped = new Set(dropped);
    for (const serial of dropped) catalogue.remove(serial);
  }

  redo(operations: Operations): void {
    for (let at = 0; at < operations.length; at = operations.next(at)) this.apply(operations, at);
  }

  /** Takes all the undo words of a transaction that never ended, in the order in which they were logged. */
  undo(operations: Operations): void {
    for (const at of operations.backwards(0)) this.apply(operations, at);
  }

  finish(): void {
    for (const entry of this.catalogue.read().entries) {
      const operations = this.pending.get(entry.serial);
      if (operations !== undefined) this.catalogue.postpone(entry, operations);
    }
    this.pending.clear();
  }

  private apply(operations: Operations, at: number): void {
    const serial = operations.serialAt(at);
    const operation = operations.operationAt(at);
    if (this.dropped.has(serial)) return;
    if (operation === Operation.Create) {
      this.catalogue.add(decodeEntry(operations.entryAt(at)));
    } else if (operation === Operation.Drop) {
      this.catalogue.remove(serial);
    } else {
      const pending = this.pending.get(serial) ?? new Operations();
      this.pending.set(serial, pending);
      if (operation === Operation.Clear) pending.reset();
      pending.append(operations.i32, at, operations.next(at));
    }
  }
}
