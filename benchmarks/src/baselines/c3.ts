import { QuoinError, type SpatialIndex } from '@quoin/core';
import { Mode } from '@quoin/core/composite';
import { type Box, covers, toBox } from './box.js';

/** Runs `work` in a transaction, again after each wait for a lock, and resolves once its page accesses are over. */
export type Step = <T>(work: () => T) => Promise<T>;

/** What C3 needs of whoever runs it. */
export interface Transactor {
  transaction<T>(work: (step: Step) => Promise<T>): Promise<T>;
  /** Within a step: locks names of the caller's choosing until the transaction ends, all at once. */
  lock(mode: Mode.S | Mode.X, names: number[]): void;
  /** Lock coupling: holds a lock for the first few page accesses of `work`, which is a transaction for the rest. */
  couple<T>(mode: Mode.S | Mode.X, name: number, accesses: number, work: () => T): Promise<T>;
}

const enum Name {
  /** The external granule of a tree's root, which also covers the root's I-buffer. */
  ObjectRoot,
  QueryRoot,
  FirstEntry,
}

/** An object's entry in the D-buffer. */
const objectEntry = (id: number): number => Name.FirstEntry + 2 * id;
/** A query's entry in Q-result. */
const resultEntry = (id: number): number => Name.FirstEntry + 2 * id + 1;

/** A reader passes the root with one access, and a writer to its I-buffer with two. */
const ROOT_ACCESSES = { [Mode.S]: 1, [Mode.X]: 2 };

export interface C3Trees {
  objects: SpatialIndex<number>;
  queries: SpatialIndex<number>;
  /** Whether an insertion writes the root's I-buffer, and so needs the root to itself. */
  buffered: boolean;
}

/**
 * Continuous window queries under Dai's C3 (chapter 4): an O-tree, a Q-tree and Q-result. An operation is a transaction
 * that holds the entry locks. Node locks are shorter, so each visit to a tree is a transaction of its own inside that.
 *
 * Three departures keep the reports right. A moving query holds its Q-result entry from the start, or a report could
 * miss an object that has ceded it. It does not cede objects, since one that has already searched the Q-tree would
 * never be listed. And a report asks for all its locks at once, since Algorithms 6 and 7 take them in opposite orders.
 */
export class C3 {
  private readonly transactor: Transactor;
  private readonly trees: C3Trees;
  /** The time of each object's latest move. A listing with an earlier stamp is obsolete. */
  private readonly stamps = new Map<number, number>();
  /** Q-result, which like the D-buffer is in memory: each query's objects, with their stamps. */
  private readonly results = new Map<number, Map<number, number>>();
  private clock = 0;

  /** The trees may already hold objects and queries. */
  constructor(transactor: Transactor, trees: C3Trees) {
    this.transactor = transactor;
    this.trees = trees;
    for (const [id, window] of [...trees.queries]) this.evaluate(id, toBox(window));
  }

  /** Algorithm 7. */
  moveObject(id: number, point: number[]): Promise<void> {
    const { transactor } = this;
    const { objects, queries } = this.trees;
    const box = toBox(point);
    return transactor.transaction(async (step) => {
      await step(() => transactor.lock(Mode.X, [objectEntry(id)]));
      await this.write(Name.ObjectRoot, () => {
        objects.set(id, point);
        this.stamps.set(id, ++this.clock);
      });
      const found = await this.read(Name.QueryRoot, () => queries.search(box));
      const affected = found.filter((query) => this.windowOf(query) !== undefined);
      await step(() => transactor.lock(Mode.X, affected.map(resultEntry)));
      for (const query of affected) {
        if (covers(this.windowOf(query) as Box, box)) this.results.get(query)?.set(id, this.stampOf(id));
      }
    });
  }

  /** Algorithm 8. */
  moveQuery(id: number, window: Box): Promise<void> {
    const { transactor } = this;
    return transactor.transaction(async (step) => {
      await step(() => transactor.lock(Mode.X, [resultEntry(id)]));
      await this.write(Name.QueryRoot, () => this.trees.queries.set(id, window));
      await this.read(Name.ObjectRoot, () => this.evaluate(id, window));
    });
  }

  /** Algorithm 6. If the list has grown during a wait, it starts again, and so never waits while it holds a lock. */
  async report(id: number): Promise<number[]> {
    const { transactor } = this;
    for (;;) {
      const locked = new Set(this.results.get(id)?.keys());
      const members = await transactor.transaction(async (step) => {
        await step(() => transactor.lock(Mode.S, [resultEntry(id), ...[...locked].map(objectEntry)]));
        const list = this.results.get(id) ?? new Map<number, number>();
        if ([...list.keys()].some((object) => !locked.has(object))) return undefined;
        for (const [object, stamp] of list) if (stamp !== this.stampOf(object)) list.delete(object);
        return [...list.keys()];
      });
      if (members !== undefined) return members;
    }
  }

  private stampOf(object: number): number {
    return this.stamps.get(object) ?? 0;
  }

  private evaluate(query: number, window: Box): void {
    this.results.set(query, new Map(this.trees.objects.search(window).map((id) => [id, this.stampOf(id)])));
  }

  /**
   * The conditional S lock on a query's D-buffer entry. It fails while the query is being put in the Q-tree, and the
   * query will then find the object by itself.
   */
  private windowOf(query: number): Box | undefined {
    try {
      return toBox(this.trees.queries.get(query) as number[]);
    } catch (error) {
      if (error instanceof QuoinError && error.code === 'QUOIN_BUSY') return undefined;
      throw error;
    }
  }

  private write<T>(root: Name, work: () => T): Promise<T> {
    const mode = this.trees.buffered ? Mode.X : Mode.S;
    return this.transactor.couple(mode, root, ROOT_ACCESSES[mode], work);
  }

  private read<T>(root: Name, work: () => T): Promise<T> {
    return this.transactor.couple(Mode.S, root, ROOT_ACCESSES[Mode.S], work);
  }
}
