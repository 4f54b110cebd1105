import type { Engine } from '../engine/engine.js';
import { invalid, show } from '../errors.js';
import { type Cursor, DONE } from './cursor.js';

/** An open transaction, as `store.transaction` passes it to its function. Give it to `in`. */
export interface Transaction {
  /** 1 on the first run of the function, and one more for each run after a deadlock. */
  readonly attempt: number;
}

/** How a view makes a call inside a transaction. */
export interface Caller {
  readonly engine: Engine;
  /**
   * Runs `method` on `args` as part of the transaction, after its earlier calls, and again after each wait for a lock.
   * So `method` must change nothing before its last action. Arrays in `args` are copied if the call has to wait,
   * except the last when the method `writesLast`.
   */
  call<A extends unknown[], T>(method: (...args: A) => T, args: A, writesLast?: boolean): Promise<T>;
  /** Makes `step` the transaction's last call. Unless it has to wait for a lock, the commit follows in the same turn. */
  beforeCommit(step: () => void): void;
}

export const callers = /* @__PURE__ */ new WeakMap<object, Caller>();

export function callerOf(transaction: Transaction, engine: Engine): Caller {
  const caller = callers.get(transaction);
  if (caller === undefined) throw invalid(`The argument of in() must be a transaction, not ${show(transaction)}.`);
  if (caller.engine !== engine) throw invalid('The transaction belongs to another store.');
  return caller;
}

/** The named methods of `T`, giving promises. */
export type Promised<T, Names extends keyof T> = {
  [Name in Names]: T[Name] extends (...args: infer A) => infer R
    ? (...args: A) => Promise<R extends T ? undefined : R>
    : never;
};

type Method = (...args: unknown[]) => unknown;

/** Puts the named methods of `target` on `view`, to run in the caller's transaction. */
export function addCalls(view: object, caller: Caller, target: object, names: readonly string[]): void {
  for (const name of names) {
    const method = (...args: unknown[]): unknown => {
      const result = (target as Record<string, Method>)[name](...args);
      return result === target ? undefined : result;
    };
    (view as Record<string, Method>)[name] = (...args) => caller.call(method, args, name === 'searchInto');
  }
}

export async function* iterateIn<T>(caller: Caller, cursor: Cursor<T>): AsyncGenerator<T, undefined, undefined> {
  for (;;) {
    const item = await caller.call(cursor, []);
    if (item === DONE) return;
    yield item;
  }
}
