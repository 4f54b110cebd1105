// The attribute table of a Shapefile. The common parsers bring back deleted records, round long integers and shift
// dates by the machine's time zone, so its fixed-width fields are cut here.
import { isUtf8 } from 'node:buffer';
import { show } from '@quoin/core/kit';
import iconv from 'iconv-lite';
import { exactNumber } from '../fields/numbers.js';
import { isEncoding, looksWestern, UNKNOWN_ENCODING, WESTERN_NOTE } from '../text.js';
import { type Fields, FileError, type ReadOptions, setField } from '../types.js';

const HEADER_BYTES = 32;
const FIELD_BYTES = 32;
const END_OF_FIELDS = 0x0d;
const DELETED = 0x2a;

/** By the language driver in byte 29. Drivers that writers set whatever the text holds, such as 0x57, are left out. */
const CODE_PAGES: Record<number, string> = {
  1: 'cp437',
  2: 'cp850',
  19: 'cp932',
  38: 'cp866',
  77: 'cp936',
  78: 'cp949',
  79: 'cp950',
  100: 'cp852',
  101: 'cp866',
  200: 'cp1250',
  201: 'cp1251',
  202: 'cp1254',
  203: 'cp1253',
};

/** A `.cpg` file says `UTF-8`, `1252`, `ANSI 1251` or `88591`. */
function declaredEncoding(cpg: string): string {
  const name = cpg
    .replace(/^(ANSI|OEM) /i, '')
    .replace(/^8859-?(\d+)$/, 'iso-8859-$1')
    .replace(/^65001$/, 'utf-8');
  if (isEncoding(name)) return name;
  throw new FileError(`The .cpg file names the unknown code page ${show(cpg)}; name another with --encoding.`);
}

function parseCell(type: string, text: string): unknown {
  if (text === '') return null;
  if (type === 'N' || type === 'F') return /^\*+$/.test(text) ? null : exactNumber(text.replace(',', '.'));
  if (type === 'L') return text === '?' ? null : /^[yt]/i.test(text);
  if (type === 'D') return /^0+$/.test(text) ? null : text.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3');
  return text;
}

export class Dbf {
  readonly count: number;
  private readonly bytes: Buffer;
  private readonly start: number;
  private readonly recordBytes: number;
  private readonly encoding: string;
  private readonly columns: { name: string; type: string; at: number; length: number }[] = [];

  constructor(bytes: Buffer, cpg: string | undefined, options: ReadOptions) {
    const damaged = new FileError('The .dbf file is damaged or cut short.');
    if (bytes.length < HEADER_BYTES) throw damaged;
    this.bytes = bytes;
    this.count = bytes.readUInt32LE(4);
    this.start = bytes.readUInt16LE(8);
    this.recordBytes = bytes.readUInt16LE(10);
    if (bytes.length < this.start + this.count * this.recordBytes) throw damaged;
    const fields: Buffer[] = [];
    for (let at = HEADER_BYTES; at + FIELD_BYTES <= this.start && bytes[at] !== END_OF_FIELDS; at += FIELD_BYTES) {
      fields.push(bytes.subarray(at, at + FIELD_BYTES));
    }
    const names = fields.map((field) => field.subarray(0, Math.min(11, field.indexOf(0) >>> 0)));
    this.encoding = options.encoding ?? (cpg ? declaredEncoding(cpg) : this.findEncoding(names, options));
    let at = 1;
    for (const [i, field] of fields.entries()) {
      const [type, length] = [String.fromCharCode(field[11]), field[16]];
      let name = this.decode(names[i]);
      // Names are cut to ten characters, so two can be alike.
      if (this.columns.some((column) => column.name === name)) name += `_${i + 1}`;
      if ('CNFLD'.includes(type)) this.columns.push({ name, type, at, length });
      else options.warn?.(`Left out the column ${show(name)}, which has the dBase type ${show(type)}.`);
      at += length;
    }
    if (at > this.recordBytes) throw damaged;
  }

  /** Undefined for a record that is marked as deleted. */
  record(index: number): Fields | undefined {
    const start = this.start + index * this.recordBytes;
    if (this.bytes[start] === DELETED) return undefined;
    const fields: Fields = {};
    for (const { name, type, at, length } of this.columns) {
      setField(fields, name, parseCell(type, this.decode(this.bytes.subarray(start + at, start + at + length))));
    }
    return fields;
  }

  private decode(bytes: Buffer): string {
    const text = /^utf-?8$/i.test(this.encoding) ? bytes.toString() : iconv.decode(bytes, this.encoding);
    // The width of a field can cut its last character in two.
    const trimmed = text.replaceAll('\0', ' ').trim();
    const whole = trimmed.endsWith('\ufffd') ? trimmed.slice(0, -1) : trimmed;
    if (!whole.includes('\ufffd') || isUtf8(bytes)) return whole;
    throw new FileError(`The text of the .dbf file is not ${this.encoding}; name its code page with --encoding.`);
  }

  private findEncoding(names: Buffer[], options: ReadOptions): string {
    const records = this.bytes.subarray(this.start, this.start + this.count * this.recordBytes);
    if ([...names, records].every((text) => isUtf8(text))) return 'utf-8';
    const driver = CODE_PAGES[this.bytes[29]];
    if (driver !== undefined) return driver;
    if (!looksWestern(records.subarray(0, 2 ** 26))) throw new FileError(UNKNOWN_ENCODING);
    options.note?.(WESTERN_NOTE);
    return 'windows-1252';
  }
}
