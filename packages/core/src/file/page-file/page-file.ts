import { corruptPage } from '../../errors.js';
import { checksum } from '../../pages/checksum.js';
import { reserveShared } from '../../store/shared.js';
import type { File } from '../disk.js';
import { damaged, isLackOfRoom, NoRoom } from '../failures.js';
import type { TableRoot } from '../header.js';
import { Overlay, type OverlayMemory } from './overlay.js';
import { Slots } from './slots.js';

/** An entry of the page table. A page with slot 0 is all zeros. In `latest`, minus a cell of the overlay may stand for a slot. */
export const enum Place {
  Slot,
  Checksum,
  Words,
}

const enum Tally {
  /** Of `latest`, and of `image`, whose shape an eviction in the middle of a checkpoint must not change. */
  PageCount,
  ImagePageCount,
  FileSlots,
  Unsynced,
  Syncs,
  Writing,
  Length,
}

/** Where changed pages go. Unless it is `ToFile`, that is the overlay. */
const enum Writing {
  ToFile,
  /** The disk is full. */
  Stalled,
  /** The store is read-only. */
  Never,
}

/** A sync takes time in proportion to what it saves, and it holds up a writer. */
const MAX_UNSYNCED_BYTES = 2 << 20;

/** A page can have a slot in the last checkpoint, in the next, in a backup, and for its latest content. */
const SLOTS_PER_PAGE = 5;

/** A file is not worth compacting for less than this. */
const SMALL_FILE_BYTES = 256 << 10;

export interface PageFileMemory {
  readonly pageSize: number;
  readonly capacity: number;
  readonly accesses: SharedArrayBuffer;
  readonly latest: SharedArrayBuffer;
  readonly image: SharedArrayBuffer;
  readonly changed: SharedArrayBuffer;
  readonly unsaved: SharedArrayBuffer;
  readonly slots: SharedArrayBuffer;
  readonly overlay: OverlayMemory;
}

/** The table's pages are called table nodes. Each level lists the table nodes of the one below; this gives each level's first. */
function levelStarts(capacity: number, perNode: number): number[] {
  const starts = [0];
  let entries = Math.max(capacity, 2);
  for (; entries > 1; entries = Math.ceil(entries / perNode)) {
    starts.push(starts[starts.length - 1] + Math.ceil(entries / perNode));
  }
  return starts;
}

/**
 * The page file and its copy-on-write page table. `latest` says where each page was last written. `image` is the table
 * of the checkpoint that is being written, or else of the last one; a slot that it names is never overwritten.
 * Callers hold the `pages` mutex.
 */
export class PageFile {
  readonly pageSize: number;
  readonly slots: Slots;
  /** May throw a better reason than damage when the file does not hold what the table says. */
  onMismatch: (() => void) | undefined = undefined;
  private readonly file: File;
  private readonly overlay: Overlay;
  /** The last write that found no room, if this thread made it. */
  private lack: Error | undefined = undefined;
  private readonly accesses: Float64Array;
  private readonly latest: Int32Array;
  private readonly image: Int32Array;
  /** For each table node: whether `latest` may differ from `image`, and whether `image` differs from the disk. */
  private readonly changed: Buffer;
  private readonly unsaved: Buffer;
  private readonly perNode: number;
  private readonly levels: number[];
  private readonly scratch: Int32Array;

  /** Room for `capacity` pages, in a file that has `fileSlots` already. Untouched memory costs nothing. */
  static reserve(pageSize: number, capacity: number, fileSlots = 0, shared = false): PageFileMemory {
    const nodes = (levelStarts(capacity, pageSize / (4 * Place.Words)).pop() as number) + 1;
    return {
      pageSize,
      capacity,
      accesses: reserveShared(8 * Tally.Length),
      latest: reserveShared(nodes * pageSize),
      image: reserveShared(nodes * pageSize),
      changed: reserveShared(nodes),
      unsaved: reserveShared(nodes),
      slots: Slots.reserve(Math.max(fileSlots, SLOTS_PER_PAGE * (capacity + nodes))),
      overlay: Overlay.reserve(shared, capacity * pageSize),
    };
  }

