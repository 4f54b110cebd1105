import type { Box, IdOf, IndexOptions, IndexView, Point, Transaction } from '@quoin/core';
import {
  Access,
  type AnyId,
  addCalls,
  type Cursor,
  callerOf,
  iterate,
  iterateIn,
  lockWindow,
  readCenter,
  seeThroughProxies,
  unproxied,
  View,
} from '@quoin/core/composite';
import { invalid, PagedIndex, restoreIndex, show } from '@quoin/core/kit';
import { along, Stroke } from './query/along.js';
import { idsMeeting, joinCursor } from './query/join.js';
import { type ZRStructure, zrKind } from './structure.js';

export interface ZRTreeOptions<K = number> extends IndexOptions<K> {
  /** From 1 to 8. Default: 2. */
  dimensions?: number;
}

/** A `ZRTree` inside a transaction. */
export interface ZRTreeView<K extends number | string = number> extends IndexView<IdOf<K>> {
  deleteIn(box: Box): Promise<IdOf<K>[]>;
  along(from: Point, to: Point): Promise<IdOf<K>[]>;
  /** A tree in the transaction's store is read inside the transaction. One in another store is read as by a plain join. */
  join<O extends number | string>(other: ZRTree<O> | ZRTreeView<O>): AsyncIterableIterator<[IdOf<K>, IdOf<O>]>;
}

/** A map from ids to boxes that answers spatial queries: a ZR+-tree, whose pages never overlap. */
export class ZRTree<K extends number | string = number> extends PagedIndex<IdOf<K>, ZRStructure> {
  static {
    seeThroughProxies(ZRTree);
  }

  constructor(options?: ZRTreeOptions<K>) {
    super(zrKind, options);
  }

  /** Restores what `toBuffer` wrote, with no rebuild. The result can be written. */
  static from<K extends number | string = number>(buffer: Uint8Array | ArrayBuffer): ZRTree<K> {
    return restoreIndex(ZRTree<K>, zrKind, buffer);
  }

  /** Deletes every entry that meets a box, all or nothing, and returns their ids. */
  deleteIn(box: Box): IdOf<K>[] {
    const { index } = this;
    const window = this.readWindow(box).slice();
    return index.run(Access.Compound, () => {
      const ids = idsMeeting(index, window);
      for (const id of ids) index.remove(id);
      return ids as IdOf<K>[];
    });
  }

  /** The ids of the boxes that a planar segment hits, in the order in which it enters them, and then by id. */
  along(from: Point, to: Point): IdOf<K>[] {
    const { index, geometry } = this;
    if (geometry.geographic) throw invalid('along needs a planar index, but this one is geographic.');
    const [start, end] = [from, to].map((point) => {
      const copied = new Float64Array(geometry.dimensions);
      readCenter(geometry, point, copied);
      return copied;
    });
    const stroke = new Stroke(start, end);
    const hit = index.run(Access.Read, () => {
      lockWindow(index, stroke.bounds);
      return Array.from(along(this.collection.contents.main, stroke), ([key, share]) => ({
        id: index.idOf(key),
        share,
      }));
    });
    return hit.sort((a, b) => a.share - b.share || (a.id < b.id ? -1 : 1)).map(({ id }) => id as IdOf<K>);
  }

  /**
   * Lazily gives each pair of an id of this tree and an id of `other` whose boxes meet, in no stated order. Joining a
   * tree with itself gives both orders of each pair, and each id with itself.
   */
  join<O extends number | string>(other: ZRTree<O>): IterableIterator<[IdOf<K>, IdOf<O>]> {
    return iterate(this.pairCursor(unproxied(other)) as Cursor<[IdOf<K>, IdOf<O>]>);
  }

  override in(transaction: Transaction): ZRTreeView<K> {
    const caller = callerOf(transaction, this.index.engine);
    const view = Object.assign(super.in(transaction), {
      join: (other: object) => iterateIn(caller, this.pairCursor(View.targetOf(other))),
    });
    addCalls(view, caller, this, ['deleteIn', 'along']);
    return view as unknown as ZRTreeView<K>;
  }

  private pairCursor(other: unknown): Cursor<[AnyId, AnyId]> {
    if (!(other instanceof ZRTree)) throw invalid(`The argument of join must be a ZRTree, not ${show(other)}.`);
    const [own, theirs] = [this.geometry, other.geometry].map(({ geographic, dimensions }) =>
      geographic ? 'geographic' : `planar ${dimensions}-D`,
    );
    if (own !== theirs) throw invalid(`A ${own} tree can be joined with another such tree, not with a ${theirs} one.`);
    return joinCursor(this.index, other.index);
  }
}
