import {
  JetStreamApiCodes,
  JetStreamApiError,
  type JetStreamClient,
  type JetStreamManager,
  jetstream,
  jetstreamManager,
  type MsgRequest,
  type StoredMsg,
  type StreamConfig,
  type StreamState,
} from '@nats-io/jetstream';
import { createInbox, type Msg, type NatsConnection, type Subscription } from '@nats-io/transport-node';
import { QuoinError } from '@quoin/core';
import { invalid } from '@quoin/core/kit';
import { connectionOptions } from './address.js';
import { closeConnection, openConnection } from './sockets.js';
import { messageOf, Scope } from './waiting.js';

/** A server that has stopped answering is given up after about 6 s, where the client's own defaults take minutes. */
const CONNECTION = {
  pingInterval: 2000,
  maxPingOut: 2,
  timeout: 4000,
  reconnectTimeWait: 250,
  maxReconnectAttempts: -1,
  ignoreAuthErrorAbort: true,
  noAsyncTraces: true,
};
const REQUEST_MS = 2500;

/** JetStream's refusals of a stream that waiting does not cure: no room, bad settings, taken subjects, one server. */
const LASTING_REFUSALS = [10047, 10052, 10065, 10074];

/** Server versions from 2.10 on. */
const PURGES_SAFELY = /^(2\.\d\d|[3-9]\.)/;
const DELETES_AT_ONCE = 64;
const ALREADY_DELETED = [10043, 10057];

const hasCode = (error: unknown, ...codes: number[]): boolean =>
  error instanceof JetStreamApiError && codes.includes(error.code);

export const isOutOfTurn = (error: unknown): boolean =>
  hasCode(error, JetStreamApiCodes.StreamWrongLastSequence, JetStreamApiCodes.StreamWrongLastSequenceUnknown);

/** Where to find a message: at a number, the first on a subject from a number on, or the last on a subject. */
type Place = { seq: number; next_by_subj?: string } | { last_by_subj: string };

/** A connection to NATS. Its requests are made once: `Scope.retry` repeats them. */
export class Link {
  readonly nats: NatsConnection;
  readonly streams: JetStreamClient;
  readonly manager: JetStreamManager;
  /** Ends with the connection. */
  readonly scope = new Scope();
  private readonly inboxPrefix: string | undefined;

  private constructor(nats: NatsConnection, manager: JetStreamManager, inboxPrefix: string | undefined) {
    this.nats = nats;
    this.streams = jetstream(nats, { timeout: REQUEST_MS });
    this.manager = manager;
    this.inboxPrefix = inboxPrefix;
    void nats.closed().then((cause) => this.end(cause ?? undefined));
  }

  static async open(servers: unknown, given: unknown): Promise<Link> {
    const options = connectionOptions(servers, given);
    try {
      // A node measures time by the return of its own heartbeats, so it needs the echo.
      const nats = await openConnection({ ...CONNECTION, ...options, noEcho: false });
      const manager = await jetstreamManager(nats, { timeout: REQUEST_MS, checkAPI: false });
      return new Link(nats, manager, options.inboxPrefix as string | undefined);
    } catch (cause) {
      const shown = options.servers.join(', ');
      throw new QuoinError('QUOIN_IO', `Cannot connect to NATS at ${shown}: ${messageOf(cause)}.`, { cause });
    }
  }

  newInbox(): string {
    return createInbox(this.inboxPrefix);
  }

  listen(subject: string, hear: (message: Msg) => void): Subscription {
    return this.nats.subscribe(subject, { callback: (error, message) => void (error || hear(message)) });
  }

  /** Sends a message that may be lost. */
  tell(...message: Parameters<NatsConnection['publish']>): void {
    if (!this.nats.isClosed()) this.nats.publish(...message);
  }

  /** Undefined if there is no such stream. */
  async stateIfAny(stream: string): Promise<StreamState | undefined> {
    try {
      return await this.state(stream);
    } catch (error) {
      if (hasCode(error, JetStreamApiCodes.StreamNotFound)) return undefined;
      throw error;
    }
  }

  async state(stream: string): Promise<StreamState> {
    return (await this.manager.streams.info(stream)).state;
  }

  /** Creates a stream unless it exists. */
  async ensure(config: Partial<StreamConfig> & { name: string }): Promise<void> {
    if ((await this.stateIfAny(config.name)) !== undefined) return;
    try {
      await this.manager.streams.add(config);
    } catch (error) {
      if (!hasCode(error, ...LASTING_REFUSALS)) throw error;
      throw invalid(`JetStream refuses the stream ${config.name}: ${messageOf(error)}.`);
    }
  }

  /** A message, as the stream's leader has it. */
  async get(stream: string, place: Place): Promise<StoredMsg | undefined> {
    return (await this.manager.streams.getMessage(stream, place as MsgRequest)) ?? undefined;
  }

  /** The same from any replica, which spares decoding it from base64. The leader is asked only if that one lacks it. */
  async getFast(stream: string, seq: number): Promise<StoredMsg | undefined> {
    return (await this.manager.direct.getMessage(stream, { seq }).catch(() => null)) ?? this.get(stream, { seq });
  }

  /** The last message on a subject that `read` accepts, which is nearly always the very last. */
  async lastValid<T>(stream: string, subject: string, read: (message: StoredMsg) => T | undefined): Promise<Found<T>> {
    const last = await this.get(stream, { last_by_subj: subject });
    let value = last && read(last);
    if (last === undefined || value !== undefined) return { seq: last?.seq ?? 0, value };
    for (let seq = 1; seq < last.seq; seq++) {
      const message = await this.get(stream, { seq, next_by_subj: subject });
      value = (message && read(message)) ?? value;
      seq = message?.seq ?? last.seq;
    }
    return { seq: last.seq, value };
  }

  /**
   * Drops the messages before `seq`. When a 2.9 server restarts, it repeats a replicated stream's purge as if that had
   * been of every message that the stream then had. So there they are deleted one by one.
   */
  async trim(stream: string, seq: number): Promise<void> {
    if (seq <= 1) return;
    const { streams } = this.manager;
    const { config, state } = await streams.info(stream);
    if (config.num_replicas === 1 || PURGES_SAFELY.test(this.nats.info?.version ?? '')) {
      return void (await streams.purge(stream, { seq }));
    }
    const remove = (message: number): Promise<unknown> =>
      streams.deleteMessage(stream, message, false).catch((error) => {
        if (!hasCode(error, ...ALREADY_DELETED)) throw error;
      });
    for (let from = Math.max(state.first_seq, 1); from < seq; from += DELETES_AT_ONCE) {
      await Promise.all(Array.from({ length: Math.min(DELETES_AT_ONCE, seq - from) }, (_, i) => remove(from + i)));
    }
  }

  async close(): Promise<void> {
    this.end();
    await closeConnection(this.nats);
  }

  private end(cause?: Error): void {
    const detail = cause === undefined ? '' : `: ${cause.message}`;
    this.scope.end(new QuoinError('QUOIN_CLOSED', `The connection to the cluster is closed${detail}.`, { cause }));
  }
}

export interface Found<T> {
  /** The number of the last message, valid or not, or 0. */
  readonly seq: number;
  readonly value: T | undefined;
}
