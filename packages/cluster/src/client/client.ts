import { randomUUID } from 'node:crypto';
import type { NearestOptions, Neighbour, Point } from '@quoin/core';
import {
  type AnyId,
  amountOption,
  byDistanceThenId,
  compareIds,
  readOptions,
  signalOption,
} from '@quoin/core/composite';
import type { Tracker } from '@quoin/moving';
import { Replay } from '@quoin/moving/internal';
import { packBatch } from '../protocol/batches.js';
import { invoke, isWrite, type Method, partitionsOf } from '../protocol/calls.js';
import { writeArguments, writeBatch } from '../protocol/entries.js';
import { type Event, unpackEvents } from '../protocol/events.js';
import { toJson } from '../protocol/json.js';
import { upTo } from '../protocol/names.js';
import { type Cluster, modelOf } from '../protocol/settings.js';
import type { ClusterClient, ConnectOptions } from '../types.js';
import { readCursor } from './cursor.js';
import { DEFAULT_TIMEOUT_MS, findCluster } from './finding.js';
import { Requests } from './requests.js';
import { subscribe } from './subscription.js';

/** A filtered `nearest` asks for this many times as many objects when too few pass. */
const WIDENING = 4;

/** Checks calls with an empty tracker, sends them, and leaves the partitions' answers to be put together. */
class Caller {
  private readonly cluster: Cluster;
  private readonly requests: Requests;
  private readonly model: Tracker;
  private readonly replay: Replay;
  private readonly id = randomUUID();
  private writes = 0;
  /** By source, or by this object for its other writes: the last one sent. A later one must not overtake it. */
  private readonly turns = new Map<unknown, Promise<void>>();

  constructor(cluster: Cluster, timeout: number) {
    this.cluster = cluster;
    this.requests = new Requests(cluster, timeout);
    this.model = modelOf(cluster.settings.tracker);
    this.replay = new Replay(this.model);
  }

  async submit(submission: unknown): Promise<Event[]> {
    const { cluster } = this;
    const batch = packBatch(submission, Date.now(), this.replay, cluster.settings);
    const results = await this.inTurn(batch.source, () =>
      this.requests.send({
        kind: 'packed',
        partitions: upTo(cluster.settings.partitions),
        async prepare(reply, scope) {
          const entry = await writeBatch(cluster, batch, reply, scope);
          return () => entry;
        },
      }),
    );
    return ([] as Event[]).concat(...results.map((result) => unpackEvents(result, this.replay)));
  }

  /** The result of each partition that the call concerns. */
  async call<T>(method: Method, ...args: unknown[]): Promise<T[]> {
    const { cluster, model } = this;
    invoke(model, method, args, cluster.settings);
    if (method === 'setFence') model.removeFence(args[0] as number);
    const json = toJson(args);
    const partitions = partitionsOf(method, args, cluster.settings);
    const numbering = isWrite(method) ? { client: this.id, seq: ++this.writes } : undefined;
    const send = () =>
      this.requests.send({
        kind: 'call',
        partitions,
        async prepare(reply, scope) {
          const written = await writeArguments(cluster, json, scope);
          return (only) =>
            `{"args":${written},${JSON.stringify({ method, reply, ...(numbering ?? { only }) }).slice(1)}`;
        },
      });
    return (await (numbering === undefined ? send() : this.inTurn(this, send))) as T[];
  }

  private inTurn<T>(key: unknown, send: () => Promise<T>): Promise<T> {
    const { turns } = this;
    const result = turns.get(key)?.then(send) ?? send();
    const leave = (): void => void (turns.get(key) === turn && turns.delete(key));
    const turn = result.then(leave, leave);
    turns.set(key, turn);
    return result;
  }
}

/** A filter cannot be sent, so it runs here, on ever more of the nearest objects. */
async function nearest(caller: Caller, point: Point, options?: NearestOptions<AnyId>): Promise<Neighbour<AnyId>[]> {
  const ask = async (at: Point, given: unknown) =>
    (await caller.call<Neighbour<AnyId>[]>('objects.nearest', at, given)).flat().sort(byDistanceThenId);
  const { k = 1, filter, maxDistance } = options ?? {};
  const first = ask(point, options);
  const center = [point?.[0], point?.[1]];
  for (let asked = k, found = await first; ; found = await ask(center, { k: asked, maxDistance })) {
    const passed = found.slice(0, asked).filter(({ id }) => filter === undefined || filter(id));
    if (passed.length >= k || found.length < asked) return passed.slice(0, k);
    asked *= WIDENING;
  }
}

/** Connects to a cluster that a node has created. */
export async function connect<I extends number | string = number | string>(
  options: ConnectOptions,
): Promise<ClusterClient<I>> {
  const given = readOptions(options, ['servers', 'name', 'nats', 'timeout']);
  const timeout = amountOption('timeout', given.timeout, DEFAULT_TIMEOUT_MS);
  const cluster = await findCluster(given, timeout);
  const caller = new Caller(cluster, timeout);
  const one =
    <T>(method: Method) =>
    async (...args: unknown[]): Promise<T> =>
      ((await caller.call<T>(method, ...args))[0] ?? undefined) as T;
  const all =
    <T>(method: Method) =>
    async (...args: unknown[]): Promise<T[]> =>
      (await caller.call<T[]>(method, ...args)).flat();
  const inOrder =
    (method: Method) =>
    async (...args: unknown[]): Promise<AnyId[]> =>
      (await all<AnyId>(method)(...args)).sort(compareIds);
  const client: ClusterClient = {
    objects: {
      get: one('objects.get'),
      async search(area, options) {
        const filter = options?.filter;
        const ids = await all<AnyId>('objects.search')(area, options);
        return filter === undefined ? ids : ids.filter((id) => filter(id));
      },
      count: async (area) => (await caller.call<number>('objects.count', area)).reduce((sum, count) => sum + count),
      within: all('objects.within'),
      nearest: (point, options) => nearest(caller, point, options),
    },
    history: {
      track: one('history.track'),
      positionAt: one('history.positionAt'),
      searchAt: inOrder('history.searchAt'),
      searchDuring: inOrder('history.searchDuring'),
    },
    submit: (submission) => caller.submit(submission),
    remove: all('remove'),
    setFence: all('setFence'),
    removeFence: all('removeFence'),
    getFence: one('getFence'),
    members: inOrder('members'),
    fencesOf: one('fencesOf'),
    subscribe(options) {
      const { after, signal } = readOptions(options, ['after', 'signal']);
      cluster.link.scope.signal.throwIfAborted();
      const progress = after === undefined ? undefined : readCursor(after, cluster.settings);
      return subscribe(cluster, progress, signalOption(signal));
    },
    close: () => cluster.link.close(),
  };
  return client as unknown as ClusterClient<I>;
}
