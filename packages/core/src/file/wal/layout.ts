/** Groups start on sector boundaries, so that a write never covers a sector that holds synced records. */
export const SECTOR_BYTES = 512;

/** The most that one group takes, which is also the size of the log buffer. */
export const GROUP_BYTES = 256 << 10;

/** The words at the start of a group. Positions are float64 and count bytes of log, padding included. */
export const enum Group {
  /** Of the rest of the head and the records, seeded with the epoch. */
  Checksum,
  Epoch,
  /** Words of records. */
  Length,
  Position = 4,
  /** Everything before this position was on disk when the group was written. */
  Synced = 6,
  Records = 8,
}

export const GROUP_ROOM = GROUP_BYTES / 4 - Group.Records;

/** The bytes of a group with this many words of records. */
export const groupBytes = (length: number): number =>
  Math.ceil((4 * (Group.Records + length)) / SECTOR_BYTES) * SECTOR_BYTES;

export const enum RecordType {
  /** A timestamp, then operations. */
  Atomic = 1,
  /** A transaction and the length of its redo; then the redo, then the undo. */
  Step,
  /** A transaction, then a timestamp, then any last operations. */
  Commit,
  /** A transaction. Its inverse operations come earlier. */
  Abort,
}

/** The words at the start of a record. */
export const enum Head {
  /** Words in the whole record. */
  Length,
  Type,
  Timestamp = 2,
  Transaction = 2,
  RedoLength,
  Body,
}
