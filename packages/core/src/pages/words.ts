/** What a collection can store under an id. */
export type Value = Float64Array | string;

/** The low bits of a value's first word; the rest is its length. */
const enum Form {
  Numbers,
  Latin1,
  Utf16,
  Bits = 2,
  Mask = 3,
}

const INITIAL_WORDS = 64;
/** A buffer that one large value has stretched beyond this is not kept. */
const KEPT_WORDS = 1 << 18;
/** `String.fromCharCode` takes its units on the stack. */
const DECODE_UNITS = 4096;

const even = (words: number): number => (words + 1) & ~1;

/**
 * A growing buffer of words, and the encoding of values in it. A value starts on an even word with its length and
 * form. Text follows at once, as Latin-1 or UTF-16 so that lone surrogates survive. Numbers follow after a word of padding.
 */
export class WordBuffer {
  i32!: Int32Array;
  f64!: Float64Array;
  u16!: Uint16Array;
  u8!: Uint8Array;
  /** Words in use; always even. */
  length = 0;

  constructor(buffer: ArrayBufferLike = new ArrayBuffer(4 * INITIAL_WORDS)) {
    this.view(buffer);
  }

  private view(buffer: ArrayBufferLike): void {
    this.i32 = new Int32Array(buffer);
    this.f64 = new Float64Array(buffer);
    this.u16 = new Uint16Array(buffer);
    this.u8 = new Uint8Array(buffer);
  }

  reset(): void {
    this.length = 0;
    if (this.i32.length > KEPT_WORDS) this.view(new ArrayBuffer(4 * INITIAL_WORDS));
  }

  /** Appends an even number of unspecified words and returns the index of the first. */
  extend(words: number): number {
    const at = this.length;
    if (at + words > this.i32.length) this.reserve(Math.max(at + words, even(Math.ceil(1.5 * at))));
    this.length = at + words;
    return at;
  }

  reserve(words: number): void {
    if (words <= this.i32.length) return;
    const used = this.i32.subarray(0, this.length);
    this.view(new ArrayBuffer(4 * words));
    this.i32.set(used);
  }

  /** Appends `words[from]` up to `words[to]`. */
  append(words: Int32Array, from: number, to: number): void {
    const at = this.extend(to - from);
    copyWords(words, from, this.i32, at, to - from);
  }

  addValue(value: Value): void {
    if (typeof value === 'string') this.addText(value);
    else this.addNumbers(value, 0, value.length);
  }

  addNumbers(numbers: Float64Array, from: number, count: number): void {
    const at = this.extend(2 + 2 * count);
    const { i32, f64 } = this;
    i32[at] = (count << Form.Bits) | Form.Numbers;
    i32[at + 1] = 0;
    if (count > 16 && count === numbers.length) f64.set(numbers, (at >> 1) + 1);
    else for (let i = 0, to = (at >> 1) + 1; i < count; i++) f64[to + i] = numbers[from + i];
  }

  private addText(text: string): void {
    const count = text.length;
    const at = this.addHead((count << Form.Bits) | Form.Latin1);
    const { u8 } = this;
    let bits = 0;
    for (let i = 0, to = 4 * (at + 1); i < count && bits <= 0xff; i++) {
      const unit = text.charCodeAt(i);
      bits |= unit;
      u8[to + i] = unit;
    }
    if (bits <= 0xff) return;
    this.length = at;
    this.addHead((count << Form.Bits) | Form.Utf16);
    const { u16 } = this;
    for (let i = 0, to = 2 * (at + 1); i < count; i++) u16[to + i] = text.charCodeAt(i);
  }

  /** Bytes are stored as Latin-1 text. */
  addBytes(bytes: Uint8Array): void {
    const at = this.addHead((bytes.length << Form.Bits) | Form.Latin1);
    this.u8.set(bytes, 4 * (at + 1));
  }

  bytesAt(at: number): Uint8Array {
    return this.u8.slice(4 * (at + 1), 4 * (at + 1) + (this.i32[at] >>> Form.Bits));
  }

  /** Makes room for text, with its padding zeroed so that equal texts have equal words. */
  private addHead(head: number): number {
    const at = this.extend(encodedWords(head));
    this.i32[this.length - 1] = 0;
    this.i32[this.length - 2] = 0;
    this.i32[at] = head;
    return at;
  }

  /** Decodes the value at a word. Numbers are a view of this buffer. */
  valueAt(at: number): Value {
    const count = this.i32[at] >>> Form.Bits;
    const form = this.i32[at] & Form.Mask;
    if (form === Form.Numbers) return this.f64.subarray((at >> 1) + 1, (at >> 1) + 1 + count);
    const units = form === Form.Utf16 ? this.u16 : this.u8;
    const first = (at + 1) * (form === Form.Utf16 ? 2 : 4);
    let text = '';
    if (count <= 12) {
      for (let i = 0; i < count; i++) text += String.fromCharCode(units[first + i]);
      return text;
    }
    for (let i = 0; i < count; i += DECODE_UNITS) {
      const piece = units.subarray(first + i, first + Math.min(i + DECODE_UNITS, count));
      text += Reflect.apply(String.fromCharCode, undefined, piece);
    }
    return text;
  }
}

/** The words that a value takes, given its first. */
export function encodedWords(head: number): number {
  const count = head >>> Form.Bits;
  const form = head & Form.Mask;
  if (form === Form.Numbers) return 2 + 2 * count;
  return even(1 + (form === Form.Utf16 ? (count + 1) >> 1 : (count + 3) >> 2));
}

/** Copies between different buffers. A loop beats making a subarray for short runs. */
export function copyWords(source: Int32Array, from: number, target: Int32Array, to: number, count: number): void {
  if (count > 64) target.set(source.subarray(from, from + count), to);
  else for (let i = 0; i < count; i++) target[to + i] = source[from + i];
}
