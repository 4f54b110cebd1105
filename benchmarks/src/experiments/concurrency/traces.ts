// Notes what the engine's actions ask of the latches, so that `Processor` can play it back on a virtual clock.

import type { Store } from '@quoin/core';
import { catalogueOf, type Engine } from '@quoin/core/composite';
import { pagesOf } from '../page-count.js';

export const enum Ask {
  /** A shared latch on a page. */
  Read,
  /** A biased read, which leaves no mark on the page. */
  Route,
  Write,
  /** The store's restructuring token. */
  Token,
  /** To wait for every running action, as the writer of a page with biased readers does. */
  Outlast,
}

export interface Need {
  ask: Ask;
  page: number;
  /** The page accesses that the action has made before it asks. */
  after: number;
}

/** One action: its page accesses, and what it needs on the way. It keeps all that it gets until it ends. */
export interface Trace {
  accesses: number;
  needs: Need[];
  /** Whether it waits for the token before it starts. */
  withToken: boolean;
}

export const unlatched = (accesses: number): Trace => ({ accesses, needs: [], withToken: false });

/** No action, but the wait for the other threads' actions with which every transaction in a shared store starts. */
export const OUTLAST: Trace = { ...unlatched(0), needs: [{ ask: Ask.Outlast, page: 0, after: 0 }] };

type Latches = NonNullable<Engine['latches']>;

/** Has `listener` told of each call to one of an object's methods, before it runs. */
function listen<Name extends 'enter' | 'leave' | 'share' | 'exclude' | 'reserveToken' | 'waitForActions'>(
  latches: Latches,
  name: Name,
  listener: (...args: Parameters<Latches[Name]>) => void,
): void {
  const method = latches[name].bind(latches) as (...args: unknown[]) => unknown;
  Object.assign(latches, {
    [name](...args: Parameters<Latches[Name]>) {
      listener(...args);
      return method(...args);
    },
  });
}

function recordLatches(store: Store, latches: Latches): () => Trace[] {
  const traces: Trace[] = [];
  let trace = unlatched(0);
  let start = 0;
  const need = (ask: Ask, page = 0): void => {
    // An access is counted just before its page is latched.
    trace.needs.push({ ask, page, after: Math.max(0, pagesOf(store) - start - 1) });
  };
  listen(latches, 'enter', (withToken) => {
    trace = { ...unlatched(0), withToken };
    start = pagesOf(store);
  });
  listen(latches, 'share', (page, biased) => latches.holds(page, false) || need(biased ? Ask.Route : Ask.Read, page));
  listen(latches, 'exclude', (page) => latches.holds(page, true) || need(Ask.Write, page));
  listen(latches, 'reserveToken', () => latches.restructuring || need(Ask.Token));
  listen(latches, 'waitForActions', () => (latches.active ? need(Ask.Outlast) : traces.push(OUTLAST)));
  listen(latches, 'leave', () => latches.active && traces.push({ ...trace, accesses: pagesOf(store) - start }));
  return () => traces.splice(0);
}

/** Returns a function that gives the traces since its last call. In a store with no latches, that is one in all. */
export function recordTraces(store: Store): () => Trace[] {
  const { latches } = catalogueOf(store).engine;
  if (latches !== undefined) return recordLatches(store, latches);
  let counted = 0;
  return () => {
    const before = counted;
    counted = pagesOf(store);
    return [unlatched(counted - before)];
  };
}
