import type { AnyId } from '../ids/id.js';
import { encodedWords, type Value, WordBuffer } from '../pages/words.js';

export const enum Operation {
  /** An id and its new value. */
  Put,
  /** An id. */
  Remove,
  Clear,
  /** The new collection's catalogue entry. */
  Create,
  Drop,
  /** A value that only the collection's contents understand. */
  Patch,
}

/** An operation starts with its length in words, then a word that holds its collection's serial above these bits. */
const enum Tag {
  Operation = 7,
  TextId = 8,
  Bits = 4,
}

const HEAD_WORDS = 2;
const BLOCK = 4096;

/**
 * A run of logical operations. The same encoding serves the log, undo and recovery: the undo of a change is the
 * operation that restores the old value.
 */
export class Operations extends WordBuffer {
  addPut(serial: number, id: AnyId, value: Value): void {
    const at = this.open(serial, Operation.Put, id);
    this.addValue(value);
    this.close(at);
  }

  addRemove(serial: number, id: AnyId): void {
    this.close(this.open(serial, Operation.Remove, id));
  }

  addPatch(serial: number, value: Value): void {
    const at = this.open(serial, Operation.Patch);
    this.addValue(value);
    this.close(at);
  }

  addWhole(serial: number, operation: Operation.Clear | Operation.Drop): void {
    this.close(this.open(serial, operation));
  }

  addCreate(serial: number, entry: Uint8Array): void {
    const at = this.open(serial, Operation.Create);
    this.addBytes(entry);
    this.close(at);
  }

  /** Where the operation after the one at `at` starts. */
  next(at: number): number {
    return at + this.i32[at];
  }

  /** Visits each operation from `from` on, last first: the order of undo. It goes by blocks, to need little memory. */
  backwards(from: number, visit: (at: number) => void): void {
    const blocks: number[] = [];
    for (let at = from, count = 0; at < this.length; at = this.next(at)) if (count++ % BLOCK === 0) blocks.push(at);
    for (let end = this.length, start = blocks.pop(); start !== undefined; end = start, start = blocks.pop()) {
      const starts: number[] = [];
      for (let at = start; at < end; at = this.next(at)) starts.push(at);
      for (let i = starts.length - 1; i >= 0; i--) visit(starts[i]);
    }
  }

  /** Whether the buffer holds all of the operation at `at`. */
  isWhole(at: number): boolean {
    return at < this.length && this.next(at) <= this.length;
  }

  /** Copies the value of a put, which must be numbers, without making a view of it. */
  copyNumbers(at: number, count: number, target: Float64Array, to: number): void {
    for (let i = 0, from = (this.next(at) >> 1) - count; i < count; i++) target[to + i] = this.f64[from + i];
  }

  operationAt(at: number): Operation {
    return this.i32[at + 1] & Tag.Operation;
  }

  serialAt(at: number): number {
    return this.i32[at + 1] >>> Tag.Bits;
  }

  idAt(at: number): AnyId {
    return this.i32[at + 1] & Tag.TextId ? (this.valueAt(at + HEAD_WORDS) as string) : this.f64[(at + HEAD_WORDS) >> 1];
  }

  putValueAt(at: number): Value {
    const id = at + HEAD_WORDS;
    return this.valueAt(id + (this.i32[at + 1] & Tag.TextId ? encodedWords(this.i32[id]) : 2));
  }

  patchAt(at: number): Value {
    return this.valueAt(at + HEAD_WORDS);
  }

  entryAt(at: number): Uint8Array {
    return this.bytesAt(at + HEAD_WORDS);
  }

  private open(serial: number, operation: Operation, id?: AnyId): number {
    const at = this.extend(typeof id === 'number' ? HEAD_WORDS + 2 : HEAD_WORDS);
    this.i32[at + 1] = (serial << Tag.Bits) | (typeof id === 'string' ? Tag.TextId : 0) | operation;
    if (typeof id === 'number') this.f64[(at + HEAD_WORDS) >> 1] = id;
    else if (id !== undefined) this.addValue(id);
    return at;
  }

  private close(at: number): void {
    this.i32[at] = this.length - at;
  }
}
