import { ItemIndex } from './item-index.js';
import { ItemList } from './item-list.js';
import type { Items } from './items.js';
import { MAX_CAPACITY } from './r-tree/split.js';
import { itemsOf } from './saved-tree.js';
import type { BBox, RBushNode } from './types.js';

const DEFAULT_MAX_ENTRIES = 9;

/** Up to this many items are scanned instead of indexed. */
const MAX_LISTED = 64;

/** A drop-in for rbush 4, on a ZR+-tree. */
export default class RBush<T = BBox> {
  // The underscores keep these clear of the members of existing subclasses, as in rbush.
  private readonly _maxEntries: number;
  /** A function, since a deep Proxy around the tree would wrap a field, and the typed arrays inside it. */
  private _contents!: () => Items<T>;
  /** What `data` was last given, or a list last gave, until the next write. */
  private _saved: RBushNode<T> | undefined;

  /** `maxEntries` is the size of the nodes that `toJSON` writes. */
  constructor(maxEntries = DEFAULT_MAX_ENTRIES) {
    this._maxEntries = Math.floor(Math.max(4, maxEntries)) || DEFAULT_MAX_ENTRIES;
    this.clear();
  }

  /** The items as a tree of rbush's nodes. A write leaves the nodes that were read before it as they are. */
  get data(): RBushNode<T> {
    if (this._saved !== undefined) return this._saved;
    const root = this._contents().root(Math.min(this._maxEntries, MAX_CAPACITY));
    // An index keeps its nodes itself, and must see each read to know that they are still wanted.
    if (this._contents() instanceof ItemList) this._saved = root;
    return root;
  }

  set data(root: RBushNode<T>) {
    const items = itemsOf(root);
    if (items.length > MAX_LISTED) this._hold(new ItemIndex(this, items));
    else {
      const list = new ItemList(this);
      list.load(items);
      this._hold(list);
    }
    this._saved = root;
  }

  all(): T[] {
    return this._contents().all();
  }

  /** The items that meet the box, in no stated order. Touching counts. */
  search(box: BBox): T[] {
    return this._contents().search(box);
  }

  collides(box: BBox): boolean {
    return this._contents().collides(box);
  }

  /** The `n` nearest items that pass `predicate`, nearest first. As in rbush-knn, a limit of zero is no limit. */
  knn(x: number, y: number, n?: number, predicate?: ((item: T) => unknown) | null, maxDistance?: number): T[] {
    if (Number.isNaN(+x) || Number.isNaN(+y)) return [];
    const k = n !== undefined && Number.isSafeInteger(n) && n > 0 ? n : Infinity;
    const limit = Math.abs(maxDistance ?? 0) || Infinity;
    return this._contents().nearest({ x: +x, y: +y, k, maxDistance: limit, accept: predicate || undefined });
  }

  insert(item: T): this {
    if (!item) return this;
    if (this._contents() instanceof ItemList && this._contents().size === MAX_LISTED) return this._outgrow([item]);
    this._contents().insert(item);
    this._saved = undefined;
    return this;
  }

  load(items: ArrayLike<T>): this {
    if (!items?.length) return this;
    if (this._contents() instanceof ItemList && this._contents().size + items.length > MAX_LISTED)
      return this._outgrow(items);
    this._contents().load(items);
    this._saved = undefined;
    return this;
  }

  /** Removes one copy of this very item, or else one at its place for which `equals(item, stored)` holds. */
  remove(item: T, equals?: (a: T, b: T) => unknown): this {
    if (!item) return this;
    this._contents().remove(item, equals);
    this._saved = undefined;
    return this;
  }

  clear(): this {
    this._hold(new ItemList(this));
    this._saved = undefined;
    return this;
  }

  /** Override this for items that are not boxes themselves. */
  toBBox(item: T): BBox {
    return item as BBox;
  }

  /** Never called: `toBBox` tells all that the index needs. It is here for subclasses that override or use it. */
  compareMinX(a: T, b: T): number {
    return (a as BBox).minX - (b as BBox).minX;
  }

  /** As `compareMinX`. */
  compareMinY(a: T, b: T): number {
    return (a as BBox).minY - (b as BBox).minY;
  }

  /** A tree that rbush's `fromJSON` takes. */
  toJSON(): RBushNode<T> {
    return this.data;
  }

  /** Replaces the items by those of a tree from `toJSON`, this class's or rbush's. */
  fromJSON(root: RBushNode<T>): this {
    this.data = root;
    return this;
  }

  private _hold(contents: Items<T>): void {
    this._contents = () => contents;
  }

  private _outgrow(added: ArrayLike<T>): this {
    const items = this._contents().size === 0 ? added : this._contents().all().concat(Array.from(added));
    this._hold(new ItemIndex(this, items));
    this._saved = undefined;
    return this;
  }
}

/** A drop-in for rbush-knn. */
export function knn<T>(
  tree: RBush<T>,
  x: number,
  y: number,
  n?: number,
  predicate?: ((item: T) => unknown) | null,
  maxDistance?: number,
): T[] {
  // A subclass may have a `knn` of its own, which calls this function.
  return RBush.prototype.knn.call(tree, x, y, n, predicate as (item: unknown) => unknown, maxDistance) as T[];
}
