import type { Operations } from '../../log/operations.js';
import { checksum } from '../../pages/checksum.js';
import { copyWords } from '../../pages/words.js';
import { reserveShared } from '../../store/shared.js';
import { MAX_THREADS } from '../../threads/registry.js';
import type { File, StoreFiles } from '../disk.js';
import { damaged, isLackOfRoom } from '../failures.js';
import { type LogSpan, writeSyncMark } from '../header.js';
import type { FileMutexes } from '../mutexes.js';
import { GROUP_BYTES, GROUP_ROOM, Group, groupBytes, Head, RecordType } from './layout.js';

const enum State {
  /** Where the group in the buffer will go. */
  Position,
  /** Words of records in the buffer. */
  Used,
  Synced,
  Epoch,
  Timestamp,
  LastTransaction,
  Syncs,
  /** The file being written. */
  Active,
  /** For each file: the position of its first byte, and its size. */
  Base,
  Size = Base + 2,
  /** For each thread: where its oldest open transaction starts, or Infinity. */
  Oldest = Size + 2,
}

/** A sync is quicker when the file's size stays the same, so small groups are written into zeros laid out ahead. */
const SMALL_GROUP_BYTES = 16 << 10;
const MAX_AHEAD_BYTES = 512 << 10;

/** The file always reaches this many pages past the log. On a full disk, recovery cuts them off to save a drop. */
const RESERVE_PAGES = 16;
/** The records of a drop take less than this. */
const DROP_WORDS = 128;

export interface LogMemory {
  readonly state: SharedArrayBuffer;
  readonly buffer: SharedArrayBuffer;
}

/**
 * Appends to the log, which is kept in two files that take turns. Records gather in one buffer for all threads, and
 * leave it as a group. Outside the `append` mutex, the group in the buffer starts with a whole record.
 */
export class LogWriter {
  private readonly files: readonly File[];
  private readonly header: File;
  private readonly mutexes: FileMutexes;
  private readonly state: Float64Array;
  private readonly i32: Int32Array;
  private readonly f64: Float64Array;
  /** This thread's open transactions, oldest first, each with the position of a group at or before its first step. */
  private readonly open = new Map<number, number>();
  private readonly oldestAt: number;
  private readonly reserveBytes: number;
  /** The group of this thread's last record. */
  private ownGroup = -1;

  static reserve(): LogMemory {
    return { state: reserveShared(8 * (State.Oldest + MAX_THREADS)), buffer: reserveShared(GROUP_BYTES) };
  }

  constructor({ logs, header }: StoreFiles, mutexes: FileMutexes, memory: LogMemory, pageSize: number) {
    this.reserveBytes = RESERVE_PAGES * pageSize;
    this.files = logs;
    this.header = header;
    this.mutexes = mutexes;
    this.state = new Float64Array(memory.state);
    this.i32 = new Int32Array(memory.buffer);
    this.f64 = new Float64Array(memory.buffer);
    this.oldestAt = State.Oldest + (mutexes.registry?.thread ?? 0);
  }

  /** Roughly where the next record goes. Exact only inside the `append` mutex. */
  get end(): number {
    return this.state[State.Position] + 4 * this.state[State.Used];
  }

  get unsynced(): number {
    return this.end - this.state[State.Synced];
  }

  /** Whether every record that this thread has appended is on disk. */
  get ownSynced(): boolean {
    return this.state[State.Synced] > this.ownGroup;
  }

  get bytes(): number {
    return this.state[State.Size] + this.state[State.Size + 1];
  }

  get syncs(): number {
    return this.state[State.Syncs];
  }

  /** Sets up the memory of a store that is being opened, to go on at the start of a file. */
  start(epoch: number, position: number, timestamp: number, active: number): void {
    const { state } = this;
    state[State.Active] = active;
    state[State.Epoch] = epoch;
    state[State.Position] = position;
    state[State.Synced] = position;
    state[State.Timestamp] = timestamp;
    state.fill(position, State.Base, State.Base + 2);
    state.fill(Infinity, State.Oldest);
    for (const file of [0, 1]) state[State.Size + file] = this.files[file].size();
  }

  appendAtomic(redo: Operations): void {
    this.mutexes.append.run(() => {
      const length = Head.Body + redo.length;
      const at = this.openRecord(RecordType.Atomic, length);
      this.f64[(at + Head.Timestamp) >> 1] = this.nextTimestamp(at);
      this.add(redo.i32, 0, redo.length);
      if (length > GROUP_ROOM) this.writeGroup();
    });
  }

  begin(): number {
    return this.mutexes.append.run(() => {
      const { state } = this;
      const transaction = (state[State.LastTransaction] + 1) | 0 || 1;
      state[State.LastTransaction] = transaction;
      if (this.open.size === 0) state[this.oldestAt] = state[State.Position];
      this.open.set(transaction, state[State.Position]);
      return transaction;
    });
  }

