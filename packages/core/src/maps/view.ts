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

/** A private field links it to its caller. A `WeakMap` would carry every transaction into the old generation. */
export class TransactionHandle implements Transaction {
  readonly attempt: number;
  readonly #caller: Caller;

  constructor(attempt: number, caller: Caller) {
    this.attempt = attempt;
    this.#caller = caller;
  }

  static callerOf(value: unknown): Caller | undefined {
    return typeof value === 'object' && value !== null && #caller in value ? value.#caller : undefined;
  }
}

/** The base of every `in(tx)` view of a map. A getter on the prototype keeps views quick to make. */
export class View {
  readonly #caller: Caller;
  readonly #target: { readonly size: number };

  constructor(caller: Caller, target: { readonly size: number }) {
    this.#caller = caller;
    this.#target = target;
  }

  /** The map behind a view. Anything else comes back as it is. */
  static targetOf(value: unknown): unknown {
    return value instanceof View ? value.#target : value;
  }

  get size(): Promise<number> {
    return this.#caller.call(() => this.#target.size, []);
  }
}

export function callerOf(transaction: Transaction, engine: Engine): Caller {
  const caller = TransactionHandle.callerOf(transaction);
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

function methodOf(target: object, name: string): Method {
  return (...args) => {
    const result = (target as Record<string, Method>)[name](...args);
    return result === target ? undefined : result;
  };
}

/** Puts the named methods of `target` on `view`, to run in the caller's transaction. */
export function addCalls(view: object, caller: Caller, target: object, names: readonly string[]): void {
  for (const name of names) {
    (view as Record<string, Method>)[name] = (...args) =>
      caller.call(methodOf(target, name), args, name === 'searchInto');
  }
}

export async function* iterateIn<T>(caller: Caller, cursor: Cursor<T>): AsyncGenerator<T, undefined, undefined> {
  for (;;) {
    const item = await caller.call(cursor, []);
    if (item === DONE) return;
    yield item;
  }
}
