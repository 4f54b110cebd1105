import { QuoinError } from '@quoin/core';
import { Scope } from '../nats/waiting.js';
import type { EntryKind } from '../protocol/names.js';
import { Replies } from '../protocol/replies.js';
import type { Cluster } from '../protocol/settings.js';

/** How long to wait for replies before an entry is published again. */
const PATIENCE_MS = { first: 500, longest: 2000 };

export interface Request {
  readonly kind: EntryKind;
  /** The partitions that have to answer. */
  readonly partitions: readonly number[];
  /** Stores what the entry refers to. Gives a function that writes the entry for the partitions not yet heard from. */
  prepare(reply: string, scope: Scope): Promise<(missing: number[]) => Uint8Array | string>;
}

/** Publishes entries to the log, again and again, until each partition has answered. Repeating an entry is harmless. */
export class Requests {
  private readonly cluster: Cluster;
  private readonly timeout: number;
  private readonly inbox: string;
  private readonly listeners = new Map<string, Parameters<Cluster['link']['listen']>[1]>();
  private count = 0;

  constructor(cluster: Cluster, timeout: number) {
    this.cluster = cluster;
    this.timeout = timeout;
    this.inbox = cluster.link.newInbox();
    cluster.link.listen(`${this.inbox}.*`, (message) => this.listeners.get(message.subject)?.(message));
  }

  /** The partitions' results, in their order. */
  async send(request: Request): Promise<unknown[]> {
    const results = new Map<number, unknown>();
    const missing = (): number[] => request.partitions.filter((partition) => !results.has(partition));
    const scope = new Scope(this.cluster.link.scope.signal);
    scope.limit(this.timeout, () => `No node answered for partition ${missing().join(', ')}`);
    try {
      for (;;) {
        const refusal = await this.exchange(request, results, missing, scope);
        if (refusal === undefined) return request.partitions.map((partition) => results.get(partition));
        // Its pieces were given up for trimming before it reached the log, so they are stored again.
        if (refusal.code !== 'QUOIN_BUSY') throw refusal;
      }
    } finally {
      scope.end();
    }
  }

  private async exchange(
    { kind, prepare }: Request,
    results: Map<number, unknown>,
    missing: () => number[],
    scope: Scope,
  ): Promise<QuoinError | undefined> {
    const { link, names } = this.cluster;
    const reply = `${this.inbox}.${++this.count}`;
    const replies = new Replies();
    const outcome = new Promise<{ refusal?: QuoinError }>((resolve) => {
      this.listeners.set(reply, (message) => {
        const answer = replies.read(message);
        if (answer instanceof QuoinError) return resolve({ refusal: answer });
        for (const [partition, result] of Object.entries(answer ?? {})) results.set(Number(partition), result);
        if (missing().length === 0) resolve({});
      });
    });
    try {
      const write = await prepare(reply, scope);
      for (let patience = PATIENCE_MS.first; ; patience = Math.min(2 * patience, PATIENCE_MS.longest)) {
        scope.signal.throwIfAborted();
        // A node hears of an entry only once the stream has it, so a reply says more than the acknowledgement does.
        link.streams.publish(names.entry(kind), write(missing())).catch((error) => {
          scope.setback = error;
        });
        const settled = await scope.wait(outcome, patience);
        if (settled !== undefined) return settled.refusal;
      }
    } finally {
      this.listeners.delete(reply);
    }
  }
}
