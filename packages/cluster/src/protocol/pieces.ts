// Bytes that are too many for the log are stored in a partition's stream of pieces. Each piece names the one before it,
// so a reference stays small however many there are.
import { randomInt } from 'node:crypto';
import type { Scope } from '../nats/waiting.js';
import { asBuffer, isCount, isFields } from './json.js';
import type { Cluster } from './settings.js';

/** The float64s before a piece's bytes, as offsets. */
const enum Head {
  Token = 0,
  Previous = 8,
  Bytes = 16,
}

export interface Stored {
  /** The numbers of its first and last pieces in the stream, or 0 if it is empty. */
  readonly first: number;
  readonly last: number;
  readonly bytes: number;
  /** A random number that each of its pieces has. */
  readonly token: number;
}

export const isStored = (value: unknown): value is Stored =>
  isFields(value) && [value.first, value.last, value.bytes, value.token].every(isCount);

export class MissingPiece extends Error {}

export const pieceBytes = ({ settings }: Cluster): number => settings.messageBytes - Head.Bytes;

export function* cut(data: Uint8Array, size: number): Generator<Uint8Array> {
  for (let at = 0; at < data.length; at += size) yield data.subarray(at, at + size);
}

/** `pieces` have at most `pieceBytes` each. */
export async function storePieces(
  { link, names }: Cluster,
  partition: number,
  pieces: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
  scope: Scope,
): Promise<Stored> {
  const stored = { first: 0, last: 0, bytes: 0, token: randomInt(2 ** 47) };
  for await (const piece of pieces) {
    const message = Buffer.allocUnsafe(Head.Bytes + piece.length);
    message.writeDoubleLE(stored.token, Head.Token);
    message.writeDoubleLE(stored.last, Head.Previous);
    message.set(piece, Head.Bytes);
    stored.last = (await scope.retry(() => link.streams.publish(names.pieces(partition).subject, message))).seq;
    stored.first ||= stored.last;
    stored.bytes += piece.length;
  }
  return stored;
}

/** The pieces from the last to the first, each with its offset. */
export async function* loadPieces(
  { link, names }: Cluster,
  partition: number,
  stored: Stored,
  scope: Scope,
): AsyncGenerator<[piece: Uint8Array, offset: number]> {
  const { stream, subject } = names.pieces(partition);
  const get = async (seq: number) => {
    const message = await link.getFast(stream, seq);
    if (message !== undefined) return message;
    // A new leader may not have applied all that was acknowledged. Once it acknowledges another message, it has.
    await link.streams.publish(subject);
    return link.get(stream, { seq });
  };
  for (let seq = stored.last, offset = stored.bytes; offset > 0; ) {
    const message = isCount(seq) && seq >= Math.max(stored.first, 1) ? await scope.retry(() => get(seq)) : undefined;
    const data = asBuffer(message?.data ?? new Uint8Array());
    offset -= data.length - Head.Bytes;
    if (data.length <= Head.Bytes || data.readDoubleLE(Head.Token) !== stored.token || offset < 0) {
      throw new MissingPiece(`Message ${seq} of the stream ${stream} is not the piece that is needed.`);
    }
    yield [data.subarray(Head.Bytes), offset];
    seq = data.readDoubleLE(Head.Previous);
  }
}

export async function loadBytes(cluster: Cluster, partition: number, stored: Stored, scope: Scope): Promise<Buffer> {
  const pieces: Uint8Array[] = [];
  for await (const [piece] of loadPieces(cluster, partition, stored, scope)) pieces.push(piece);
  return Buffer.concat(pieces.reverse());
}
