import type { Engine } from '../engine/engine.js';
import { invalid, show } from '../errors.js';
import { Facade, type Summary, unproxied } from '../facade.js';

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
  /** Calls `listener` once the transaction has committed and released its locks. It must not throw. */
  afterCommit(listener: () => void): void;
}

/** A private field links it to its caller. A `WeakMap` would carry every transaction into the old generation. */
export class TransactionHandle extends Facade implements Transaction {
  readonly attempt: number;
  readonly #caller: Caller;

  constructor(attempt: number, caller: Caller) {
    super();
    this.attempt = attempt;
    this.#caller = caller;
  }

  toJSON(): Summary {
    return { type: 'Transaction', options: { attempt: this.attempt } };
  }

  static callerOf(value: unknown): Caller | undefined {
    return typeof value === 'object' && value !== null && #caller in value ? value.#caller : undefined;
  }
}

export function callerOf(transaction: Transaction, engine: Engine): Caller {
  const caller = TransactionHandle.callerOf(transaction) ?? TransactionHandle.callerOf(unproxied(transaction));
  if (caller === undefined) throw invalid(`The argument of in() must be a transaction, not ${show(transaction)}.`);
  if (caller.engine !== engine) throw invalid('The transaction belongs to another store.');
  return caller;
}
