import type { Store } from '@quoin/core';
import { Access, type Collection, catalogueOf, openCollection } from '@quoin/core/composite';
import { invalid, show } from '@quoin/core/kit';
import type { DisposableIndex } from '../fixes/disposable.js';
import { dimeKind } from '../fixes/kinds.js';

/** Opens a `Dime` without ever creating one. */
export function openExisting(store: Store, name: string): Collection<DisposableIndex> {
  return catalogueOf(store).engine.run(Access.Upkeep, () => {
    if (store.list().some((listed) => listed.name === name)) return openCollection(dimeKind, { store, name });
    throw invalid(`The store has no Dime named ${show(name)}.`);
  });
}
