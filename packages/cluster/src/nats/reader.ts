import { AckPolicy, DeliverPolicy } from '@nats-io/jetstream';
import { type Msg, nanos } from '@nats-io/transport-node';
import type { Link } from './link.js';
import type { Scope } from './waiting.js';

const HEARTBEAT_MS = 500;
/** A consumer that is silent for this long is replaced. */
const SILENCE_MS = 2000;
/** The servers delete a consumer this long after its reader has gone. */
const ABANDONED_MS = 10_000;
const STATUS = 100;

export interface Delivery {
  readonly seq: number;
  /** When the stream took it, in milliseconds. */
  readonly time: number;
  readonly subject: string;
  readonly data: Uint8Array;
}

/** The stream has lost messages that were read, and has given their numbers to others. */
export class Rewound extends Error {}

/** The subject for a delivery's acknowledgement has its numbers, with two more tokens before them from NATS 2.10 on. */
function numbersOf({ reply = '' }: Msg): { seq: number; count: number; time: number } {
  const tokens = reply.split('.');
  const [seq, count, nanoseconds = ''] = tokens.slice(tokens.length === 9 ? 5 : 7);
  return { seq: Number(seq), count: Number(count), time: Number(nanoseconds.slice(0, -6)) };
}

/** What one consumer delivers, until it loses a message or falls silent. */
async function* consume(link: Link, stream: string, from: number, scope: Scope): AsyncGenerator<Delivery> {
  const inbox = link.newInbox();
  const arrived: Msg[] = [];
  let wake = (): void => {};
  const subscription = link.listen(inbox, (message) => {
    arrived.push(message);
    wake();
  });
  try {
    const created = link.manager.consumers.add(stream, {
      deliver_subject: inbox,
      deliver_policy: DeliverPolicy.StartSequence,
      opt_start_seq: from,
      ack_policy: AckPolicy.None,
      flow_control: true,
      idle_heartbeat: nanos(HEARTBEAT_MS),
      inactive_threshold: nanos(ABANDONED_MS),
      mem_storage: true,
      num_replicas: 1,
    });
    if ((await scope.wait(created.catch(() => undefined))) === undefined) return await scope.sleep(HEARTBEAT_MS / 2);
    for (let received = 0; ; ) {
      if (arrived.length === 0) {
        const arrival = new Promise<void>((resolve) => {
          wake = resolve;
        });
        await scope.wait(arrival, SILENCE_MS);
        // After a long task of this process the timer fires before the socket is read.
        if (arrived.length === 0) await scope.wait(arrival, HEARTBEAT_MS);
        if (arrived.length === 0) return;
      }
      for (const message of arrived.splice(0)) {
        const { headers, subject, data, reply } = message;
        if (subject === inbox) {
          if (headers?.code !== STATUS || Number(headers.get('Nats-Last-Consumer')) > received) return;
          // The server sends more only when it is told that all before this has been dealt with.
          const asking = reply || headers.get('Nats-Consumer-Stalled');
          if (asking) link.tell(asking);
          continue;
        }
        const { seq, count, time } = numbersOf(message);
        if (count !== ++received) return;
        scope.signal.throwIfAborted();
        yield { seq, time, subject, data };
      }
    }
  } finally {
    subscription.unsubscribe();
  }
}

/**
 * A stream's messages from `from` on, in order and each once, until the scope ends with an error. It passes over those
 * that have been trimmed. The client's own ordered consumer backs off for up to 30 s after a server fails.
 */
export async function* readStream(link: Link, stream: string, from: number, scope: Scope): AsyncGenerator<Delivery> {
  let last: Delivery | undefined;
  for (;;) {
    scope.signal.throwIfAborted();
    // It starts at the last message again, to see that this is still the same one.
    for await (const delivery of consume(link, stream, last?.seq ?? from, scope)) {
      if (last !== undefined && delivery.seq <= last.seq && delivery.time > last.time) {
        throw new Rewound(`The stream ${stream} has lost its messages from ${delivery.seq} on.`);
      }
      if (delivery.seq <= (last?.seq ?? from - 1)) continue;
      last = delivery;
      yield delivery;
    }
  }
}
