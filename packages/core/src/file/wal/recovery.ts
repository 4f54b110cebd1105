import type { Catalogue } from '../../engine/catalogue.js';
import { Access } from '../../engine/engine.js';
import { Replay } from '../../engine/replay.js';
import { Operations } from '../../log/operations.js';
import { WordBuffer } from '../../pages/words.js';
import { damaged } from '../failures.js';
import type { Checkpoint, LogSpan } from '../header.js';
import { Head, RecordType } from './layout.js';
import type { LogReader } from './reader.js';

/** Puts records together from groups, and hands their operations to a `Replay`. */
class Recovery {
  timestamp: number;
  private readonly replay: Replay;
  private readonly mark: number;
  /** The undo of each transaction that has not ended. */
  private readonly unfinished = new Map<number, Operations>();
  /** The record being read. One whose end is missing is never applied. */
  private readonly head = new WordBuffer();
  private readonly body = new Operations();

  constructor(replay: Replay, span: LogSpan) {
    this.replay = replay;
    this.mark = span.mark;
    this.timestamp = span.timestamp;
  }

  takeGroup(words: Int32Array, from: number, to: number, position: number): void {
    const { head, body } = this;
    for (let at = from; at < to; ) {
      if (head.length === 0) {
        head.append(words, at, at + Head.Body);
        at += Head.Body;
        if (head.i32[Head.Length] < Head.Body) throw damaged(`has a malformed log record at position ${position}`);
      }
      const length = head.i32[Head.Length] - Head.Body;
      const end = Math.min(to, at + length - body.length);
      body.reserve(length);
      body.append(words, at, end);
      at = end;
      if (body.length < length) return;
      this.takeRecord(position >= this.mark);
      head.reset();
      body.reset();
    }
  }

  /** Unfinished transactions still held their locks, so they touch different entries and their order is free. */
  finish(): void {
    for (const undo of this.unfinished.values()) this.replay.undo(undo);
    this.replay.finish();
  }

  private takeRecord(afterMark: boolean): void {
    const { head, body, unfinished } = this;
    const type = head.i32[Head.Type];
    const transaction = head.i32[Head.Transaction];
    if (type === RecordType.Commit || type === RecordType.Abort) {
      if (type === RecordType.Commit) this.timestamp = Math.max(this.timestamp, body.f64[0]);
      if (type === RecordType.Commit && afterMark) this.replay.redo(body, 2);
      unfinished.delete(transaction);
      return;
    }
    if (type === RecordType.Step) {
      const undo = unfinished.get(transaction) ?? new Operations();
      unfinished.set(transaction, undo);
      undo.append(body.i32, head.i32[Head.RedoLength], body.length);
      body.length = head.i32[Head.RedoLength];
    } else {
      this.timestamp = Math.max(this.timestamp, head.f64[Head.Timestamp >> 1]);
    }
    if (afterMark) this.replay.redo(body);
  }
}

/**
 * Brings a checkpoint's pages up to date with the log, less unfinished transactions and dropped collections. Returns
 * the last timestamp, and where the log ended.
 */
export function replayLog(
  catalogue: Catalogue,
  reader: LogReader,
  checkpoint: Checkpoint,
): { timestamp: number; end: number } {
  return catalogue.engine.run(Access.Upkeep, () => {
    const recovery = new Recovery(new Replay(catalogue, checkpoint.dropped), checkpoint);
    const end = reader.follow((words, from, to, position) => recovery.takeGroup(words, from, to, position));
    recovery.finish();
    return { timestamp: recovery.timestamp, end };
  });
}
