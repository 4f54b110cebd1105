import { decodeEntry } from '../format/entry.js';
import { Operation, type Operations } from '../log/operations.js';
import { Segment } from '../pages/segment.js';
import { BacklogWriter } from './backlog.js';
import type { Catalogue } from './catalogue.js';

/** Applies the log's operations to the pages of a checkpoint. All of it runs as one compound action, with no journal. */
export class Replay {
  private readonly catalogue: Catalogue;
  private readonly backlogs = new Map<number, BacklogWriter | undefined>();
  private readonly dropped: ReadonlySet<number>;

  /** The collections that are `dropped` go first, and the log's operations on them are passed over. */
  constructor(catalogue: Catalogue, dropped: readonly number[]) {
    this.catalogue = catalogue;
    this.dropped = new Set(dropped);
    for (const serial of dropped) catalogue.remove(serial);
  }

  redo(operations: Operations, from = 0): void {
    for (let at = from; at < operations.length; at = operations.next(at)) this.apply(operations, at);
  }

  /** Takes all the undo words of a transaction that never ended, in the order in which they were logged. */
  undo(operations: Operations): void {
    operations.backwards(0, (at) => this.apply(operations, at));
  }

  finish(): void {
    for (const backlog of this.backlogs.values()) backlog?.flush();
  }

  private apply(operations: Operations, at: number): void {
    const serial = operations.serialAt(at);
    const operation = operations.operationAt(at);
    if (this.dropped.has(serial)) return;
    if (operation === Operation.Create) {
      this.catalogue.add(decodeEntry(operations.entryAt(at)));
    } else if (operation === Operation.Drop) {
      this.catalogue.remove(serial);
      this.backlogs.delete(serial);
    } else {
      (this.backlogs.get(serial) ?? this.openBacklog(serial))?.add(operations, at);
    }
  }

  private openBacklog(serial: number): BacklogWriter | undefined {
    const entry = this.catalogue.read().entries.find((listed) => listed.serial === serial);
    const backlog = entry && new BacklogWriter(new Segment(this.catalogue.engine.allocator, entry.metaPage));
    this.backlogs.set(serial, backlog);
    return backlog;
  }
}