  appendStep(transaction: number, redo: Operations, undo: Operations, undoFrom: number): void {
    this.mutexes.append.run(() => {
      const length = Head.Body + redo.length + undo.length - undoFrom;
      const at = this.openRecord(RecordType.Step, length);
      this.i32[at + Head.Transaction] = transaction;
      this.i32[at + Head.RedoLength] = redo.length;
      this.add(redo.i32, 0, redo.length);
      this.add(undo.i32, undoFrom, undo.length);
      if (length > GROUP_ROOM) this.writeGroup();
    });
  }

  appendEnd(transaction: number, committed: boolean, last?: Operations): void {
    this.mutexes.append.run(() => {
      const length = Head.Body + (committed ? 2 : 0) + (last?.length ?? 0);
      const at = this.openRecord(committed ? RecordType.Commit : RecordType.Abort, length);
      this.i32[at + Head.Transaction] = transaction;
      this.i32[at + Head.RedoLength] = 0;
      if (committed) {
        this.f64[(at + Head.Body) >> 1] = this.nextTimestamp(at);
        this.state[State.Used] += 2;
      }
      if (last !== undefined) this.add(last.i32, 0, last.length);
      if (length > GROUP_ROOM) this.writeGroup();
      this.open.delete(transaction);
      this.state[this.oldestAt] = this.open.values().next().value ?? Infinity;
    });
  }

  /**
   * Returns once every record appended so far is on disk. Other threads go on appending meanwhile. A thread may be
   * terminated anywhere in it: each write is noted only when it is done, and the next sync repeats one that is not.
   */
  sync(): void {
    const wanted = this.mutexes.append.run(() => (this.unsynced > 0 ? this.end : 0));
    if (wanted > 0) this.syncUpTo(wanted);
  }

  syncUpTo(wanted: number): void {
    const { mutexes, state } = this;
    mutexes.sync.run(() => {
      if (state[State.Synced] >= wanted) return;
      const { position, files } = mutexes.append.run(() => this.handOver());
      this.syncFiles(files, position);
      mutexes.append.run(() => this.noteSynced(position));
    });
  }

  /** Syncs and shuts the mutexes in one step, so that no commit can be appended and then left behind. */
  shut(): void {
    const { mutexes } = this;
    mutexes.sync.run(() =>
      mutexes.append.run(() => {
        const { position, files } = this.handOver();
        if (this.unsynced > 0) this.syncFiles(files, position);
        this.noteSynced(position);
        mutexes.shut();
      }),
    );
  }

  /** Ends the group, for a checkpoint. Goes on in the other file if nothing from `neededFrom` on is in it. */
  mark(neededFrom: number): LogSpan {
    return this.mutexes.append.run(() => {
      const { state } = this;
      this.writeGroup();
      const mark = state[State.Position];
      const base = state[State.Base + state[State.Active]];
      if (neededFrom >= base && mark > base) {
        state[State.Active] ^= 1;
        state[State.Base + state[State.Active]] = mark;
      }
      const logStart = Math.min(mark, ...state.subarray(State.Oldest));
      const logFile = this.fileOf(logStart);
      const logOffset = logStart - state[State.Base + logFile];
      return { epoch: state[State.Epoch], mark, logStart, logFile, logOffset, timestamp: state[State.Timestamp] };
    });
  }

  /** Empties up to `mostBytes` of the idle file, if it is not needed and over `keptBytes`. Returns whether it is done. */
  trim(neededFrom: number, keptBytes: number, mostBytes: number): boolean {
    const { state } = this;
    const idle = state[State.Active] ^ 1;
    if (this.fileOf(neededFrom) === idle || state[State.Size + idle] <= keptBytes) return true;
    this.resize(idle, Math.max(keptBytes, state[State.Size + idle] - mostBytes));
    return state[State.Size + idle] === keptBytes;
  }

  /** Empties both files, once the header names an epoch that they do not hold. */
  erase(): void {
    for (const file of [0, 1]) if (this.state[State.Size + file] > 0) this.resize(file, 0);
  }

  /** Cuts off what follows the log in each file. For a recovery that has no room for its checkpoint. */
  cutTo(lengths: readonly number[]): void {
    for (const file of [0, 1]) {
      if (this.state[State.Size + file] > lengths[file]) this.resize(file, lengths[file]);
      this.files[file].sync();
    }
  }

  /** Makes sure that the file has room for the records in the buffer and for a drop. Returns false if the disk is full. */
  layOutRoom(): boolean {
    return this.mutexes.append.run(() => {
      const { state } = this;
      const offset = state[State.Position] - state[State.Base + state[State.Active]];
      try {
        this.extend(offset, offset + groupBytes(state[State.Used] + DROP_WORDS), true);
        return true;
      } catch (error) {
        if (isLackOfRoom(error)) return false;
        throw error;
      }
    });
  }

