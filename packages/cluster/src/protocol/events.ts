// A message of a partition's stream of events is a JSON array of events whose numbers follow each other.
import type { TrackerEvent } from '@quoin/moving';
import type { Replay } from '@quoin/moving/internal';
import { fromJson, isCount } from './json.js';
import type { Cluster } from './settings.js';

export type Event = TrackerEvent<number | string>;

export const lastOf = (events: readonly Event[]): number => events[events.length - 1].seq;

/** Undefined for a message that is not events. */
export function eventsIn({ data }: { data: Uint8Array }): Event[] | undefined {
  const events = fromJson(data);
  if (!Array.isArray(events) || !isCount(events[0]?.seq)) return undefined;
  const fits = (event: Event | null, i: number): boolean =>
    event?.seq === events[0].seq + i && typeof event?.type === 'string' && event.object !== undefined;
  return events.every(fits) ? events : undefined;
}

/** The JSON for a partition's result of a packed batch, which is quicker to write and to read than the events' own. */
export function packEvents(events: readonly Event[], replay: Replay): string {
  const run = replay.encode(events);
  return typeof run === 'string'
    ? run
    : `"${Buffer.from(run.buffer, run.byteOffset, run.byteLength).toString('base64')}"`;
}

export const unpackEvents = (result: unknown, replay: Replay): Event[] =>
  replay.decode(
    typeof result === 'string'
      ? new Float64Array(new Uint8Array(Buffer.from(result, 'base64')).buffer)
      : (result as number[]),
  );

/** The first message of events from `seq` on. */
export async function nextEvents(
  { link, names }: Cluster,
  partition: number,
  seq: number,
): Promise<{ seq: number; events: Event[] } | undefined> {
  const { stream, subject } = names.events(partition);
  for (let from = seq; ; ) {
    const message = await link.get(stream, { seq: from, next_by_subj: subject });
    if (message === undefined) return undefined;
    const events = eventsIn(message);
    if (events !== undefined) return { seq: message.seq, events };
    from = message.seq + 1;
  }
}

/** The number of the stream's last message, and that of its last event. Each is 0 if there is none. */
export async function endOfEvents(
  { link, names }: Cluster,
  partition: number,
): Promise<{ seq: number; event: number }> {
  const { stream, subject } = names.events(partition);
  const last = await link.get(stream, { last_by_subj: subject });
  const seq = last?.seq ?? (await link.state(stream)).last_seq;
  for (let message = last; message !== undefined; ) {
    const events = eventsIn(message);
    if (events !== undefined) return { seq, event: lastOf(events) };
    message = message.seq > 1 ? await link.get(stream, { seq: message.seq - 1 }) : undefined;
  }
  return { seq, event: 0 };
}
