// The entries of the log. Every partition reads them all, in the one order.
import { readOptions } from '@quoin/core/composite';
import { invalid, show } from '@quoin/core/kit';
import type { Replay } from '@quoin/moving/internal';
import type { Delivery } from '../nats/reader.js';
import type { Scope } from '../nats/waiting.js';
import { type Packed, packBatch } from './batches.js';
import { isMethod, type Method } from './calls.js';
import { type Fields, fieldsIn, fromJson, isCount, isFields, isListOf } from './json.js';
import { isReplySubject } from './names.js';
import { cut, isStored, pieceBytes, type Stored, storePieces } from './pieces.js';
import type { Cluster, Settings } from './settings.js';

/** Every node receives the whole log, so an entry carries no more than this. The rest is stored as pieces. */
const INLINE_BYTES = 64 << 10;
const NEWLINE = 10;

export type Section = Uint8Array | Stored;

export interface Batch extends Omit<Packed, 'sections'> {
  readonly kind: 'batch';
  readonly sections: readonly Section[];
}

export interface Call {
  readonly kind: 'call';
  readonly method: Method;
  readonly args: unknown[] | Stored;
  /** A write with these is applied only if `seq` is greater than that of the client's last. */
  readonly client?: string;
  readonly seq?: number;
  /** Of the partitions that a query concerns, only these are to answer. */
  readonly only?: number[];
}

/** Asks each partition for a snapshot. No later entry may use a partition's pieces up to its floor. */
export interface Mark {
  readonly kind: 'mark';
  readonly floors: number[];
}

export type Entry = Batch | Call | Mark;

/** The partition whose stream stores a section. The section for all goes to the first. */
export const homeOf = (section: number, { partitions }: Settings): number => section % partitions;

const inlineBytes = ({ settings }: Cluster): number => Math.min(INLINE_BYTES, settings.messageBytes >> 2);

const store = (cluster: Cluster, partition: number, data: Uint8Array, scope: Scope): Promise<Stored> =>
  storePieces(cluster, partition, cut(data, pieceBytes(cluster)), scope);

/** A line of JSON, which gives each section as its length or as a reference, and then the sections that it carries. */
export async function writeBatch(cluster: Cluster, batch: Packed, reply: string, scope: Scope): Promise<Uint8Array> {
  const { sections } = batch;
  const most = inlineBytes(cluster);
  const small = sections.reduce((sum, { length }) => sum + length, 0) <= most;
  const carried = (data: Uint8Array): boolean => small || data.length * sections.length <= most;
  const listed = await Promise.all(
    sections.map((data, i) => (carried(data) ? data.length : store(cluster, homeOf(i, cluster.settings), data, scope))),
  );
  const head = Buffer.from(`${JSON.stringify({ ...batch, sections: listed, reply })}\n`);
  return Buffer.concat([head, ...sections.filter(carried)]);
}

/** The JSON for a call's arguments: themselves, or a reference to them. */
export async function writeArguments(cluster: Cluster, json: string, scope: Scope): Promise<string> {
  if (Buffer.byteLength(json) <= inlineBytes(cluster)) return json;
  return JSON.stringify(await store(cluster, 0, Buffer.from(json), scope));
}

function readPacked(head: Fields, body: Uint8Array, { partitions }: Settings): Batch {
  const { source, seq, digest, now, sections: listed } = head;
  const isListed = (value: unknown): value is number | Stored => isCount(value) || isStored(value);
  const numbered = (typeof source === 'string' || Number.isSafeInteger(source)) && isCount(seq) && seq > 0;
  if (numbered && isCount(digest) && Number.isFinite(now) && isListOf(listed, isListed)) {
    let at = 0;
    const sections = listed.map((item) => {
      if (typeof item !== 'number') return item;
      at += item;
      return body.subarray(at - item, at);
    });
    if (at === body.length && sections.length === partitions + 1) {
      return { kind: 'batch', source: source as string | number, seq, digest, now: now as number, sections };
    }
  }
  throw invalid('It is not a packed batch.');
}

function readCall(head: Fields): Call {
  const { method, args, client, seq, only } = readOptions(head, ['method', 'args', 'client', 'seq', 'only', 'reply']);
  if (!isMethod(method)) throw invalid(`There is no method ${show(method)}.`);
  if (!Array.isArray(args) && !isStored(args)) throw invalid(`The args are ${show(args)}, but must be an array.`);
  if (only !== undefined && !isListOf(only, isCount)) throw invalid(`Its only is ${show(only)}, not partitions.`);
  if (client === undefined) return { kind: 'call', method, args, only };
  if (typeof client === 'string' && client.length <= 256 && isCount(seq) && seq > 0) {
    return { kind: 'call', method, args, client, seq, only };
  }
  throw invalid('A client must be a string of at most 256 characters, and comes with a seq of at least 1.');
}

/** Undefined for a message that is no mark. */
export function markIn(data: Uint8Array, { id, partitions }: Settings): Mark | undefined {
  const { cluster, floors } = fieldsIn(data);
  const valid = cluster === id && isListOf(floors, isCount) && floors.length === partitions;
  return valid ? { kind: 'mark', floors } : undefined;
}

/** Finds where a message wants its reply, even if `read` then refuses it. */
export function openEntry(
  { subject, data, time }: Delivery,
  model: Replay,
  { names, settings }: Cluster,
): { reply: string | undefined; read(): Entry } {
  const packed = subject === names.entry('packed');
  const end = packed ? data.indexOf(NEWLINE) : data.length;
  const head = fromJson(data.subarray(0, end));
  const reply = isFields(head) && isReplySubject(head.reply) ? head.reply : undefined;
  const read = (): Entry => {
    if (!isFields(head)) throw invalid('It is not a JSON object.');
    if (head.reply !== reply) throw invalid(`Its reply is ${show(head.reply)}, which is not an inbox.`);
    if (packed) return readPacked(head, data.subarray(end + 1), settings);
    if (subject === names.entry('call')) return readCall(head);
    if (subject === names.entry('submit')) {
      return { kind: 'batch', ...packBatch({ ...head, reply: undefined }, time, model, settings) };
    }
    const mark = subject === names.entry('mark') ? markIn(data, settings) : undefined;
    if (mark === undefined) throw invalid(`It is no entry for the subject ${show(subject)}.`);
    return mark;
  };
  return { reply, read };
}
