import { createReadStream } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { peek } from './peek.js';
import { FileError, type ReadOptions } from './types.js';

/** The most that is held in memory of a format that cannot be read as a stream. */
export const MAX_WHOLE_BYTES = 2 ** 30;

/** Enough to tell a text's encoding by, and short enough not to hold up a feed. */
const SIGNATURE_BYTES = 8;

const MAX_GZIP_LAYERS = 4;

export interface Bytes {
  /** The first chunks, which tell the format. */
  head: Buffer;
  all: AsyncIterable<Buffer>;
}

/** Looks at the start of a stream, and unpacks it if it is gzip. */
export async function unpack(stream: AsyncIterable<Buffer>, layers = 0): Promise<Bytes> {
  const [chunks, all] = await peek(stream, SIGNATURE_BYTES);
  const head = Buffer.concat(chunks);
  if (head.toString('hex', 0, 2) !== '1f8b') return { head, all };
  if (layers === MAX_GZIP_LAYERS) throw new FileError(`The file is packed by gzip over ${MAX_GZIP_LAYERS} times.`);
  // The pipeline hands its errors to the last stream, whose reader throws them.
  const unpacked = pipeline(Readable.from(all), createGunzip(), () => {});
  return unpack(unpacked, layers + 1);
}

/** The bytes of a file, or of standard input for `-`. */
export const openBytes = (file: string, { stdin }: ReadOptions): Promise<Bytes> =>
  unpack(file === '-' ? (stdin ?? process.stdin) : createReadStream(file));

export async function* inChunks(bytes: Buffer): AsyncGenerator<Buffer> {
  for (let at = 0; at < bytes.length; at += 2 ** 16) yield bytes.subarray(at, at + 2 ** 16);
}

export function tooLarge(what: string, limit: number): FileError {
  const advice = 'convert it to a format that streams, as in ogr2ogr -f GeoJSONSeq out.geojsons FILE';
  return new FileError(`${what} is read whole, and this one is over the limit of ${limit / 2 ** 20} MB; ${advice}.`);
}

/** All the chunks of `what`, which is refused as soon as it passes the limit. */
export async function gather<T extends { length: number }>(
  stream: AsyncIterable<T>,
  what: string,
  limit: number,
): Promise<T[]> {
  const chunks: T[] = [];
  let length = 0;
  for await (const chunk of stream) {
    length += chunk.length;
    if (length > limit) throw tooLarge(what, limit);
    chunks.push(chunk);
  }
  return chunks;
}
