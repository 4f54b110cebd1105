import type { Replay } from '@quoin/moving/internal';
import type { Scope } from '../nats/waiting.js';
import type { Cluster } from '../protocol/settings.js';

export type Ignored = ReturnType<Replay['submit']>['ignored'][number];

/** What the parts of a node share. */
export interface Context extends Cluster {
  /** The node's directory. */
  readonly path: string;
  readonly cacheBytes: number | undefined;
  /** The one option of the tracker that belongs to this node alone. It does not throw. */
  readonly onIgnored: ((fix: Ignored) => void) | undefined;
  /** An empty tracker that checks batches. */
  readonly model: Replay;
  /** Ends when the node stops. */
  readonly scope: Scope;
  inform(message: string): void;
  warn(message: string): void;
}

/** A copy of a partition cannot go on from where it is, and has to start again from the snapshot. */
export class Outdated extends Error {}
