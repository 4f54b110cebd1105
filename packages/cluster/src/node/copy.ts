import { QuoinError, type Store, Table } from '@quoin/core';
import { invalid, show } from '@quoin/core/kit';
import { openStore } from '@quoin/core/node';
import { Tracker } from '@quoin/moving';
import { Replay, type Share, type Ticks } from '@quoin/moving/internal';
import type { Delivery } from '../nats/reader.js';
import { invoke } from '../protocol/calls.js';
import type { Batch, Call, Mark } from '../protocol/entries.js';
import type { Event } from '../protocol/events.js';
import type { Context } from './context.js';

/** The tracker's own log has only to cover the events that a crash leaves unpublished. */
const KEPT_EVENTS = 1 << 15;
/** A crash can lose once or twice this much of a copy's latest work, which it then does again from the log. */
const FLUSH_MS = 5000;
/** A client's last write is remembered for this long, which is far longer than it is repeated for. */
const CLIENT_MS = 3_600_000;

const enum Key {
  /** The last entry that changed anything: its number and its time. */
  Position,
  /** The last mark: its number, and then its floors. */
  Mark,
}

/** A partition's tracker in a local store. Each change is one commit, which also says which entry of the log made it. */
export class Copy {
  readonly store: Store;
  readonly tracker: Tracker;
  readonly replay: Replay;
  /** The number of the last mark, or 0. */
  mark: number;
  floors: number[];
  private readonly context: Context;
  private readonly state: Table<number, number[]>;

  private constructor(context: Context, store: Store) {
    this.context = context;
    this.store = store;
    this.tracker = new Tracker({
      ...context.settings.tracker,
      store,
      name: 'tracker',
      keepEvents: KEPT_EVENTS,
    });
    this.replay = new Replay(this.tracker);
    // The times differ, so that the partitions of a node do not all wait for the disk at once.
    this.replay.delayFlushes(FLUSH_MS * (1 + Math.random()));
    this.state = new Table({ store, name: 'log' });
    [this.mark, ...this.floors] = this.state.get(Key.Mark) ?? [0];
  }

  static async open(context: Context, path: string): Promise<Copy> {
    const store = await openStore(path, { cacheBytes: context.cacheBytes });
    try {
      return new Copy(context, store);
    } catch (error) {
      await store.close();
      throw error;
    }
  }

  get saved(): { seq: number; time: number } {
    const [seq, time] = this.state.get(Key.Position) ?? [0, 0];
    return { seq, time };
  }

  /** The events of a write that has been applied already. Throws if it is out of turn. */
  repeated(entry: Batch | Call): Event[] | undefined {
    if (entry.kind === 'batch') return this.replay.repeated(entry);
    const { client, seq = 0 } = entry;
    const last = client === undefined ? undefined : this.replay.recall(client);
    if (last === undefined || seq > last.seq) return undefined;
    if (seq === last.seq) return last.events;
    throw new QuoinError('QUOIN_SEQUENCE', `Write ${seq} from ${show(client)} comes after its write ${last.seq}.`);
  }

  submit(delivery: Delivery, batch: Batch, share: Share, ticks: Ticks): ReturnType<Replay['submit']> {
    return this.commit(delivery, batch.now, () => this.replay.submit(batch, share, ticks));
  }

  write(delivery: Delivery, { method, client, seq = 0 }: Call, args: unknown[]): Event[] {
    return this.commit(delivery, delivery.time, () => {
      const events = this.query(method, args) as Event[];
      if (client !== undefined) this.replay.remember(client, { seq, time: delivery.time, events });
      return events;
    });
  }

  query(method: Call['method'], args: unknown[]): unknown {
    try {
      return invoke(this.tracker, method, args, this.context.settings);
    } catch (error) {
      // Arguments that no check foresaw would fail in every copy, each time that it was opened again.
      if (error instanceof TypeError) throw invalid(`The arguments of ${method} are malformed: ${error.message}.`);
      throw error;
    }
  }

  setMark(delivery: Delivery, mark: Mark): void {
    // A node that was paused may publish an old mark, which must not let trimmed pieces be used again.
    const floors = mark.floors.map((floor, partition) => Math.max(floor, this.floors[partition] ?? 0));
    this.commit(delivery, delivery.time, () => {
      this.state.set(Key.Mark, [delivery.seq, ...floors]);
      this.replay.forgetBefore(delivery.time - CLIENT_MS);
    });
    this.mark = delivery.seq;
    this.floors = floors;
  }

  private commit<T>({ seq, time }: Delivery, now: number, steps: () => T): T {
    return this.replay.atomically(now, () => {
      const result = steps();
      this.state.set(Key.Position, [seq, time]);
      return result;
    });
  }
}
