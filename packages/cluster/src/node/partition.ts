import { existsSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { QuoinError } from '@quoin/core';
import { messageOf, Scope } from '../nats/waiting.js';
import type { Holding } from '../protocol/heartbeats.js';
import { type Context, Outdated } from './context.js';
import { Copy } from './copy.js';
import { Outbox, type Run } from './outbox.js';
import { announce, download, latestSnapshot, removeFolder, uploadFiles } from './snapshots.js';

const POLL_MS = 20;
/** The stream of events is trimmed when it has grown by this share of what it keeps. */
const EVENT_SLACK = 0.25;

const folderOf = ({ path }: Context, index: number): string => join(path, `partition-${index}`);

/** Deletes a node's copy of a partition, if it has one, so that a crash leaves all of it or nothing. */
export async function discard(context: Context, index: number): Promise<void> {
  const path = folderOf(context, index);
  for (const scratch of ['old', 'download', 'backup']) await removeFolder(`${path}.${scratch}`);
  if (existsSync(path)) await rename(path, `${path}.old`);
  await removeFolder(`${path}.old`);
}

let turn: Promise<void> | undefined;

/** Resolves for all its callers together, in the next turn of the event loop. */
function nextTurn(): Promise<void> {
  turn ??= setImmediate().then(() => {
    turn = undefined;
  });
  return turn;
}

const isUnusable = (error: unknown): boolean =>
  error instanceof Outdated || (error instanceof QuoinError && error.code === 'QUOIN_CORRUPT');

/** A node's hold on a partition: its copy, its events, and the duties of an owner. It lasts until its scope ends. */
export class Partition {
  readonly index: number;
  readonly scope: Scope;
  /** The last entry of the log that it has dealt with. */
  position = 0;
  /** Whether it has caught up with the log. */
  ready = false;
  /** Both are there once `load` has resolved. */
  copy!: Copy;
  outbox!: Outbox;
  private readonly context: Context;
  private owning = false;
  private loaded = false;
  /** Whether it has started from the snapshot, so that doing so again would bring back nothing. */
  private restored = false;
  private failure: unknown;
  private publishing = false;
  /** The last mark for which a snapshot is known to exist. */
  private covered = 0;
  /** The last published event at the last trimming, and at the last look. */
  private trimmedAt = 0;
  private lookedAt = 0;
  private readonly tasks = new Set<Promise<void>>();

  constructor(context: Context, index: number) {
    this.context = context;
    this.index = index;
    this.scope = new Scope(context.scope.signal);
  }

  get owned(): boolean {
    return this.owning;
  }

  set owned(owned: boolean) {
    if (owned === this.owning) return;
    this.owning = owned;
    if (!this.loaded) return;
    this.outbox.standDown();
    this.publish();
  }

  get holding(): Holding {
    const { index: partition, ready, owned, position } = this;
    return { partition, ready, owned, position, published: this.loaded ? this.outbox.published : 0 };
  }

  /** How many events wait to be published. */
  get backlog(): number {
    return this.loaded && !this.scope.ended ? this.outbox.size : 0;
  }

  /** Opens the local copy if the log goes on from it, and otherwise starts from the snapshot. */
  load(): Promise<void> {
    return this.run(async () => {
      const { context, index, scope } = this;
      const path = folderOf(context, index);
      if (!existsSync(path)) {
        const { value: snapshot } = await latestSnapshot(context, index, scope);
        if (snapshot !== undefined) {
          await download(context, index, snapshot, path, scope);
          context.inform(`Partition ${index} is restored from a snapshot.`);
        }
        this.restored = true;
      }
      this.copy = await Copy.open(context, path);
      const { seq, time } = this.copy.saved;
      if (seq > 0 && !this.restored) {
        const entry = await scope.retry(() => context.link.get(context.names.log.stream, { seq }));
        if (entry?.time.getTime() !== time) throw new Outdated(`the log no longer has its last entry, ${seq}`);
      }
      this.outbox = new Outbox(context, index, this.copy.replay, scope);
      await this.outbox.synchronise(this.restored);
      this.position = seq;
      this.loaded = true;
      this.publish();
    });
  }

  /** Takes the events of an entry that has just been applied. */
  emit(run: Run): void {
    this.outbox.add(run);
    this.publish();
  }

  /** Takes the word of another copy. */
  confirm(published: number): void {
    if (this.loaded && !this.owned) this.outbox.confirm(published);
  }

  /** An owner's upkeep: a snapshot for each mark, and trimming of the events. */
  maintain(keepEvents: number): Promise<void> {
    return this.run(async () => {
      if (!this.owned || !this.ready) return;
      if (this.copy.mark > this.covered) await this.snapshot();
      // It goes by the last look, so that even with few events kept a subscriber has time to read them.
      const { lookedAt } = this;
      this.lookedAt = this.outbox.published;
      if (lookedAt <= keepEvents || lookedAt - this.trimmedAt <= EVENT_SLACK * keepEvents) return;
      await this.outbox.trim(lookedAt - keepEvents);
      this.trimmedAt = lookedAt;
    });
  }

  fail(error: unknown): void {
    if (this.scope.ended) return;
    this.failure = error;
    this.ready = false;
    this.scope.end();
    if (isUnusable(error))
      this.context.inform(`Partition ${this.index} starts again from its snapshot: ${messageOf(error)}.`);
    else this.context.warn(`Partition ${this.index} has failed, and will be opened again: ${messageOf(error)}`);
  }

  /** Whether opening it again at once would probably fail in the same way. */
  get troubled(): boolean {
    return this.failure !== undefined && (this.restored || !isUnusable(this.failure));
  }

  async close(): Promise<void> {
    this.scope.end();
    await Promise.all(this.tasks);
    // The log has all that the store may fail to save.
    await this.copy?.store.close().catch((error) => this.context.warn(messageOf(error)));
    if (isUnusable(this.failure)) await discard(this.context, this.index);
  }

  private async snapshot(): Promise<void> {
    const { context, index, scope, copy, outbox } = this;
    const { mark } = copy;
    const latest = await latestSnapshot(context, index, scope);
    if ((latest.value?.position ?? 0) >= mark) {
      this.covered = mark;
      return;
    }
    const folder = `${folderOf(context, index)}.backup`;
    try {
      await removeFolder(folder);
      const { seq: position } = copy.saved;
      await copy.store.backup(folder);
      const { lastSeq } = copy.replay;
      const files = await uploadFiles(context, index, folder, scope);
      // Whoever starts from it cannot work out the earlier events again.
      while (outbox.published < lastSeq) await scope.sleep(POLL_MS);
      await announce(context, index, { position, files }, latest.seq, scope);
    } finally {
      await removeFolder(folder);
    }
  }

  private publish(): void {
    const due = (): boolean => this.owned && this.backlog > 0;
    if (this.publishing || !due()) return;
    this.publishing = true;
    void this.run(async () => {
      // The reply goes first, and the messages of all partitions then share a write to the socket.
      await nextTurn();
      while (due()) await this.outbox.publishNext(this.restored);
      this.publishing = false;
    });
  }

  /** Runs work that `close` has to wait for. A failure ends the hold. */
  private run(work: () => Promise<void>): Promise<void> {
    if (this.scope.ended) return Promise.resolve();
    const task = work()
      .catch((error) => this.fail(error))
      .finally(() => this.tasks.delete(task));
    this.tasks.add(task);
    return task;
  }
}
