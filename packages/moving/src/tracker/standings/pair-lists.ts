import { type AnyId, type Collection, Mode } from '@quoin/core/composite';
import { freshKey, type Lists, NumberList, readList, writeList } from '../lists.js';
import { OUTSIDE, PAIR } from '../memberships.js';

/** A list of more than this many numbers is cut into chunks of half as many. */
const LONGEST = 48 * PAIR;

/** Stands for the first chunk's first handle, and so marks a list as cut. */
const CUT = -1;

const isCut = ({ items, length }: NumberList): boolean => length > 0 && items[0] === CUT;

type Save = (id: AnyId, list: NumberList) => void;

/**
 * For each object, pairs of a fence's handle and a number, in order of handle. In a yard of vans that follow each other,
 * one move changes a pair of every van. So a long list is cut into chunks, of which such a change touches one. The
 * object's own record then has the first handle and the key of each chunk. Every method is a step of an action.
 */
export class PairLists {
  private readonly lists: Collection<Lists>;
  private readonly chunks: Collection<Lists>;
  private readonly save: Save;
  private readonly head = new NumberList();
  private readonly chunk = new NumberList();
  private readonly whole = new NumberList();

  /** `save` stores an object's own record. */
  constructor(lists: Collection<Lists>, chunks: Collection<Lists>, save?: Save) {
    this.lists = lists;
    this.chunks = chunks;
    this.save = save ?? ((id, list) => writeList(lists, id, list));
  }

  /** It takes no lock. */
  read(id: AnyId, list: NumberList): NumberList {
    return this.expand(readList(this.lists, id, list));
  }

  /** Turns an object's own record into its list. */
  expand(list: NumberList): NumberList {
    if (!isCut(list)) return list;
    const keys = this.keysIn(list);
    list.length = 0;
    for (const key of keys) {
      const { items, length } = this.chunks.contents.read(key, this.chunk);
      for (let i = 0; i < length; i++) list.push(items[i]);
    }
    return list;
  }

  write(id: AnyId, list: NumberList): void {
    const { head, chunks } = this;
    if (chunks.directory.size === 0 && list.length <= LONGEST) {
      this.save(id, list);
      return;
    }
    const spare = this.lockChunks(id);
    head.length = 0;
    for (let at = 0; at < list.length && list.length > LONGEST; at += LONGEST / 2) {
      const key = spare.pop() ?? freshKey(chunks);
      chunks.put(key, list.items.subarray(at, Math.min(at + LONGEST / 2, list.length)));
      head.push(at === 0 ? CUT : list.items[at]);
      head.push(key);
    }
    for (const key of spare) chunks.remove(key);
    this.save(id, head.length > 0 ? head : list);
  }

  remove(id: AnyId): void {
    if (this.chunks.directory.size > 0) for (const key of this.lockChunks(id)) this.chunks.remove(key);
    this.lists.remove(id);
  }

  /** The number for one handle, or `OUTSIDE`. It takes no lock. */
  get(id: AnyId, handle: number): number {
    this.locate(id, handle);
    return this.chunk.valueFor(handle, OUTSIDE);
  }

  /** `OUTSIDE` removes the pair. */
  set(id: AnyId, handle: number, value: number): void {
    const { chunk } = this;
    this.lists.lockId(id, Mode.X);
    const key = this.locate(id, handle);
    change(chunk, handle, value);
    if (key === undefined) this.write(id, chunk);
    else if (chunk.length > 0 && chunk.length <= LONGEST) writeList(this.chunks, key, chunk);
    else this.write(id, change(this.read(id, this.whole), handle, value));
  }

  /** Reads the pairs around a handle into `chunk`. Returns their key, unless they are the whole list. */
  private locate(id: AnyId, handle: number): number | undefined {
    const list = readList(this.lists, id, this.chunk);
    if (!isCut(list)) return undefined;
    const at = list.seek(handle, PAIR);
    const key = list.items[(at < list.length && list.items[at] === handle ? at : at - PAIR) + 1];
    this.chunks.contents.read(key, list);
    return key;
  }

  private lockChunks(id: AnyId): number[] {
    this.lists.lockId(id, Mode.X);
    const head = readList(this.lists, id, this.head);
    return isCut(head) ? this.keysIn(head) : [];
  }

  private keysIn({ items, length }: NumberList): number[] {
    return Array.from({ length: length / PAIR }, (_, i) => items[i * PAIR + 1]);
  }
}

function change(list: NumberList, handle: number, value: number): NumberList {
  list.splice(
    list.seek(handle, PAIR),
    list.has(handle, PAIR) ? PAIR : 0,
    ...(value === OUTSIDE ? [] : [handle, value]),
  );
  return list;
}
