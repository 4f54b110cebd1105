import DropIn from '@quoin/zr-tree/rbush';
import RBush, { type BBox } from 'rbush';
import knn from 'rbush-knn';
import { NODE_SIZE } from '../contenders/rbush.js';
import type { Batch, Id, Item, Windows } from '../inputs/batch.js';
import type { Client, ClientKind, ClientOptions } from './client.js';

type Entry = Item<Id>;

interface ItemTree {
  load(items: Entry[]): unknown;
  insert(item: Entry): unknown;
  remove(item: Entry): unknown;
  search(box: BBox): Entry[];
  collides(box: BBox): boolean;
}

/** A tree with rbush's interface has no ids, so its items are also kept by id: in an array, or for strings in a Map. */
class ItemTreeClient<Tree extends ItemTree> implements Client<Entry> {
  private byNumber: (Entry | undefined)[] = [];
  private readonly byString: Map<Id, Entry | undefined> | undefined;

  constructor(
    private readonly tree: Tree,
    private readonly knn: (tree: Tree, x: number, y: number, k: number) => Entry[],
    { ids }: ClientOptions,
  ) {
    this.byString = ids === 'string' ? new Map() : undefined;
  }

  set({ items }: Batch): void {
    for (const item of items) {
      this.replace(item.id, item);
      this.tree.insert(item);
    }
  }

  load({ items }: Batch): void {
    if (this.byString) for (const item of items) this.byString.set(item.id, item);
    else this.byNumber = items.slice();
    this.tree.load(items);
  }

  delete(ids: Id[]): void {
    for (const id of ids) this.replace(id, undefined);
  }

  search({ objects }: Windows, query: number): Entry[] {
    return this.tree.search(objects[query]);
  }

  collides({ objects }: Windows, query: number): boolean {
    return this.tree.collides(objects[query]);
  }

  nearest(point: number[], k: number): Entry[] {
    return this.knn(this.tree, point[0], point[1], k);
  }

  idOf(item: Entry): Id {
    return item.id;
  }

  private replace(id: Id, item: Entry | undefined): void {
    const old = this.byString ? this.byString.get(id) : this.byNumber[id as number];
    if (old !== undefined) this.tree.remove(old);
    if (this.byString) this.byString.set(id, item);
    else this.byNumber[id as number] = item;
  }
}

export const rbushClient: ClientKind = {
  name: 'rbush',
  open: (options) => new ItemTreeClient(new RBush<Entry>(NODE_SIZE), knn, options),
};

const ownKnn = (tree: DropIn<Entry>, x: number, y: number, k: number) => tree.knn(x, y, k);

export const dropInClient: ClientKind = {
  name: 'drop-in',
  open: (options) => new ItemTreeClient(new DropIn<Entry>(NODE_SIZE), ownKnn, options),
};