  /** Reads written log, up to `to` or the end of a file or a group's worth. */
  read(from: number, to: number): Int32Array {
    return this.mutexes.append.run(() => {
      const { state } = this;
      const file = this.fileOf(from);
      const end = file === state[State.Active] ? to : Math.min(to, state[State.Base + (file ^ 1)]);
      const words = new Int32Array(Math.min(end - from, GROUP_BYTES) / 4);
      if (!this.files[file].read(words, from - state[State.Base + file])) throw damaged('has a log that is cut short');
      return words;
    });
  }

  /** The position up to which the files hold the log. */
  written(): number {
    return this.mutexes.append.run(() => this.state[State.Position]);
  }

  private fileOf(position: number): number {
    const active = this.state[State.Active];
    return position >= this.state[State.Base + active] ? active : active ^ 1;
  }

  private resize(file: number, size: number): void {
    this.files[file].truncate(size);
    this.state[State.Size + file] = size;
  }

  /** Writes the buffer, and says which files a sync must cover. */
  private handOver(): { position: number; files: File[] } {
    const { state, files } = this;
    this.writeGroup();
    const first = this.fileOf(state[State.Synced]);
    const active = state[State.Active];
    const position = state[State.Position];
    const both = first !== active && position > state[State.Base + active];
    return { position, files: both ? [files[first], files[active]] : [files[first]] };
  }

  private syncFiles(files: File[], position: number): void {
    for (const file of files) file.sync();
    writeSyncMark(this.header, position);
  }

  private noteSynced(position: number): void {
    this.state[State.Synced] = position;
    this.state[State.Syncs]++;
  }

  /** Microseconds since 1970. The clock is read once a group, since reading it costs as much as the rest of an append. */
  private nextTimestamp(at: number): number {
    const { state } = this;
    const fresh = at === Group.Records || this.i32[at + Head.Type] === RecordType.Commit;
    state[State.Timestamp] = Math.max(state[State.Timestamp] + 1, fresh ? 1000 * Date.now() : 0);
    return state[State.Timestamp];
  }

  /** Returns the address of the record's head. Only a record too long for any group spans several. */
  private openRecord(type: RecordType, length: number): number {
    const { state, i32 } = this;
    if (state[State.Used] + length > GROUP_ROOM) this.writeGroup();
    const at = (Group.Records + state[State.Used]) | 0;
    this.ownGroup = state[State.Position];
    i32[at + Head.Length] = length;
    i32[at + Head.Type] = type;
    state[State.Used] += Head.Body;
    return at;
  }

  private add(words: Int32Array, from: number, to: number): void {
    const { state } = this;
    for (let at = from; at < to; ) {
      if (state[State.Used] === GROUP_ROOM) this.writeGroup();
      const used = state[State.Used] | 0;
      const count = Math.min(to - at, GROUP_ROOM - used);
      copyWords(words, at, this.i32, Group.Records + used, count);
      state[State.Used] = used + count;
      at += count;
    }
  }

  private writeGroup(): void {
    const { state, i32, f64 } = this;
    const length = state[State.Used] | 0;
    if (length === 0) return;
    const bytes = groupBytes(length);
    const end = Group.Records + length;
    i32[Group.Epoch] = state[State.Epoch];
    i32[Group.Length] = length;
    f64[Group.Position >> 1] = state[State.Position];
    f64[Group.Synced >> 1] = state[State.Synced];
    i32[Group.Checksum] = checksum(i32, Group.Checksum + 1, end, i32[Group.Epoch]);
    i32.fill(0, end, bytes / 4);

    const file = state[State.Active];
    const offset = state[State.Position] - state[State.Base + file];
    this.extend(offset + bytes, offset + bytes, bytes <= SMALL_GROUP_BYTES);
    this.files[file].write(i32.subarray(0, bytes / 4), offset);
    state[State.Position] += bytes;
    state[State.Used] = 0;
  }

  /** Writes zeros, from `from` on at the earliest, so that the file has its reserve after a log that reaches `end`. */
  private extend(from: number, end: number, layAhead: boolean): void {
    const { state } = this;
    const file = state[State.Active];
    if (end + this.reserveBytes <= state[State.Size + file]) return;
    const start = Math.max(from, state[State.Size + file]);
    const size = end + this.reserveBytes + (layAhead ? Math.min(Math.max(end, SMALL_GROUP_BYTES), MAX_AHEAD_BYTES) : 0);
    try {
      this.files[file].write(new Int32Array((size - start) / 4), start);
      state[State.Size + file] = size;
    } catch (error) {
      if (!layAhead || !isLackOfRoom(error)) throw error;
      this.extend(from, end, false);
    }
  }
}
