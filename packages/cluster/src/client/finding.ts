import { invalidState } from '@quoin/core/composite';
import { show } from '@quoin/core/kit';
import { Link } from '../nats/link.js';
import { Scope } from '../nats/waiting.js';
import type { Fields } from '../protocol/json.js';
import { Names } from '../protocol/names.js';
import { type Cluster, readSettings } from '../protocol/settings.js';

export const DEFAULT_TIMEOUT_MS = 20_000;
/** A client that starts beside the cluster's first node gives it this long to create the cluster. */
const CREATION_MS = 3000;

/** Connects to a cluster that exists. */
export async function findCluster({ servers, name, nats }: Fields, timeout: number): Promise<Cluster> {
  const names = new Names(name);
  const link = await Link.open(servers, nats);
  const scope = new Scope(link.scope.signal).limit(timeout, () => 'JetStream did not answer');
  const deadline = performance.now() + Math.min(CREATION_MS, timeout / 2);
  try {
    for (;;) {
      const settings = await scope.retry(() => readSettings(link, names));
      if (settings !== undefined) return { link, names, settings };
      if (performance.now() > deadline) throw invalidState(`There is no cluster ${show(name)}; start a node first.`);
      await scope.sleep(100);
    }
  } catch (error) {
    await link.close();
    throw error;
  } finally {
    scope.end();
  }
}
