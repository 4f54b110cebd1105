import { QuoinError } from '@quoin/core';
import { invalid } from '@quoin/core/kit';
import { type Delivery, Rewound, readStream } from '../nats/reader.js';
import { Scope } from '../nats/waiting.js';
import { endOfEvents, eventsIn, nextEvents } from '../protocol/events.js';
import { upTo } from '../protocol/names.js';
import type { Cluster } from '../protocol/settings.js';
import type { ClusterEvent } from '../types.js';
import { cursorsFor, type Progress } from './cursor.js';

/** A stream's new leader may be this far behind for a moment. */
const LEADER_LAG_MS = 1000;

const trimmed = (partition: number, after: number): QuoinError =>
  new QuoinError('QUOIN_EVENTS_TRIMMED', `The events of partition ${partition} after ${after} are no longer all kept.`);

/** Where to start in a partition. A cursor that cannot work is refused before any event is given. */
async function startOf(
  cluster: Cluster,
  partition: number,
  given: Progress | undefined,
  scope: Scope,
): Promise<Progress> {
  const next = await scope.retry(() => nextEvents(cluster, partition, given?.message ?? 1));
  if (given === undefined) return { message: next?.seq ?? 1, event: (next?.events[0].seq ?? 1) - 1 };
  if (next !== undefined && next.events[0].seq > given.event + 1) throw trimmed(partition, given.event);
  if (next !== undefined || given.event === 0) return given;
  await scope.sleep(LEADER_LAG_MS);
  if ((await scope.retry(() => endOfEvents(cluster, partition))).event >= given.event) return given;
  throw invalid(`The cursor lies beyond the last event of partition ${partition}.`);
}

/** The items of several endless iterators as they come, each with its iterator's place. None is read further ahead. */
async function* merge<T>(sources: AsyncIterator<T>[], scope: Scope): AsyncGenerator<[T, number]> {
  const arrived: [Promise<IteratorResult<T>>, number][] = [];
  let wake = (): void => {};
  const ask = (place: number): void => {
    const next = sources[place].next();
    const arrive = (): void => {
      arrived.push([next, place]);
      wake();
    };
    next.then(arrive, arrive);
  };
  try {
    for (const place of sources.keys()) ask(place);
    for (;;) {
      const first = arrived.shift();
      if (first === undefined) {
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
        continue;
      }
      const { value } = await first[0];
      ask(first[1]);
      yield [value, first[1]];
    }
  } finally {
    scope.end();
    await Promise.allSettled(sources.map((source) => source.return?.()));
  }
}

async function* follow(cluster: Cluster, after: Progress[] | undefined, scope: Scope): AsyncGenerator<ClusterEvent> {
  const { link, names, settings } = cluster;
  const reading = new Scope(scope.signal);
  try {
    const progress = await Promise.all(upTo(settings.partitions).map((p) => startOf(cluster, p, after?.[p], reading)));
    const readers = progress.map(({ message }, p) => readStream(link, names.events(p).stream, message, reading));
    for await (const [delivery, partition] of merge<Delivery>(readers, reading)) {
      const own = progress[partition];
      const cursorOf = cursorsFor(settings, progress, partition);
      for (const event of (eventsIn(delivery) ?? []) as ClusterEvent[]) {
        if (scope.ended) return;
        if (event.seq <= own.event) continue;
        if (event.seq > own.event + 1) throw trimmed(partition, own.event);
        own.event = event.seq;
        own.message = delivery.seq;
        event.cursor = cursorOf(own);
        yield event;
      }
    }
  } catch (error) {
    // A connection that has closed by itself has a cause, and must not look like the end of the events.
    if (scope.ended && !(error instanceof QuoinError && error.cause !== undefined)) return;
    throw error instanceof Rewound ? new QuoinError('QUOIN_EVENTS_TRIMMED', error.message) : error;
  } finally {
    scope.end();
  }
}

export function subscribe(
  cluster: Cluster,
  after: Progress[] | undefined,
  signal: AbortSignal | undefined,
): AsyncIterableIterator<ClusterEvent> {
  const scope = new Scope(cluster.link.scope.signal, signal);
  const events = follow(cluster, after, scope);
  const end = events.return.bind(events);
  // A generator's own `return` would queue behind a `next` that waits for ever.
  events.return = (value) => {
    scope.end();
    return end(value);
  };
  return events;
}