  constructor(file: File, memory: PageFileMemory) {
    this.file = file;
    this.pageSize = memory.pageSize;
    this.overlay = new Overlay(memory.pageSize, memory.overlay);
    this.slots = new Slots(memory.slots);
    this.accesses = new Float64Array(memory.accesses);
    this.latest = new Int32Array(memory.latest);
    this.image = new Int32Array(memory.image);
    this.changed = Buffer.from(memory.changed);
    this.unsaved = Buffer.from(memory.unsaved);
    this.perNode = memory.pageSize / (4 * Place.Words);
    this.levels = levelStarts(memory.capacity, this.perNode);
    this.scratch = new Int32Array(memory.pageSize / 4);
  }

  get bytes(): number {
    return this.accesses[Tally.FileSlots] * this.pageSize;
  }

  get syncs(): number {
    return this.accesses[Tally.Syncs];
  }

  get pageCount(): number {
    return this.accesses[Tally.PageCount];
  }

  get root(): TableRoot {
    const at = this.entryOf(this.depth, 0) * Place.Words;
    return { pageCount: this.imagePageCount, rootSlot: this.image[at], rootChecksum: this.image[at + Place.Checksum] };
  }

  /** Whether pages have been written or discarded since `freeze`. */
  get ahead(): boolean {
    return this.changed.includes(1);
  }

  /** Whether changed pages stay in memory. No checkpoint that is being written can then be completed. */
  get stalled(): boolean {
    return this.accesses[Tally.Writing] !== Writing.ToFile;
  }

  noRoom(): NoRoom {
    const remedy =
      'The store can be read and backed up. It takes writes again once there is room, which a drop can make.';
    return new NoRoom(`${this.lack?.message ?? 'The disk is full.'} ${remedy}`, this.lack?.cause);
  }

  stall(): void {
    this.accesses[Tally.Writing] = Writing.Stalled;
  }

  /** From now on nothing is written to the file. */
  seal(): void {
    this.accesses[Tally.Writing] = Writing.Never;
  }

  /** Ends a stall by writing the overlay's pages, as far as there is room. */
  drain(): void {
    const { latest, overlay } = this;
    this.accesses[Tally.Writing] = Writing.ToFile;
    for (let page = 0; page < this.pageCount && !overlay.empty && !this.stalled; page++) {
      const cell = -latest[page * Place.Words];
      if (cell > 0) this.write(page, overlay.words(cell), false);
    }
  }

  /** Frees the slot that the last checkpoint has for a page, once no recovery can read it. */
  giveUp(page: number, slot: number): void {
    const at = page * Place.Words;
    if (!(slot > 0) || this.latest[at] === slot) return;
    if (this.image[at] === slot) this.setImage(page, 0, 0);
    this.slots.recycleOne(slot);
  }

  /** Whether the file is over `slack` times the size of its live slots. With a `slack` of 1, every free slot counts. */
  isSparse(slack: number): boolean {
    return this.slots.last > slack * this.slots.live + (slack > 1 ? SMALL_FILE_BYTES / this.pageSize : 0);
  }

  /** Reads a checkpoint's table. */
  load({ pageCount, rootSlot, rootChecksum }: TableRoot): void {
    const { image, accesses } = this;
    accesses[Tally.PageCount] = pageCount;
    accesses[Tally.ImagePageCount] = pageCount;
    accesses[Tally.FileSlots] = Math.floor(this.file.size() / this.pageSize);
    image.set([rootSlot, rootChecksum], this.entryOf(this.depth, 0) * Place.Words);
    this.eachNode((level, index, entry) => {
      this.claim(entry);
      this.readNode(level, entry, this.node(this.levels[level] + index));
    });
    for (let page = 0; page < pageCount; page++) this.claim(page);
    this.latest.set(image.subarray(0, pageCount * Place.Words));
    this.unsaved[this.levels[this.depth]] = 1;
  }

  /** Reads a page's latest content, or its content in another table. */
  read(page: number, words: Int32Array, table: Int32Array = this.latest): void {
    if (!this.fetch(table, page, page, words))
      throw corruptPage(page, 'is damaged on disk: its checksum does not match');
  }

