import type { SpatialIndex } from '@quoin/core';
import { HBTree } from '@quoin/hb-tree';
import { Dime } from '@quoin/moving';
import { SFCTree } from '@quoin/sfc-tree';
import { ZRTree } from '@quoin/zr-tree';
import type { Batch, Id, Windows } from '../inputs/batch.js';
import type { Client, ClientKind } from './client.js';

type Hit = Id | { id: Id };

class QuoinClient implements Client<Hit> {
  constructor(
    private readonly index: SpatialIndex<Id>,
    private readonly holdsBoxes: boolean,
  ) {}

  set({ ids, boxes, points }: Batch): void {
    const values = this.holdsBoxes ? boxes : points;
    for (let i = 0; i < ids.length; i++) this.index.set(ids[i], values[i]);
  }

  load({ ids, flatBoxes, flatPoints }: Batch): void {
    this.index.load(ids, this.holdsBoxes ? flatBoxes : flatPoints);
  }

  delete(ids: Id[]): void {
    for (const id of ids) this.index.delete(id);
  }

  search({ boxes }: Windows, query: number): Hit[] {
    return this.index.search(boxes[query]);
  }

  collides({ boxes }: Windows, query: number): boolean {
    return this.index.collides(boxes[query]);
  }

  nearest(point: number[], k: number): Hit[] {
    return this.index.nearest(point, { k });
  }

  idOf(hit: Hit): Id {
    return typeof hit === 'object' ? hit.id : hit;
  }

  pageReads(): number {
    return this.index.stats().pageReads;
  }
}

export const zrTreeClient: ClientKind = {
  name: 'ZRTree',
  open: ({ ids, bounds }) => new QuoinClient(new ZRTree({ ids, dimensions: bounds.length / 2 }), true),
};

export const hbTreeClient: ClientKind = {
  name: 'HBTree',
  open: ({ ids, bounds }) => new QuoinClient(new HBTree({ ids, dimensions: bounds.length / 2 }), false),
};

export const sfcTreeClient: ClientKind = {
  name: 'SFCTree',
  open: ({ ids, bounds }) => new QuoinClient(new SFCTree({ ids, bounds }), false),
};

export const dimeClient: ClientKind = {
  name: 'Dime',
  open: ({ ids, bounds }) => new QuoinClient(new Dime({ ids, bounds }), false),
};

export const QUOIN_CLIENTS = [zrTreeClient, hbTreeClient, sfcTreeClient, dimeClient];
