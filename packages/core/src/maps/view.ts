import { Facade, type Summary, seeThroughProxies, unproxied } from '../facade.js';
import type { Caller } from '../store/caller.js';
import { type Cursor, DONE } from './cursor.js';

type Viewed = Facade & { readonly size: number };

/** The base of every `in(tx)` view of a map. A getter on the prototype keeps views quick to make. */
export class View extends Facade {
  static {
    seeThroughProxies(View);
  }

  readonly #caller: Caller;
  readonly #target: Viewed;

  constructor(caller: Caller, target: Viewed) {
    super();
    this.#caller = caller;
    this.#target = target;
  }

  /** The map behind a view. Anything else comes back as it is. */
  static targetOf(value: unknown): unknown {
    const itself = unproxied(value);
    return itself instanceof View ? itself.#target : itself;
  }

  /** That of the map, with its committed size. */
  toJSON(): Summary {
    return this.#target.toJSON();
  }

  get size(): Promise<number> {
    return this.#caller.call(() => this.#target.size, []);
  }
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
