import { QuoinError } from '@quoin/core';
import { invalid } from '@quoin/core/kit';
import type { Delivery } from '../nats/reader.js';
import { messageOf } from '../nats/waiting.js';
import { unpackFixes, unpackTicks } from '../protocol/batches.js';
import { isWrite, partitionsOf } from '../protocol/calls.js';
import { type Batch, type Call, type Entry, homeOf, openEntry, type Section } from '../protocol/entries.js';
import { packEvents } from '../protocol/events.js';
import { fromJson, toJson } from '../protocol/json.js';
import { isStored, loadBytes, MissingPiece } from '../protocol/pieces.js';
import { sendRefusal, sendResults } from '../protocol/replies.js';
import { type Context, Outdated } from './context.js';
import { Run } from './outbox.js';
import type { Partition } from './partition.js';
import { latestSnapshot } from './snapshots.js';

/** What every copy says alike of an entry. Any other error is the failure of one copy. */
const REFUSALS = ['QUOIN_INVALID_ARGUMENT', 'QUOIN_SEQUENCE', 'QUOIN_BUSY', 'QUOIN_HISTORY_TRIMMED'];

const NO_EVENTS = { json: '[]' };

/** A partition's result. Only an owner needs it as JSON. */
type Result = { readonly json: string } | undefined;

/** One entry of the log on its way through a node's partitions, which share what is read for it. */
class Application {
  private readonly context: Context;
  private readonly delivery: Delivery;
  private readonly entry: Entry;
  private common: Promise<unknown> | undefined;

  constructor(context: Context, delivery: Delivery, entry: Entry) {
    this.context = context;
    this.delivery = delivery;
    this.entry = entry;
  }

  async applyTo(partition: Partition): Promise<Result> {
    const { context, entry, delivery } = this;
    try {
      if (entry.kind === 'mark') return void partition.copy.setMark(delivery, entry);
      return await (entry.kind === 'batch' ? this.submit(partition, entry) : this.call(partition, entry));
    } catch (error) {
      if (!(error instanceof MissingPiece)) throw error;
      // Pieces are trimmed only when a snapshot covers their entry. Otherwise they never existed.
      const { value } = await latestSnapshot(context, partition.index, partition.scope);
      throw (value?.position ?? 0) >= delivery.seq ? new Outdated('the log has been trimmed') : invalid(error.message);
    }
  }

  private async submit(partition: Partition, batch: Batch): Promise<Result> {
    const { settings } = this.context;
    const { copy, index, scope } = partition;
    const repeated = copy.repeated(batch);
    if (repeated !== undefined) return this.resultOf(partition, new Run(repeated));
    this.checkFloors(partition, batch.sections);
    const [section, ticks] = await Promise.all([
      this.load(batch.sections[index], index),
      this.once(async () => unpackTicks(await this.load(batch.sections[settings.partitions], settings.partitions))),
    ]);
    scope.signal.throwIfAborted();
    const { events, ignored } = copy.submit(this.delivery, batch, unpackFixes(section, settings), ticks);
    // A standby, or a copy that is catching up, would tell of the same fixes again.
    if (partition.owned && partition.ready) for (const fix of ignored) this.context.onIgnored?.(fix);
    const run = new Run(events);
    partition.emit(run);
    return this.resultOf(partition, run);
  }

  /** A batch is answered in the form in which it came. */
  private resultOf({ owned, copy }: Partition, run: Run): Result {
    if (this.delivery.subject !== this.context.names.entry('packed')) return run;
    return owned ? { json: packEvents(run.events, copy.replay) } : undefined;
  }

  private async call(partition: Partition, call: Call): Promise<Result> {
    const { copy, index, scope } = partition;
    const { method, only } = call;
    const writes = isWrite(method);
    // Nobody waits for a query that is met while catching up, or else it is asked again.
    if (!writes && !(partition.owned && partition.ready && (only?.includes(index) ?? true))) return undefined;
    const repeated = writes ? copy.repeated(call) : undefined;
    if (repeated !== undefined) return new Run(repeated);
    const args = await this.argumentsOf(partition, call);
    scope.signal.throwIfAborted();
    if (!partitionsOf(method, args, this.context.settings).includes(index)) return writes ? NO_EVENTS : undefined;
    if (!writes) return { json: this.answer(partition, call, args) };
    const run = new Run(copy.write(this.delivery, call, args));
    partition.emit(run);
    return run;
  }

  private answer({ copy }: Partition, { method }: Call, args: unknown[]): string {
    try {
      const result = copy.query(method, args) ?? null;
      return method === 'getFence' ? toJson(result) : JSON.stringify(result);
    } catch (error) {
      // Such as an answer too long for a string, or history that is off.
      if (error instanceof QuoinError && error.code !== 'QUOIN_INVALID_STATE') throw error;
      throw invalid(messageOf(error));
    }
  }

  private async argumentsOf(partition: Partition, { args }: Call): Promise<unknown[]> {
    if (Array.isArray(args)) return args;
    this.checkFloors(partition, [args]);
    const loaded = await this.once(async () => fromJson(await this.load(args, 0)));
    if (Array.isArray(loaded)) return loaded;
    throw invalid('The stored arguments are not a JSON array.');
  }

  /** Every partition checks every section, so that they all refuse the entry or none does. */
  private checkFloors({ copy }: Partition, sections: readonly Section[]): void {
    const { settings } = this.context;
    if (sections.some((section, i) => isStored(section) && section.first <= copy.floors[homeOf(i, settings)])) {
      throw new QuoinError('QUOIN_BUSY', 'Its pieces are about to be trimmed; store them again.');
    }
  }

  private load(section: Section, place: number): Uint8Array | Promise<Uint8Array> {
    const { context } = this;
    return isStored(section) ? loadBytes(context, homeOf(place, context.settings), section, context.scope) : section;
  }

  private once<T>(read: () => Promise<T>): Promise<T> {
    this.common ??= read();
    return this.common as Promise<T>;
  }
}

/** Applies a message of the log to the partitions that stand just before it, and answers for those that are owned. */
export async function applyEntry(context: Context, delivery: Delivery, partitions: Partition[]): Promise<void> {
  const { reply, read } = openEntry(delivery, context.model, context);
  const results = new Map<number, string>();
  let refusal: QuoinError | undefined;
  let application: Application | undefined;
  try {
    application = new Application(context, delivery, read());
  } catch (error) {
    refusal = invalid(messageOf(error));
  }
  await Promise.all(
    partitions.map(async (partition) => {
      try {
        const result = await application?.applyTo(partition);
        if (result !== undefined && partition.owned && reply !== undefined) results.set(partition.index, result.json);
      } catch (error) {
        if (!(error instanceof QuoinError && REFUSALS.includes(error.code))) return partition.fail(error);
        refusal = error;
      }
      partition.position = delivery.seq;
    }),
  );
  if (refusal === undefined) {
    if (reply !== undefined && results.size > 0) sendResults(context, reply, results);
  } else if (partitions.some(({ owned }) => owned)) {
    if (reply !== undefined) sendRefusal(context, reply, refusal);
    if (reply === undefined || refusal.code === 'QUOIN_INVALID_ARGUMENT') {
      context.warn(`Skipped message ${delivery.seq} of the log: ${refusal.message}`);
    }
  }
}
