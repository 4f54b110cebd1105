import { checksum } from '../../pages/checksum.js';
import type { File } from '../disk.js';
import { damaged } from '../failures.js';
import type { LogSpan } from '../header.js';
import { GROUP_BYTES, GROUP_ROOM, Group, groupBytes, SECTOR_BYTES } from './layout.js';

/** A run of a file in memory, so that small groups do not cost a system call each. */
const WINDOW_BYTES = 2 * GROUP_BYTES;

/** Finds the valid groups of one epoch in one file. */
class GroupFinder {
  readonly size: number;
  readonly i32: Int32Array;
  private readonly f64: Float64Array;
  private readonly file: File;
  private readonly epoch: number;
  private from = 0;
  private to = 0;

  constructor(file: File, epoch: number) {
    this.file = file;
    this.epoch = epoch;
    this.size = Math.floor(file.size() / 8) * 8;
    this.i32 = new Int32Array(Math.min(WINDOW_BYTES, this.size) / 4);
    this.f64 = new Float64Array(this.i32.buffer);
  }

  /** The address in `i32` of the group at an offset, or -1. The group's `field` must pass `test`. */
  find(offset: number, field: Group, test: (position: number) => boolean): number {
    if (offset < this.from || Math.min(offset + GROUP_BYTES, this.size) > this.to) this.slide(offset);
    const { i32 } = this;
    const room = (this.to - offset) / 4 - Group.Records;
    const at = (offset - this.from) / 4;
    if (room < 0 || i32[at + Group.Epoch] !== this.epoch || !test(this.f64[(at + field) >> 1])) return -1;
    const length = i32[at + Group.Length];
    if (length < 0 || length > Math.min(room, GROUP_ROOM)) return -1;
    const sum = checksum(i32, at + Group.Checksum + 1, at + Group.Records + length, this.epoch);
    return sum === i32[at + Group.Checksum] ? at : -1;
  }

  private slide(offset: number): void {
    const words = this.i32.subarray(0, Math.max(0, this.size - offset) / 4);
    this.from = offset;
    this.to = offset + (this.file.read(words, offset) ? words.byteLength : 0);
  }
}

/** Told of the records in a group, as the words `from` up to `to`, and of the group's position. */
export type GroupVisitor = (words: Int32Array, from: number, to: number, position: number) => void;

/** Reads the log that follows a checkpoint. It changes nothing. */
export class LogReader {
  /** After `follow`: how much of each file the log takes, from its first byte. */
  readonly lengths = [0, 0];
  private readonly span: LogSpan;
  private readonly finders: GroupFinder[];

  constructor(files: readonly File[], span: LogSpan) {
    this.span = span;
    this.finders = files.map((file) => new GroupFinder(file, span.epoch));
  }

  /** Visits the unbroken run of groups from the start, and returns the position at which it ends. */
  follow(visit?: GroupVisitor): number {
    const { logFile, logOffset, logStart } = this.span;
    let position = logStart;
    const isNext = (found: number): boolean => found === position;
    for (const file of [logFile, logFile ^ 1]) {
      const finder = this.finders[file];
      for (let offset = file === logFile ? logOffset : 0; ; ) {
        const at = finder.find(offset, Group.Position, isNext);
        this.lengths[file] = offset;
        if (at < 0) break;
        const length = finder.i32[at + Group.Length];
        visit?.(finder.i32, at + Group.Records, at + Group.Records + length, position);
        offset += groupBytes(length);
        position += groupBytes(length);
      }
    }
    return position;
  }

  /**
   * Returns where the log ends. Throws if the header, its sync mark or a later group says that more had been synced.
   * Later groups prove nothing if the log `hasGrown` meanwhile.
   */
  verify(witnessed: number, hasGrown?: () => boolean): number {
    const { span, finders } = this;
    const end = this.follow();
    const isBeyond = (synced: number): boolean => synced > end;
    const cut = end < Math.max(span.mark, witnessed) || finders[span.logFile].size < span.logOffset;
    let lost = cut;
    for (const finder of finders) {
      for (let offset = 0; offset < finder.size && !lost; offset += SECTOR_BYTES) {
        lost = finder.find(offset, Group.Synced, isBeyond) >= 0;
      }
    }
    if (cut || (lost && !hasGrown?.()))
      throw damaged(`has a log that is damaged at position ${end}, in a part that had been synced`);
    return end;
  }
}
