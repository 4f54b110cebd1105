import { Builder, ByteBuffer } from 'flatbuffers';
import { invalid, QuoinError, show } from '../errors.js';
import { Allocator } from '../pages/allocator.js';
import { checksum } from '../pages/checksum.js';
import { privatePager } from '../pages/pager.js';
import { buildEntry, checkVersion, type Entry, FORMAT_VERSION, readEntry } from './entry.js';
import type { Entry as EntryTable } from './generated/entry.js';
import { Envelope } from './generated/envelope.js';

/** "QUOI" and "Nidx". */
const MAGIC = [0x494f5551, 0x7864694e];

/** An image is these words, a FlatBuffers envelope padded to eight bytes, and then the pages. */
const enum Head {
  Version = 2,
  /** Of every word after it. */
  Checksum,
  EnvelopeBytes,
  Words = 6,
}

const damaged = (problem: string): QuoinError => new QuoinError('QUOIN_CORRUPT', `The buffer ${problem}.`);

const bodyStart = (envelopeBytes: number): number => Head.Words + 2 * Math.ceil(envelopeBytes / 8);

/** The bytes of `toBuffer`: a collection's `pages`, in rising order and with its meta page, as they stand. */
export function writeImage(allocator: Allocator, entry: Entry, pages: number[]): Uint8Array {
  const { pager } = allocator;
  const builder = new Builder(256 + 8 * pages.length);
  const owners = pages.map((page) => allocator.entry(page));
  builder.finish(
    Envelope.createEnvelope(
      builder,
      buildEntry(builder, entry),
      pager.pageSize,
      Envelope.createPagesVector(builder, pages),
      Envelope.createOwnersVector(builder, owners),
    ),
  );
  const envelope = builder.asUint8Array();
  const start = bodyStart(envelope.length);
  const pageWords = pager.pageSize >> 2;
  const words = new Int32Array(start + pages.length * pageWords);
  const bytes = new Uint8Array(words.buffer);
  words.set([...MAGIC, FORMAT_VERSION, 0, envelope.length]);
  bytes.set(envelope, 4 * Head.Words);
  pages.forEach((page, i) => {
    const at = pager.read(page);
    words.set(pager.i32.subarray(at, at + pageWords), start + i * pageWords);
  });
  words[Head.Checksum] = checksum(words, Head.Checksum + 1, words.length, FORMAT_VERSION);
  return bytes;
}

function verifiedWords(buffer: unknown): Int32Array {
  let bytes: Uint8Array;
  if (ArrayBuffer.isView(buffer)) bytes = new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.byteLength);
  else if (buffer instanceof ArrayBuffer) bytes = new Uint8Array(buffer);
  else throw invalid(`The buffer must be a Uint8Array or an ArrayBuffer, not ${show(buffer)}.`);

  if (bytes.byteOffset % 4 !== 0) bytes = bytes.slice();
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, Math.floor(bytes.length / 4));
  if (words.length < Head.Words || words[0] !== MAGIC[0] || words[1] !== MAGIC[1]) {
    throw damaged('does not hold a Quoin index');
  }
  // Every version keeps this checksum, so that damage to the version word is not taken for a newer format.
  const version = words[Head.Version];
  if (bytes.length % 4 !== 0 || words[Head.Checksum] !== checksum(words, Head.Checksum + 1, words.length, version)) {
    throw damaged('is damaged or cut short: its checksum does not match');
  }
  checkVersion('buffer', version);
  return words;
}

/** Copies an image into the pages of a new private store. */
export function readImage(buffer: unknown): { allocator: Allocator; entry: Entry } {
  const words = verifiedWords(buffer);
  const start = bodyStart(words[Head.EnvelopeBytes]);
  const bytes = new Uint8Array(words.slice(Head.Words, start).buffer);
  const envelope = Envelope.getRootAsEnvelope(new ByteBuffer(bytes));
  const pages = envelope.pagesArray();
  const pageWords = envelope.pageSize() >> 2;
  if (pages.length === 0 || start + pages.length * pageWords !== words.length) throw damaged('has the wrong length');

  const pager = privatePager(envelope.pageSize());
  const allocator = new Allocator(pager);
  pager.reserve(pages[pages.length - 1] + 1);
  allocator.adopt(pages, envelope.ownersArray());
  pages.forEach((page, i) => {
    pager.i32.set(words.subarray(start + i * pageWords, start + (i + 1) * pageWords), pager.write(page));
  });
  return { allocator, entry: readEntry(envelope.entry() as EntryTable) };
}
