import type { Store } from '@quoin/core';
import { QuoinError } from '@quoin/core';
import { Access, callerOf, MAX_ID_LENGTH, Mode, readOptions } from '@quoin/core/composite';
import { invalid, show } from '@quoin/core/kit';
import type { Fixes } from '../fixes/time.js';
import { type Event, eventsOf, openRun, type Run } from './events/events.js';
import { hasCode } from './events/subscription.js';
import { type FixBatch, readFixes } from './intake/batch.js';
import { digestOf } from './intake/digest.js';
import { type Listener, tellIgnored } from './intake/ignored.js';
import type { Ignored } from './outcome.js';
import type { Writer } from './writer.js';

/** The start of a sender's record. The events of its last batch follow. */
export const enum Reply {
  Seq,
  Digest,
}

type Source = string | number;

interface Numbered {
  readonly source: Source;
  readonly seq: number;
  readonly batch: FixBatch;
  readonly digest: number;
}

interface Applied {
  readonly events: Event[];
  readonly ignored?: Ignored[] | undefined;
}

/** A digest is stored as a negative number. Format 1 stored it as it is, and left out a fix's accuracy and fields. */
const isRepeat = ({ batch, digest }: Numbered, stored: number): boolean =>
  stored < 0 ? stored === -1 - digest : stored === digestOf({ ids: batch.ids, values: batch.values });

function readSource(source: unknown): Source {
  if (typeof source === 'string' ? source.length <= MAX_ID_LENGTH : Number.isSafeInteger(source))
    return source as Source;
  throw invalid(
    `The source is ${show(source)}, but must be an integer or a string of at most ${MAX_ID_LENGTH} characters.`,
  );
}

export const keyOf = (source: Source): string => (typeof source === 'string' ? `s${source}` : `n${source}`);

export function readSubmission(objects: Fixes, submission: unknown): Numbered {
  const given = readOptions(submission, ['source', 'seq', 'fixes']);
  const source = readSource(given.source);
  const { seq } = given;
  if (!Number.isSafeInteger(seq) || (seq as number) < 1) {
    throw invalid(`The seq is ${show(seq)}, but must be an integer of at least 1.`);
  }
  const batch = readFixes(objects, given.fixes);
  return { source, seq: seq as number, batch, digest: digestOf(batch) };
}

/** Refuses a batch that is no repeat, unless it follows the sender's last. */
export function checkTurn(source: Source, seq: number, last: number): void {
  if (seq === last + 1) return;
  const problem = seq === last ? 'has been applied with different fixes' : 'is out of turn';
  throw new QuoinError('QUOIN_SEQUENCE', `Batch ${seq} from ${show(source)} ${problem}; the next is ${last + 1}.`);
}

/** Applies numbered batches exactly once (Barga, Lomet et al., 2004): a sender's record changes with the objects. */
export class Submissions {
  private readonly store: Store;
  private readonly writer: Writer;
  /** By sender: its last batch that had to wait for a lock. Later ones must not overtake it. */
  private readonly waiting = new Map<Source, Promise<unknown>>();

  constructor(store: Store, writer: Writer) {
    this.store = store;
    this.writer = writer;
  }

  async submit(submission: unknown, listener: Listener | undefined): Promise<Event[]> {
    const numbered = readSubmission(this.writer.parts.objects, submission);
    const { events, ignored } = await this.applyDurably(numbered);
    tellIgnored(listener, ignored);
    return events;
  }

  /** An action: the number that a sender's next batch must have. */
  nextSeq(source: unknown): number {
    const key = keyOf(readSource(source));
    return this.writer.log.collection.run(Access.Read, () => (this.replyTo(key)[Reply.Seq] as number) + 1);
  }

  private async applyDurably(numbered: Numbered): Promise<Applied> {
    if (this.waiting.has(numbered.source)) return this.applyInTurn(numbered);
    let applied: Applied;
    try {
      applied = this.apply(numbered);
    } catch (error) {
      if (hasCode(error, 'QUOIN_BUSY')) return this.applyInTurn(numbered);
      throw error;
    }
    // A repeat waits too: the first may not be durable yet.
    await this.store.flush();
    return applied;
  }

  /** A thread with an open transaction cannot block, so the batch waits as a transaction of its own. */
  private applyInTurn(numbered: Numbered): Promise<Applied> {
    const { store, waiting } = this;
    const { engine } = this.writer.log.collection;
    const { source } = numbered;
    const run = (): Promise<Applied> =>
      store.transaction((tx) => callerOf(tx, engine).call(() => this.apply(numbered), []));
    const result = waiting.get(source)?.then(run) ?? run();
    const leave = (): void => void (waiting.get(source) === turn && waiting.delete(source));
    const turn: Promise<void> = result.then(leave, leave);
    waiting.set(source, turn);
    return result;
  }

  private replyTo(key: string): Run {
    const stored = this.writer.parts.sources.get(key);
    return stored === undefined ? [0] : openRun(stored);
  }

  private apply(numbered: Numbered): Applied {
    const { source, seq, batch, digest } = numbered;
    const { writer } = this;
    const { log, query, outcome } = writer;
    const { sources } = writer.parts;
    const key = keyOf(source);
    let repeated: Event[] | undefined;
    const caused = writer.write(() => {
      sources.lockId(key, Mode.X);
      const reply = this.replyTo(key);
      const last = reply[Reply.Seq] as number;
      repeated = seq === last && isRepeat(numbered, reply[Reply.Digest] as number) ? eventsOf(reply) : undefined;
      if (repeated !== undefined) return;
      checkTurn(source, seq, last);
      query.moveAll(batch);
      log.number(outcome.events);
      sources.put(key, log.encode(seq, -1 - digest, outcome.events));
    });
    return { events: repeated ?? caused, ignored: outcome.ignored };
  }
}