  /** Writes a page. With `frozen`, this is also its content in the checkpoint that is being written. */
  write(page: number, words: Int32Array, frozen: boolean): void {
    const { latest, accesses } = this;
    const at = page * Place.Words;
    const old = latest[at];
    const slot = this.stalled ? 0 : this.put(old <= 0 || old === this.image[at] ? 0 : old, words);
    if (slot === 0) {
      this.hold(page, words);
    } else {
      latest[at + Place.Checksum] = checksum(words, 0, words.length, page);
      latest[at] = slot;
      if (old < 0) this.overlay.release(-old);
    }
    accesses[Tally.PageCount] = Math.max(this.pageCount, page + 1);
    if (frozen && slot !== 0) this.setImage(page, slot, latest[at + Place.Checksum]);
    else this.changed[Math.floor(page / this.perNode)] = 1;
  }

  discard(page: number): void {
    const { latest } = this;
    const at = page * Place.Words;
    if (latest[at] === 0) return;
    if (latest[at] < 0) this.overlay.release(-latest[at]);
    else if (latest[at] !== this.image[at]) this.slots.release(latest[at]);
    latest[at] = 0;
    latest[at + Place.Checksum] = 0;
    this.changed[Math.floor(page / this.perNode)] = 1;
  }

  /** Starts a checkpoint's table from the latest one. */
  freeze(): void {
    const { changed, latest, image, perNode } = this;
    for (let node = changed.indexOf(1); node >= 0; node = changed.indexOf(1, node)) {
      changed[node] = 0;
      for (let page = node * perNode; page < (node + 1) * perNode; page++) {
        const at = page * Place.Words;
        if (latest[at] !== image[at]) this.setImage(page, latest[at], latest[at + Place.Checksum]);
      }
    }
  }

  /** Moves a page of the checkpoint from the far end of a sparse file to the front. Returns whether it did. */
  relocate(page: number): boolean {
    const slot = this.image[page * Place.Words];
    if (!this.isOutlying(slot) || slot !== this.latest[page * Place.Words]) return false;
    // A damaged page stays where it is, for whoever reads it to find.
    if (!this.fetch(this.image, page, page, this.scratch)) return false;
    this.write(page, this.scratch, true);
    return true;
  }

  relocateNodes(): void {
    this.eachNode((level, index, entry) => {
      if (this.isOutlying(this.image[entry * Place.Words])) this.unsaved[this.levels[level] + index] = 1;
    });
  }

  /** Writes up to `most` changed table nodes, children before parents. Returns whether the table is now complete. */
  saveTable(most: number): boolean {
    const { unsaved, levels, depth } = this;
    for (let node = unsaved.indexOf(1), left = most; node >= 0; node = unsaved.indexOf(1, node)) {
      const level = levels.findLastIndex((start) => start <= node);
      // The table node that holds the root stays unsaved until the table grows to its level.
      if (level >= depth) break;
      if (left-- === 0) return false;
      const words = this.node(node);
      const slot = words.some((word) => word !== 0) ? this.put(0, words) : 0;
      if (this.stalled) return false;
      unsaved[node] = 0;
      this.setImage(
        this.entryOf(level + 1, node - levels[level]),
        slot,
        slot && checksum(words, 0, words.length, ~level),
      );
    }
    return true;
  }

  /** A copy of the last checkpoint's entries, for `read`. */
  copyTable(): Int32Array {
    return this.image.slice(0, this.imagePageCount * Place.Words);
  }

  /** Verifies what the file holds of a page. */
  verify(page: number): void {
    const at = page * Place.Words;
    this.read(page, this.scratch);
    // On a full disk, the slots of dropped collections may have been given up.
    if (this.image[at] !== this.latest[at] && !this.stalled) this.read(page, this.scratch, this.image);
  }

  verifyTable(): void {
    this.eachNode((level, _, entry) => this.readNode(level, entry, this.scratch));
  }

  sync(): void {
    if (this.accesses[Tally.Unsynced] === 0) return;
    this.file.sync();
    this.accesses[Tally.Unsynced] = 0;
    this.accesses[Tally.Syncs]++;
  }

