import type { IndexView, Transaction } from '@quoin/core';
import { type AnyId, callerOf, invalidState, readId, seeThroughProxies } from '@quoin/core/composite';
import { PagedIndex } from '@quoin/core/kit';
import { Dime } from '../dime.js';
import type { FixIndex } from '../fixes/fix-index.js';
import { dimeKind } from '../fixes/kinds.js';
import { type Fixes, timeOf } from '../fixes/time.js';
import type { EventLog } from './events/event-log.js';

const refusal = (instead: string): Error => invalidState(`A tracker's objects are read-only; use its ${instead}().`);

/** A tracker's objects as an index. A write here would leave the memberships behind, so each is refused. */
export class Positions<Id extends AnyId> extends PagedIndex<Id, FixIndex> {
  static {
    seeThroughProxies(Positions);
  }

  private readonly log: EventLog;

  constructor(objects: Fixes, log: EventLog) {
    // The kind decides only what `toBuffer` writes, which must be something that a public class opens.
    super(dimeKind, objects);
    this.log = log;
  }

  /** The copy expires objects by itself, so it needs the clock, which a tracker keeps in its log. */
  override toBuffer(): Uint8Array {
    if (this.collection.contents.ttl === Infinity) return super.toBuffer();
    const { engine, contents } = this.log.collection;
    const [image, clock] = engine.isolated(() => [super.toBuffer(), contents.clock] as const);
    const copy = Dime.from(image);
    if (clock > -Infinity) copy.expire(clock);
    return copy.toBuffer();
  }

  timeOf(id: Id): number | undefined {
    return timeOf(this.collection, readId(id, this.stringIds));
  }

  override in(transaction: Transaction): IndexView<Id> & { timeOf(id: Id): Promise<number | undefined> } {
    const caller = callerOf(transaction, this.collection.engine);
    return Object.assign(super.in(transaction), { timeOf: (id: Id) => caller.call(() => this.timeOf(id), []) });
  }

  override set(): never {
    throw refusal('move');
  }

  override load(): never {
    throw refusal('moveAll');
  }

  override delete(): never {
    throw refusal('remove');
  }

  override clear(): never {
    throw refusal('remove');
  }
}
