import type { NearestOptions, Neighbour, Point, SearchOptions } from '@quoin/core';
import type { Promised } from '@quoin/core/composite';
import type {
  FenceOptions,
  FenceShape,
  Submission,
  Tracker,
  TrackerEvent,
  TrackerOptions,
  TrackHistory,
} from '@quoin/moving';

type Id = number | string;

export interface Address {
  /** NATS addresses, such as `'nats://10.0.0.1:4222'`. */
  servers: string | readonly string[];
  /** The cluster: 1 to 64 letters, digits, `-` and `_`. */
  name: string;
  /** Further options for the `connect` of `@nats-io/transport-node`, such as credentials and TLS. */
  nats?: object;
}

/** The first node fixes `partitions`, `replicas`, `standbys` and `tracker`. A later one may leave them out. */
export interface ServeOptions extends Address {
  /** A directory of this node's own, on a local disk. */
  path: string | URL;
  /** From 1 to 256. Default: 8. */
  partitions?: number;
  /** JetStream's copies of each stream, from 1 to 5. Default: 1. */
  replicas?: number;
  /** How many nodes keep a copy of each partition beside its owner. Default: 1. */
  standbys?: number;
  tracker?: Omit<TrackerOptions<Id>, 'store' | 'name'>;
  /** The memory for the cached pages of each partition. Default: 64 MiB. */
  cacheBytes?: number;
  /** Hears what the node owns, and of problems. By default warnings go to `console.warn`. */
  log?: (message: string, level: 'info' | 'warning') => void;
}

export interface ClusterNode {
  /** Hands the node's partitions over, and stops. */
  close(): Promise<void>;
}

export interface ConnectOptions extends Address {
  /** Milliseconds for which a call waits before it throws `QUOIN_TIMEOUT`. Default: 20,000. */
  timeout?: number;
}

/** An event of a subscription. Its `seq` counts within its object's partition. */
export interface ClusterEvent<I extends Id = Id> extends TrackerEvent<I> {
  /** Subscribe after it to go on with the next event. */
  cursor: string;
}

/** A tracker that is spread over nodes. Each member means what it does on a `Tracker`. */
export interface ClusterClient<I extends Id = Id> {
  readonly objects: {
    get(id: I): Promise<number[] | undefined>;
    search(area: Parameters<Tracker['objects']['search']>[0], options?: SearchOptions<I>): Promise<I[]>;
    count(area: Parameters<Tracker['objects']['count']>[0]): Promise<number>;
    within(center: Point, radius: number): Promise<I[]>;
    nearest(point: Point, options?: NearestOptions<I>): Promise<Neighbour<I>[]>;
  };
  readonly history: Promised<TrackHistory<I>, 'track' | 'positionAt' | 'searchAt' | 'searchDuring'>;
  /** Applies a numbered batch exactly once, and resolves with its events. After a timeout, submit it again. */
  submit(submission: Submission<I>): Promise<TrackerEvent<I>[]>;
  remove(id: I): Promise<TrackerEvent<I>[]>;
  setFence(id: I, shape: FenceShape<I>, options?: FenceOptions): Promise<TrackerEvent<I>[]>;
  removeFence(id: I): Promise<TrackerEvent<I>[]>;
  getFence(id: I): Promise<{ shape: FenceShape<I>; options: FenceOptions } | undefined>;
  members(fence: I): Promise<I[]>;
  fencesOf(id: I): Promise<I[]>;
  /** Events as they come, from the oldest kept or after a cursor. It ends when the signal is aborted, or at `close`. */
  subscribe(options?: { after?: string; signal?: AbortSignal }): AsyncIterableIterator<ClusterEvent<I>>;
  /** Disconnects. Calls that are still waiting throw `QUOIN_CLOSED`. */
  close(): Promise<void>;
}
