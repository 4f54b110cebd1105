import { createStore, Table } from '@quoin/core';
import { expect } from 'vitest';
import { ListIndex } from '../../conformance/dist/list-index.js';

export { ListIndex };

export const code = (name) => expect.objectContaining({ name: 'QuoinError', code: `QUOIN_${name}` });

/** Lets every task that can go on do so. */
export const settle = () => new Promise((resolve) => setTimeout(resolve, 2));

/** A promise with its `open`, to hold a transaction at one point. */
export function gate() {
  let open = () => {};
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });
  return Object.assign(opened, { open });
}

export function setting(options = {}) {
  const store = createStore({ pageSize: 512, ...options });
  return { store, table: new Table({ store, name: 'table' }), index: new ListIndex({ store, name: 'index' }) };
}
