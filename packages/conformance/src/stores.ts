import { createStore, type Store } from '@quoin/core';
import { catalogueOf } from '@quoin/core/composite';
import { type PageCache, type Pager, RESIDENT_ACCESSES, RESTART } from '@quoin/core/testing';
import { SimulatedDisk } from './crash/simulated-disk.js';
import { openSmallStore } from './crash/small-store.js';
import type { Dice } from './random.js';

/** Reads as a huge page number or count, and as NaN. */
const POISON = 0x7ff7dead;

/** A kind of store that every index must work in. The caller closes what `open` gives. */
export interface StoreKind {
  readonly label: string;
  open(pageSize: number, dice: Dice): Store | Promise<Store>;
}

/** Catches a view that is kept across an allocation. */
function movingStore(pageSize: number): Store {
  const store = createStore({ pageSize });
  const { pager } = catalogueOf(store).engine;
  const blank = pager.blank.bind(pager);
  // A memory that grows in place would bring the poisoned buffer back.
  Object.assign(pager, { growing: { extend: () => undefined } });
  let allocations = 0;
  pager.blank = (page: number): void => {
    const old = pager.i32;
    blank(page);
    // Copying a large store at every allocation would take quadratic time.
    if (++allocations % (1 + (old.length >> 15)) !== 0) return;
    pager.view(pager.i32.slice().buffer);
    old.fill(POISON);
  };
  return store;
}

/** Catches a change that is made before the action has all its latches. */
function restartingStore(pageSize: number, dice: Dice): Store {
  const store = createStore({ pageSize, shared: true, maxBytes: 2 ** 27 });
  const latches = catalogueOf(store).engine.latches as NonNullable<Pager['latches']>;
  const chance = (odds: number): void => {
    if (!latches.restructuring && dice.next() < odds) throw RESTART;
  };
  const [share, exclude, restructure] = [latches.share, latches.exclude, latches.restructure];
  latches.share = (page: number, biased: boolean): void => {
    if (!latches.holds(page, false)) chance(0.03);
    share.call(latches, page, biased);
  };
  latches.exclude = (page: number): void => {
    if (!latches.holds(page, true)) chance(0.15);
    exclude.call(latches, page);
  };
  latches.restructure = (): void => {
    chance(0.3);
    restructure.call(latches);
  };
  return store;
}

/** Evicts each page as soon as the rules allow, and loses any change to a page that was only read. */
class ForgetfulCache implements PageCache {
  private readonly pager: Pager;
  private readonly saved = new Map<number, Int32Array>();
  private readonly resident = new Map<number, { frame: number; dirty: boolean; used: number }>();
  private readonly recent: number[] = [];
  private readonly spare = Array.from({ length: 2 * RESIDENT_ACCESSES }, (_, frame) => frame);
  private clock = 0;

  constructor(pager: Pager) {
    this.pager = pager;
    pager.view(new ArrayBuffer(this.spare.length * pager.pageSize));
    this.saved.set(0, new Int32Array(pager.pageSize >> 2));
  }

  read(page: number): number {
    return this.access(page, false);
  }

  write(page: number): number {
    return this.access(page, true);
  }

  replace(page: number): number {
    return this.access(page, true);
  }

  discard(page: number): void {
    this.saved.delete(page);
  }

  private frame(frame: number): Int32Array {
    return this.pager.i32.subarray(frame << this.pager.shift, (frame + 1) << this.pager.shift);
  }

  private access(page: number, writing: boolean): number {
    let state = this.resident.get(page);
    if (state === undefined) {
      state = { frame: this.spare.shift() as number, dirty: false, used: 0 };
      this.resident.set(page, state);
      this.frame(state.frame).set(this.saved.get(page) ?? []);
    }
    state.dirty ||= writing;
    state.used = ++this.clock;
    if (this.recent.push(page) > RESIDENT_ACCESSES + 1) this.expire(this.recent.shift() as number);
    return state.frame;
  }

  private expire(page: number): void {
    const state = this.resident.get(page);
    if (state === undefined || this.clock - state.used <= RESIDENT_ACCESSES) return;
    if (state.dirty) this.saved.set(page, this.frame(state.frame).slice());
    this.frame(state.frame).fill(POISON);
    this.resident.delete(page);
    this.spare.push(state.frame);
  }
}

/** Catches an address that is kept too long, and a change that is made without `write`. */
function forgetfulStore(pageSize: number): Store {
  const store = createStore({ pageSize });
  const { engine } = catalogueOf(store);
  Object.assign(engine.pager, { cache: new ForgetfulCache(engine.pager), flat: false });
  engine.update();
  return store;
}

export const STORE_KINDS: readonly StoreKind[] = [
  { label: 'a memory store', open: (pageSize) => createStore({ pageSize }) },
  { label: 'a memory store with default pages', open: () => createStore() },
  { label: 'a store whose buffer moves at every allocation', open: movingStore },
  { label: 'a shared store whose actions restart at random', open: restartingStore },
  { label: 'a store that evicts pages at once', open: forgetfulStore },
  {
    label: 'a file store with a tiny cache',
    open: (pageSize) => openSmallStore(new SimulatedDisk(), '/store', pageSize),
  },
  {
    label: 'a shared file store with a tiny cache',
    open: (pageSize) => openSmallStore(new SimulatedDisk(), '/store', pageSize, true),
  },
];
