import type { Store } from '@quoin/core';
import { QuoinError } from '@quoin/core';
import {
  type Batch,
  callerOf,
  checksum,
  MAX_ID_LENGTH,
  Mode,
  readId,
  readOptions,
  readStored,
  WordBuffer,
} from '@quoin/core/composite';
import { invalid, show } from '@quoin/core/kit';
import { Fix } from '../fixes/fix.js';
import { type Fixes, readTime } from '../fixes/time.js';
import { type Event, eventsOf, openRun } from './events/events.js';
import { hasCode } from './events/subscription.js';
import type { Writer } from './writer.js';

/** The start of a sender's record. The events of its last batch follow. */
const enum Reply {
  Seq,
  Digest,
}

interface Numbered {
  readonly source: string | number;
  readonly seq: number;
  readonly batch: Batch;
  readonly digest: number;
}

const words = /* @__PURE__ */ new WordBuffer();

/** 53 bits that tell a repeat from a changed batch. Zero and minus zero count as equal, as JSON makes them so. */
function digestOf({ ids, values }: Batch): number {
  words.reset();
  words.addValue(values.map((value) => (Number.isNaN(value) ? Infinity : value + 0)));
  if (Array.isArray(ids)) for (const id of ids) words.addValue(id);
  else words.addValue(ids);
  const { i32, length } = words;
  return (checksum(i32, 0, length, 0) >>> 11) * 2 ** 32 + (checksum(i32, 0, length, 1) >>> 0);
}

function readFixes(objects: Fixes, fixes: unknown): Batch {
  if (!Array.isArray(fixes)) throw invalid(`The fixes must be an array of { id, point, time }, not ${show(fixes)}.`);
  const strings = objects.strings !== undefined;
  const ids = strings ? new Array<string>(fixes.length) : new Float64Array(fixes.length);
  const values = new Float64Array(fixes.length * Fix.Width);
  const point = new Float64Array(2);
  for (let i = 0; i < fixes.length; i++) {
    const fix = fixes[i];
    if (typeof fix !== 'object' || fix === null) throw invalid(`Fix ${i} is ${show(fix)}, not { id, point, time }.`);
    const id = readId(fix.id, strings);
    readStored(objects.contents.geometry, fix.point, point, id);
    ids[i] = id;
    values[i * Fix.Width + Fix.X] = point[0];
    values[i * Fix.Width + Fix.Y] = point[1];
    values[i * Fix.Width + Fix.Time] = readTime(fix.time, id);
  }
  return { ids, values };
}

function readSubmission(objects: Fixes, submission: unknown): Numbered {
  const { source, seq, fixes } = readOptions(submission, ['source', 'seq', 'fixes']);
  if (typeof source === 'string' ? source.length > MAX_ID_LENGTH : !Number.isSafeInteger(source)) {
    throw invalid(
      `The source is ${show(source)}, but must be an integer or a string of at most ${MAX_ID_LENGTH} characters.`,
    );
  }
  if (!Number.isSafeInteger(seq) || (seq as number) < 1) {
    throw invalid(`The seq is ${show(seq)}, but must be an integer of at least 1.`);
  }
  const batch = readFixes(objects, fixes);
  return { source: source as string | number, seq: seq as number, batch, digest: digestOf(batch) };
}

/** Applies numbered batches exactly once (Barga, Lomet et al., 2004): a sender's record changes with the objects. */
export class Submissions {
  private readonly store: Store;
  private readonly writer: Writer;
  /** By sender: its last batch that had to wait for a lock. Later ones must not overtake it. */
  private readonly waiting = new Map<string | number, Promise<unknown>>();

  constructor(store: Store, writer: Writer) {
    this.store = store;
    this.writer = writer;
  }

  async submit(submission: unknown): Promise<Event[]> {
    const numbered = readSubmission(this.writer.parts.objects, submission);
    if (this.waiting.has(numbered.source)) return this.applyInTurn(numbered);
    let events: Event[];
    try {
      events = this.apply(numbered);
    } catch (error) {
      if (hasCode(error, 'QUOIN_BUSY')) return this.applyInTurn(numbered);
      throw error;
    }
    // A repeat waits too: the first may not be durable yet.
    await this.store.flush();
    return events;
  }

  /** A thread with an open transaction cannot block, so the batch waits as a transaction of its own. */
  private applyInTurn(numbered: Numbered): Promise<Event[]> {
    const { store, waiting } = this;
    const { engine } = this.writer.log.collection;
    const { source } = numbered;
    const run = (): Promise<Event[]> =>
      store.transaction((tx) => callerOf(tx, engine).call(() => this.apply(numbered), []));
    const result = waiting.get(source)?.then(run) ?? run();
    const leave = (): void => void (waiting.get(source) === turn && waiting.delete(source));
    const turn: Promise<void> = result.then(leave, leave);
    waiting.set(source, turn);
    return result;
  }

  private apply({ source, seq, batch, digest }: Numbered): Event[] {
    const { writer } = this;
    const { log, query } = writer;
    const { sources } = writer.parts;
    const name = typeof source === 'string' ? `s${source}` : `n${source}`;
    let repeated: Event[] | undefined;
    const caused = writer.write(() => {
      sources.lockId(name, Mode.X);
      const stored = sources.get(name);
      const reply = stored === undefined ? [0] : openRun(stored);
      const last = reply[Reply.Seq] as number;
      repeated = seq === last && digest === reply[Reply.Digest] ? eventsOf(reply) : undefined;
      if (repeated !== undefined) return;
      if (seq !== last + 1) {
        const problem = seq === last ? 'has been applied with different fixes' : 'is out of turn';
        throw new QuoinError(
          'QUOIN_SEQUENCE',
          `Batch ${seq} from ${show(source)} ${problem}; the next is ${last + 1}.`,
        );
      }
      writer.applyFixes(batch);
      log.number(query.events);
      sources.put(name, log.encode(seq, digest, query.events));
    });
    return repeated ?? caused;
  }
}
