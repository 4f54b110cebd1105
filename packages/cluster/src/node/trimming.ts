import { markIn } from '../protocol/entries.js';
import type { Heartbeat } from '../protocol/heartbeats.js';
import { upTo } from '../protocol/names.js';
import type { Context } from './context.js';
import { latestSnapshot, type Snapshot } from './snapshots.js';

/** New snapshots are due when the input since the last is this many times their size, and at least `LEAST_BYTES`. */
const GROWTH = 2;
const LEAST_BYTES = 256 << 10;
/** The least time between marks, which is what a client has for storing the pieces of one entry. */
const INTERVAL_MS = 10_000;
/** How long a living node that is behind a mark holds up the trimming. */
const STRAGGLER_MS = 600_000;

const sum = (numbers: number[]): number => numbers.reduce((total, number) => total + number, 0);

/**
 * Keeps the log and the pieces in proportion to the live data. It puts a mark in the log, each owner then takes a
 * snapshot, and once all have, what came before the mark is dropped. Any node can take this up at any step.
 */
export class Trimming {
  private readonly context: Context;
  /** The last mark, and when this node first saw it. */
  private mark = 0;
  private since = -Infinity;

  constructor(context: Context) {
    this.context = context;
  }

  async step(beats: readonly Heartbeat[]): Promise<void> {
    const { context } = this;
    const { link, names, settings, scope } = context;
    const partitions = upTo(settings.partitions);
    const { value: mark } = await link.lastValid(names.log.stream, names.entry('mark'), ({ seq, data }) => {
      const floors = markIn(data, settings)?.floors;
      return floors && { seq, floors };
    });
    if (mark !== undefined && mark.seq !== this.mark) [this.mark, this.since] = [mark.seq, performance.now()];
    const age = performance.now() - this.since;
    const snapshots = await Promise.all(partitions.map(async (p) => (await latestSnapshot(context, p, scope)).value));
    const log = await link.state(names.log.stream);
    if (mark !== undefined && log.first_seq < mark.seq) {
      if (snapshots.some((snapshot) => (snapshot?.position ?? 0) < mark.seq)) return;
      const behind = beats.some(({ holdings }) => holdings.some(({ position }) => position < mark.seq));
      if (behind && age < STRAGGLER_MS) return;
      return this.trim(mark, snapshots as Snapshot[]);
    }
    if (age < INTERVAL_MS) return;
    const pieces = await Promise.all(partitions.map((p) => link.state(names.pieces(p).stream)));
    const live = sum(snapshots.flatMap((snapshot) => snapshot?.files.map(({ bytes }) => bytes) ?? []));
    const input = log.bytes + sum(pieces.map(({ bytes }) => bytes)) - live;
    if (input < Math.max(GROWTH * live, LEAST_BYTES)) return;
    const floors = pieces.map(({ last_seq }) => last_seq);
    await link.streams.publish(names.entry('mark'), JSON.stringify({ cluster: settings.id, floors }));
  }

  private async trim({ seq, floors }: { seq: number; floors: number[] }, snapshots: Snapshot[]): Promise<void> {
    const { link, names } = this.context;
    for (const [partition, { files }] of snapshots.entries()) {
      const needed = files.filter(({ bytes }) => bytes > 0).map(({ first }) => first);
      await link.trim(names.pieces(partition).stream, Math.min(floors[partition] + 1, ...needed));
    }
    // The log comes last, as its start says whether all this is done.
    await link.trim(names.log.stream, seq);
  }
}
