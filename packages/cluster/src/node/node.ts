import { messageOf } from '../nats/waiting.js';
import { HEARTBEAT_MS } from '../protocol/heartbeats.js';
import { filledIn } from '../protocol/settings.js';
import { assign, ownerOf, readyNodes } from './assignment.js';
import type { Context } from './context.js';
import { Feed } from './feed.js';
import { discard, Partition } from './partition.js';
import { Peers } from './peers.js';
import { Trimming } from './trimming.js';

/** The others answer a new node's first heartbeat at once, and it waits this long for them. */
const GREETING_MS = HEARTBEAT_MS / 2;
const POLL_MS = 20;
const UPKEEP_MS = 1000;
/** A partition that has failed is left alone for this long. */
const REST_MS = 3000;
/** The longest waits: of `start` for the partitions to catch up, and of `stop` for their last events. */
const START_MS = 10_000;
const STOP_MS = 3000;

const listed = (partitions: Partition[]): string =>
  partitions.length === 0 ? 'none' : partitions.map(({ index }) => index).join(', ');

/** Holds the partitions that are assigned to this node, and those that their new nodes are still loading. */
export class Node {
  private readonly context: Context;
  private readonly name: string;
  private readonly peers: Peers;
  private readonly feed: Feed;
  private readonly held = new Map<number, Partition>();
  /** The partitions that are being closed, and cannot be opened yet. */
  private readonly closing = new Map<number, Promise<void>>();
  /** The partitions of which this node is known to have no copy on disk. */
  private readonly absent = new Set<number>();
  private members = '';
  private assigned: string[][] = [];
  private active = false;
  private duties = '';

  constructor(context: Context, name: string) {
    this.context = context;
    this.name = name;
    const holdings = () => [...this.held.values()].filter(({ scope }) => !scope.ended).map(({ holding }) => holding);
    this.peers = new Peers(context, name, holdings, () => this.reconcile());
    this.feed = new Feed(context, () => this.reconcile());
  }

  async start(): Promise<void> {
    await this.context.scope.sleep(GREETING_MS);
    this.active = true;
    this.reconcile();
    void this.keepUp();
    await this.until(START_MS, () => this.closing.size === 0 && [...this.held.values()].every(({ ready }) => ready));
  }

  async stop(): Promise<void> {
    const { link, scope } = this.context;
    this.active = false;
    await this.until(STOP_MS, () => [...this.held.values()].every(({ owned, backlog }) => !owned || backlog === 0));
    this.peers.leave();
    await scope.wait(link.nats.flush(), HEARTBEAT_MS).catch(() => undefined);
    scope.end();
    for (const index of [...this.held.keys()]) this.release(index, false);
    await Promise.all(this.closing.values());
  }

  private async until(ms: number, done: () => boolean): Promise<void> {
    const { scope } = this.context;
    for (const deadline = performance.now() + ms; !done() && !scope.ended && performance.now() < deadline; ) {
      await scope.sleep(POLL_MS).catch(() => undefined);
    }
  }

  /** Brings what the node holds and owns into line with the latest heartbeats. */
  private reconcile(): void {
    if (!this.active) return;
    const { context, held, name } = this;
    for (const [index, { scope }] of held) if (scope.ended) this.release(index, false);
    const { beats } = this.peers;
    const nodes = beats.map(({ node }) => node).sort();
    if (nodes.join() !== this.members)
      this.assigned = assign(nodes, context.settings.partitions, context.settings.standbys);
    this.members = nodes.join();
    const added: Partition[] = [];
    for (const [index, assigned] of this.assigned.entries()) {
      if (this.closing.has(index)) continue;
      const ready = readyNodes(beats, index);
      if (assigned.includes(name) && !held.has(index)) {
        added.push(new Partition(context, index));
        held.set(index, added[added.length - 1]);
        this.absent.delete(index);
      }
      const partition = held.get(index);
      if (partition !== undefined) partition.owned = ownerOf(assigned, ready) === name;
      const relieved = !assigned.includes(name) && assigned.every((node) => ready.includes(node));
      if (relieved && !this.absent.has(index)) this.release(index, true);
    }
    for (const { holdings } of beats) {
      for (const { partition, published } of holdings) held.get(partition)?.confirm(published);
    }
    if (added.length > 0) void this.load(added);
    this.report();
  }

  private async load(partitions: Partition[]): Promise<void> {
    await Promise.all(partitions.map((partition) => partition.load()));
    try {
      await this.feed.add(partitions.filter(({ scope }) => !scope.ended));
    } catch (error) {
      for (const partition of partitions) partition.fail(error);
    }
  }

  private release(index: number, forGood: boolean): void {
    const { context, held, closing } = this;
    const partition = held.get(index);
    held.delete(index);
    if (forGood) this.absent.add(index);
    const close = async (): Promise<void> => {
      await partition?.close();
      if (forGood) await discard(context, index);
      else if (partition?.troubled) await context.scope.sleep(REST_MS).catch(() => undefined);
    };
    const closed = close().catch((error) => context.warn(`Partition ${index} was not closed: ${messageOf(error)}`));
    closing.set(
      index,
      closed.finally(() => closing.delete(index)),
    );
  }

  /** Tells the log and the other nodes when the duties have changed. */
  private report(): void {
    const ready = [...this.held.values()].filter((partition) => partition.ready).sort((a, b) => a.index - b.index);
    const [owned, spare] = [true, false].map((owns) => listed(ready.filter(({ owned }) => owned === owns)));
    const duties = `Node ${this.name} owns partitions: ${owned}. It is a standby for: ${spare}.`;
    if (duties === this.duties || (this.duties === '' && ready.length < this.held.size)) return;
    this.duties = duties;
    this.peers.beat();
    this.context.inform(duties);
  }

  /** Snapshots are taken one at a time. The owner of the first partition also sees to the trimming of the log. */
  private async keepUp(): Promise<void> {
    const { scope, settings } = this.context;
    const keepEvents = filledIn(settings.tracker).keepEvents as number;
    const trimming = new Trimming(this.context);
    while (!scope.ended) {
      try {
        await scope.sleep(UPKEEP_MS);
        for (const partition of [...this.held.values()]) await partition.maintain(keepEvents);
        if (this.held.get(0)?.owned) await scope.wait(trimming.step(this.peers.beats));
      } catch (error) {
        if (!scope.ended) this.context.inform(`The trimming of the log is put off: ${messageOf(error)}.`);
      }
    }
  }
}
