import { Scope } from '../nats/waiting.js';
import { HEARTBEAT_MS, type Heartbeat, heartbeatIn } from '../protocol/heartbeats.js';
import { upTo } from '../protocol/names.js';
import type { Address } from '../types.js';
import { DEFAULT_TIMEOUT_MS, findCluster } from './finding.js';

export interface PartitionStatus {
  partition: number;
  /** Null if no node was heard to own it. */
  owner: string | null;
  /** The entries that were in the log when the listening began, and that the owner has not applied. */
  lag: number | null;
  /** The other nodes whose copies have caught up. */
  standbys: string[];
}

/** Listens to the nodes' heartbeats for a moment. */
export async function status(address: Address): Promise<PartitionStatus[]> {
  const { link, names, settings } = await findCluster({ ...address }, DEFAULT_TIMEOUT_MS);
  const scope = new Scope(link.scope.signal).limit(DEFAULT_TIMEOUT_MS, () => 'JetStream did not answer');
  try {
    const { last_seq: end } = await scope.retry(() => link.state(names.log.stream));
    const nodes = new Map<string, Heartbeat>();
    link.listen(names.heartbeats, ({ data }) => {
      const beat = heartbeatIn(data, settings);
      if (beat !== undefined) nodes.set(beat.node, beat);
    });
    await link.scope.sleep(3 * HEARTBEAT_MS);
    const holdings = [...nodes.values()].flatMap(({ node, leaving, holdings }) =>
      leaving ? [] : holdings.map((holding) => ({ node, ...holding })),
    );
    return upTo(settings.partitions).map((partition) => {
      const copies = holdings.filter((holding) => holding.partition === partition);
      const owner = copies.find(({ owned }) => owned);
      const standbys = copies.filter((copy) => copy !== owner && copy.ready).map(({ node }) => node);
      const lag = owner === undefined ? null : Math.max(end - owner.position, 0);
      return { partition, owner: owner?.node ?? null, lag, standbys: standbys.sort() };
    });
  } finally {
    scope.end();
    await link.close();
  }
}