  /** Syncs if enough has gathered, so that the sync that ends a checkpoint is short. */
  keepUp(): void {
    if (this.accesses[Tally.Unsynced] >= MAX_UNSYNCED_BYTES) this.sync();
  }

  /** Cuts up to `mostBytes` of free slots off the end. Returns whether none is left. */
  trim(mostBytes: number): boolean {
    const { accesses, slots, pageSize } = this;
    const kept = Math.max(slots.last, accesses[Tally.FileSlots] - mostBytes / pageSize);
    if (kept < accesses[Tally.FileSlots]) this.file.truncate(kept * pageSize);
    accesses[Tally.FileSlots] = kept;
    return kept === slots.last;
  }

  private get imagePageCount(): number {
    return this.accesses[Tally.ImagePageCount];
  }

  /** The number of levels of table nodes. The root is the first entry of the level above them. */
  private get depth(): number {
    let depth = 1;
    while (this.perNode ** depth < this.imagePageCount) depth++;
    return depth;
  }

  private entryOf(level: number, index: number): number {
    return this.levels[level] * this.perNode + index;
  }

  private node(node: number): Int32Array {
    return this.image.subarray(node * this.scratch.length, (node + 1) * this.scratch.length);
  }

  /** Visits the table nodes from the top down, each with the entry that names it. */
  private eachNode(visit: (level: number, index: number, entry: number) => void): void {
    for (let level = this.depth - 1; level >= 0; level--) {
      const count = Math.ceil(this.imagePageCount / this.perNode ** (level + 1));
      for (let index = 0; index < count; index++) visit(level, index, this.entryOf(level + 1, index));
    }
  }

  private isOutlying(slot: number): boolean {
    return slot > this.slots.live && slot > this.slots.next;
  }

  private claim(entry: number): void {
    const slot = this.image[entry * Place.Words];
    if (slot > this.accesses[Tally.FileSlots]) throw damaged('has a page file that is cut short');
    if (slot !== 0 && !this.slots.claim(slot)) throw damaged(`has a page table that names slot ${slot} twice`);
  }

  private setImage(entry: number, slot: number, sum: number): void {
    const at = entry * Place.Words;
    if (this.image[at] !== 0) this.slots.retire(this.image[at]);
    this.image[at] = slot;
    this.image[at + Place.Checksum] = sum;
    this.unsaved[Math.floor(entry / this.perNode)] = 1;
    if (entry < this.entryOf(1, 0)) this.accesses[Tally.ImagePageCount] = Math.max(this.imagePageCount, entry + 1);
  }

  private readNode(level: number, entry: number, words: Int32Array): void {
    if (!this.fetch(this.image, entry, ~level, words)) throw damaged('has a damaged page table');
  }

  private fetch(table: Int32Array, entry: number, seed: number, words: Int32Array): boolean {
    const slot = table[entry * Place.Words];
    if (slot <= 0) {
      if (slot === 0) words.fill(0);
      else words.set(this.overlay.words(-slot));
      return true;
    }
    const whole = this.file.read(words, (slot - 1) * this.pageSize);
    if (whole && checksum(words, 0, words.length, seed) === table[entry * Place.Words + Place.Checksum]) return true;
    this.onMismatch?.();
    return false;
  }

  private hold(page: number, words: Int32Array): void {
    const at = page * Place.Words;
    if (this.latest[at] >= 0) {
      const cell = this.overlay.take();
      this.discard(page);
      this.latest[at] = -cell;
    }
    this.overlay.words(-this.latest[at]).set(words);
  }

  /** Writes to a slot, or with 0 to a free one. Returns the slot, or stalls and returns 0 if the disk has no room. */
  private put(given: number, words: Int32Array): number {
    const { accesses, slots } = this;
    const slot = given || slots.next;
    try {
      this.file.write(words, (slot - 1) * this.pageSize);
    } catch (error) {
      if (!isLackOfRoom(error)) throw error;
      this.lack = error as Error;
      this.stall();
      return 0;
    }
    if (given === 0) slots.claim(slot);
    accesses[Tally.Unsynced] += this.pageSize;
    accesses[Tally.FileSlots] = Math.max(accesses[Tally.FileSlots], slot);
    return slot;
  }
}
