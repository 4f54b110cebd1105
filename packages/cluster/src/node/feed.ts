import { setImmediate } from 'node:timers/promises';
import { type Delivery, Rewound, readStream } from '../nats/reader.js';
import { Scope } from '../nats/waiting.js';
import { applyEntry } from './applying.js';
import { type Context, Outdated } from './context.js';
import type { Partition } from './partition.js';

/** With this many events unpublished in a partition, the node reads no further. */
const LONGEST_BACKLOG = 200_000;
/** Heartbeats and timers get a turn this often while there is a queue of entries. */
const TURN_MS = 20;

/** A reading of the log that serves some of a node's partitions. */
class Reading {
  /** The first entry that it has not begun to apply. */
  next: number;
  partitions: Partition[];
  private readonly context: Context;
  private turn = performance.now();

  constructor(context: Context, next: number, partitions: Partition[]) {
    this.context = context;
    this.next = next;
    this.partitions = partitions;
  }

  /** Reads until `done` says so after an entry, or the node stops. If the log has lost entries, all start again. */
  async run(done: () => boolean): Promise<void> {
    const { link, names } = this.context;
    const scope = new Scope(this.context.scope.signal);
    try {
      // It starts one entry early, so that the reader notices if the servers lose that one before the next comes.
      for await (const delivery of readStream(link, names.log.stream, Math.max(this.next - 1, 1), scope)) {
        await this.apply(delivery, scope);
        if (done()) return;
      }
    } catch (error) {
      if (error instanceof Rewound) this.context.warn(error.message);
      for (const partition of this.partitions.splice(0)) {
        partition.fail(error instanceof Rewound ? new Outdated('it has entries that the log has lost') : error);
      }
    } finally {
      scope.end();
    }
  }

  private async apply(delivery: Delivery, scope: Scope): Promise<void> {
    const { seq } = delivery;
    for (const partition of this.partitions) {
      if (partition.position < seq - 1) partition.fail(new Outdated('the log has been trimmed'));
    }
    this.partitions = this.partitions.filter((partition) => !partition.scope.ended);
    this.next = seq + 1;
    const due = this.partitions.filter(({ position }) => position < seq);
    if (due.length > 0) await applyEntry(this.context, delivery, due);
    while (due.some(({ backlog }) => backlog > LONGEST_BACKLOG)) await scope.sleep(TURN_MS);
    if (performance.now() - this.turn < TURN_MS) return;
    await setImmediate();
    this.turn = performance.now();
  }
}

/** Feeds a node's partitions from the log. Those that are behind catch up apart, so that they hold up no others. */
export class Feed {
  private readonly context: Context;
  private readonly changed: () => void;
  private main: Reading | undefined;

  constructor(context: Context, changed: () => void) {
    this.context = context;
    this.changed = changed;
  }

  /** Resolves once the partitions are ready, or have failed. */
  async add(partitions: Partition[]): Promise<void> {
    if (this.main === undefined) await this.start();
    const behind = new Reading(this.context, Math.min(...partitions.map(({ position }) => position)) + 1, partitions);
    const handOver = (): boolean => {
      const { main } = this;
      const living = behind.partitions.filter(({ scope }) => !scope.ended);
      if (main === undefined) for (const partition of living) partition.fail(new Error('The log is being read again.'));
      const level = living.filter(({ position }) => main !== undefined && position + 1 >= main.next);
      for (const partition of level) partition.ready = true;
      main?.partitions.push(...level);
      behind.partitions = living.filter(({ ready, scope }) => !ready && !scope.ended);
      if (level.length > 0) this.changed();
      return behind.partitions.length === 0;
    };
    if (!handOver()) await behind.run(handOver);
  }

  private async start(): Promise<void> {
    const { link, names, scope } = this.context;
    const { last_seq: end } = await scope.retry(() => link.state(names.log.stream));
    if (this.main !== undefined) return;
    this.main = new Reading(this.context, end + 1, []);
    void this.main
      .run(() => false)
      .then(() => {
        this.main = undefined;
      });
  }
}
