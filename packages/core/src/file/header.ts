import { Builder, ByteBuffer } from 'flatbuffers';
import { checkVersion, FORMAT_VERSION } from '../format/entry.js';
import { Checkpoint as CheckpointTable } from '../format/generated/checkpoint.js';
import { checksum } from '../pages/checksum.js';
import type { File } from './disk.js';
import { damaged } from './failures.js';

/** "QUOI" and "Nsto". */
const MAGIC = [0x494f5551, 0x6f74734e];

/** Each of the two copies has a disk block to itself, so that a torn write reaches only one. */
const COPY_BYTES = 4096;
const COPY_WORDS = COPY_BYTES / 4;

const enum Copy {
  Version = 2,
  /** Of every word after it, seeded with the version. */
  Checksum,
  RecordBytes,
  /** How many serials end the copy. */
  Dropped,
  Record,
}

/** What is left of a copy when the record has had ample room. */
export const MAX_DROPPED = COPY_WORDS - 64;

/** The sync mark follows the copies. It says how much of the log has been synced, which a log that is cut cannot. */
const SYNC_MARK_OFFSET = 2 * COPY_BYTES;
const SYNC_MARK_SEED = 1;

const enum SyncMark {
  /** Of the words after it. */
  Checksum,
  Position = 2,
  Words = 4,
}

const syncMark = new Int32Array(SyncMark.Words);
const syncMarkNumbers = new Float64Array(syncMark.buffer);
const syncMarkChecksum = (): number => checksum(syncMark, SyncMark.Checksum + 1, SyncMark.Words, SYNC_MARK_SEED);

/** The top of a page table. */
export interface TableRoot {
  readonly pageCount: number;
  readonly rootSlot: number;
  readonly rootChecksum: number;
}

/** The part of the log that goes with a checkpoint. */
export interface LogSpan {
  readonly epoch: number;
  readonly mark: number;
  readonly logStart: number;
  readonly logFile: number;
  readonly logOffset: number;
  readonly timestamp: number;
}

/** What a header holds. `schema/files.fbs` explains the fields. */
export interface Checkpoint extends TableRoot, LogSpan {
  readonly sequence: number;
  readonly pageSize: number;
  /** The serials of collections that have been dropped on a full disk, and whose pages may have been overwritten. */
  readonly dropped: readonly number[];
}

export function emptyCheckpoint(pageSize: number): Checkpoint {
  const log = { epoch: (Math.random() * 2 ** 32) | 0, mark: 0, logStart: 0, logFile: 0, logOffset: 0, timestamp: 0 };
  return { sequence: 0, pageSize, pageCount: 0, rootSlot: 0, rootChecksum: 0, dropped: [], ...log };
}

function encode(record: Checkpoint): Int32Array {
  const builder = new Builder(256);
  builder.finish(
    CheckpointTable.createCheckpoint(
      builder,
      BigInt(record.sequence),
      record.pageSize,
      record.pageCount,
      record.rootSlot,
      record.rootChecksum,
      record.epoch,
      BigInt(record.mark),
      BigInt(record.logStart),
      record.logFile,
      BigInt(record.logOffset),
      BigInt(record.timestamp),
    ),
  );
  const bytes = builder.asUint8Array();
  const words = new Int32Array(COPY_WORDS);
  words.set([...MAGIC, FORMAT_VERSION, 0, bytes.length, record.dropped.length]);
  words.set(record.dropped, COPY_WORDS - record.dropped.length);
  new Uint8Array(words.buffer).set(bytes, 4 * Copy.Record);
  words[Copy.Checksum] = checksum(words, Copy.Checksum + 1, COPY_WORDS, FORMAT_VERSION);
  return words;
}

function readCopy(file: File, copy: number): (Checkpoint & { readonly version: number }) | undefined {
  const words = new Int32Array(COPY_WORDS);
  if (!file.read(words, copy * COPY_BYTES) || words[0] !== MAGIC[0] || words[1] !== MAGIC[1]) return undefined;
  // Every version keeps this checksum, so that damage to the version word is not taken for a newer format.
  const version = words[Copy.Version];
  if (words[Copy.Checksum] !== checksum(words, Copy.Checksum + 1, COPY_WORDS, version)) return undefined;
  checkVersion('store', version);
  const bytes = new Uint8Array(words.buffer, 4 * Copy.Record, words[Copy.RecordBytes]);
  const table = CheckpointTable.getRootAsCheckpoint(new ByteBuffer(bytes));
  return {
    version,
    dropped: Array.from(words.subarray(COPY_WORDS - words[Copy.Dropped])),
    sequence: Number(table.sequence()),
    pageSize: table.pageSize(),
    pageCount: table.pageCount(),
    rootSlot: table.rootSlot(),
    rootChecksum: table.rootChecksum(),
    epoch: table.epoch(),
    mark: Number(table.mark()),
    logStart: Number(table.logStart()),
    logFile: table.logFile(),
    logOffset: Number(table.logOffset()),
    timestamp: Number(table.timestamp()),
  };
}

/** The newest valid checkpoint, and the copies that do not hold it in the current version, in a safe order to write. */
export function readHeader(file: File): { checkpoint: Checkpoint; stale: number[] } {
  const copies = [readCopy(file, 0), readCopy(file, 1)];
  const [checkpoint] = copies.filter((copy) => copy !== undefined).sort((a, b) => b.sequence - a.sequence);
  if (checkpoint === undefined) throw damaged('has no valid header');
  if (file.size() < SYNC_MARK_OFFSET + syncMark.byteLength) throw damaged('has a header that is cut short');
  const behind = [0, 1].filter((copy) => copies[copy]?.sequence !== checkpoint.sequence);
  // A copy that holds the checkpoint is rewritten last, when the other holds it too.
  const outdated = [0, 1].filter((copy) => !behind.includes(copy) && copies[copy]?.version !== FORMAT_VERSION);
  return { checkpoint, stale: [...behind, ...outdated] };
}

/**
 * Writes and syncs one copy after the other, so that one is whole at every moment. Nothing of the previous checkpoint
 * is reused until both are durable, so any valid copy names a whole checkpoint.
 */
export function writeHeader(file: File, checkpoint: Checkpoint, copies: readonly number[] = [0, 1]): void {
  for (const copy of copies) {
    file.write(encode(checkpoint), copy * COPY_BYTES);
    file.sync();
  }
}

/** Needs no sync: a sync mark that is lost or torn only says less. */
export function writeSyncMark(file: File, synced: number): void {
  syncMark.fill(0);
  syncMarkNumbers[SyncMark.Position >> 1] = synced;
  syncMark[SyncMark.Checksum] = syncMarkChecksum();
  file.write(syncMark, SYNC_MARK_OFFSET);
}

/** A position up to which the log is known to have been synced. */
export function readSyncMark(file: File): number {
  const valid = file.read(syncMark, SYNC_MARK_OFFSET) && syncMark[SyncMark.Checksum] === syncMarkChecksum();
  return valid ? syncMarkNumbers[SyncMark.Position >> 1] : 0;
}
