import { type AnyId, toJson } from '@quoin/core/composite';
import type { Tape } from '@quoin/geometry/internal';

/** The most bytes of an object that is written by hand. */
const SHORT_TEXT = 256;
const MOST_BYTES_PER_UNIT = 3;
/** A position beyond every limit, where writing by hand has to stop. */
const GIVEN_UP = 2 ** 30;

const enum Char {
  Space = 0x20,
  Quote = 0x22,
  Comma = 0x2c,
  Colon = 0x3a,
  Backslash = 0x5c,
  Open = 0x7b,
  Close = 0x7d,
  Tilde = 0x7e,
}

const encoder = /* @__PURE__ */ new TextEncoder();

/** Writes JSON as UTF-8 after the numbers on a tape. */
export class TextWriter {
  private readonly tape: Tape;
  private bytes: Uint8Array = new Uint8Array(3 * SHORT_TEXT);
  private numbers: Float64Array = new Float64Array(this.bytes.buffer);
  private length = 0;

  constructor(tape: Tape) {
    this.tape = tape;
  }

  start(): void {
    this.length = 0;
  }

  /** Returns whether the JSON is that of an object. */
  addJson(id: AnyId, value: unknown): boolean {
    const first = this.length;
    this.reserve(SHORT_TEXT);
    if (!this.addFlat(value)) this.add(toJson(id, value));
    return this.bytes[first] === Char.Open;
  }

  private add(text: string): void {
    this.reserve(MOST_BYTES_PER_UNIT * text.length);
    this.length += encoder.encodeInto(text, this.bytes.subarray(this.length)).written;
  }

  addAscii(text: string): void {
    this.reserve(text.length);
    for (let i = 0; i < text.length; i++) this.bytes[this.length++] = text.charCodeAt(i);
  }

  /** Moves the text to the tape, and returns its length in bytes. */
  finish(): number {
    const { tape, bytes, numbers, length } = this;
    const count = Math.ceil(length / 8);
    for (let at = length; at < 8 * count; at++) bytes[at] = 0;
    const out = tape.reserve(count);
    for (let i = 0; i < count; i++) out[tape.end + i] = numbers[i];
    tape.end += count;
    return length;
  }

  /**
   * Most properties are a few short ASCII strings and numbers. Writing those by hand is quicker than
   * `JSON.stringify` and the encoder. Returns false, with nothing added, for anything else.
   */
  private addFlat(value: unknown): boolean {
    if (typeof value !== 'object' || value === null || Object.getPrototypeOf(value) !== Object.prototype) return false;
    const { bytes, length: first } = this;
    const limit = first + SHORT_TEXT - 1;
    let at = first;
    for (const name in value) {
      const member = (value as Record<string, unknown>)[name];
      bytes[at] = at === first ? Char.Open : Char.Comma;
      at = this.putString(name, at + 1, limit);
      if (at >= limit) return false;
      bytes[at++] = Char.Colon;
      if (typeof member === 'string') at = this.putString(member, at, limit);
      else if (member === null || typeof member === 'boolean' || Number.isFinite(member))
        at = this.put(`${member}`, at, limit);
      else return false;
      if (at >= limit) return false;
    }
    if (at === first) bytes[at++] = Char.Open;
    bytes[at] = Char.Close;
    this.length = at + 1;
    return true;
  }

  private putString(text: string, at: number, limit: number): number {
    const end = this.put(text, at + 1, limit);
    if (end >= limit) return GIVEN_UP;
    this.bytes[at] = this.bytes[end] = Char.Quote;
    return end + 1;
  }

  /** Copies text that needs no escapes, and returns where it ends. */
  private put(text: string, at: number, limit: number): number {
    const { bytes } = this;
    if (at + text.length >= limit) return GIVEN_UP;
    for (let i = 0; i < text.length; i++) {
      const char = text.charCodeAt(i);
      if (char < Char.Space || char > Char.Tilde || char === Char.Quote || char === Char.Backslash) return GIVEN_UP;
      bytes[at + i] = char;
    }
    return at + text.length;
  }

  /** With room for the padding too. */
  private reserve(more: number): void {
    if (this.length + more + 8 <= this.bytes.length) return;
    const old = this.bytes;
    this.numbers = new Float64Array(Math.ceil((this.length + more) / 4) + 1);
    this.bytes = new Uint8Array(this.numbers.buffer);
    this.bytes.set(old);
  }
}
