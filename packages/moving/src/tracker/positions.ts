import type { IndexView, Transaction } from '@quoin/core';
import { Access, type AnyId, callerOf, invalidState, readId } from '@quoin/core/composite';
import { PagedIndex } from '@quoin/core/kit';
import type { FixIndex } from '../fixes/fix-index.js';
import { dimeKind } from '../fixes/kinds.js';
import { Fix } from '../fixes/records.js';
import type { Fixes } from '../fixes/time.js';

const refusal = (instead: string): Error => invalidState(`A tracker's objects are read-only; use its ${instead}().`);

/** A tracker's objects as an index. A write here would leave the memberships behind, so each is refused. */
export class Positions<Id extends AnyId> extends PagedIndex<Id, FixIndex> {
  constructor(objects: Fixes) {
    // The kind decides only what `toBuffer` writes, which must be something that a public class opens.
    super(dimeKind, objects);
  }

  timeOf(id: Id): number | undefined {
    const valid = readId(id, this.stringIds);
    return this.collection.run(Access.Read, () => this.collection.get(valid)?.[Fix.Time]);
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
