import { QuoinError } from '@quoin/core';
import { offAbort, onAbort } from '@quoin/core/composite';
import type { EventLog } from './event-log.js';
import type { Event } from './events.js';

/** How many events a subscriber reads at a time. */
const BATCH = 4096;
/** A thread that closes or drops a shared store wakes nobody, so a subscriber also looks this often. */
const POLL_MS = 500;
/** The pause after a look that found the log locked, or woken for nothing but a new time. */
const PAUSE_MS = 1;

export const hasCode = (error: unknown, code: QuoinError['code']): boolean =>
  error instanceof QuoinError && error.code === code;

const pause = (): Promise<void> => new Promise((resolve) => setTimeout(resolve, PAUSE_MS));

/** Reads events and waits until they are durable. */
export async function durableEvents(log: EventLog, after: number | undefined, limit: number): Promise<Event[]> {
  for (;;) {
    try {
      const events = log.read(after, limit);
      if (events.length > 0) await log.collection.engine.journal?.durable();
      return events;
    } catch (error) {
      // A commit holds the end of the log for a moment, and a thread with an open transaction may not block.
      if (!hasCode(error, 'QUOIN_BUSY')) throw error;
      await pause();
    }
  }
}

/** Resolves once the log may have changed since `stamp`, or at `stop`. */
function nextWrite({ collection }: EventLog, stamp: number, stop: AbortSignal): Promise<void> {
  const { sleepers, latches, usable } = collection.engine;
  if (stop.aborted || !usable || collection.dropped || collection.watch() !== stamp) return Promise.resolve();
  return new Promise((resolve) => {
    // The thread that made the store stays alive while its workers do. Nothing would keep a waiting worker alive.
    const keepAlive = latches !== undefined && latches.registry.thread > 0 ? setTimeout(resolve, POLL_MS) : undefined;
    const wake = (): void => {
      clearTimeout(keepAlive);
      sleepers.delete(wake);
      stop.removeEventListener('abort', wake);
      resolve();
    };
    sleepers.add(wake);
    stop.addEventListener('abort', wake);
    latches?.touched(collection.entry.metaPage, stamp, POLL_MS).then(wake);
  });
}

async function* follow(
  log: EventLog,
  start: number | undefined,
  refusal: unknown,
  stop: AbortController,
  signal?: AbortSignal,
): AsyncGenerator<Event> {
  if (refusal !== undefined) throw refusal;
  const abort = (): void => stop.abort();
  onAbort(signal, abort);
  if (signal?.aborted) abort();
  try {
    for (let after = start, woken = false; !stop.signal.aborted; ) {
      const stamp = log.collection.watch();
      const events = await durableEvents(log, after, BATCH);
      for (const event of events) {
        if (stop.signal.aborted) return;
        after = event.seq;
        yield event;
      }
      // A log that is empty now must not be trimmed unnoticed before the next look.
      after ??= log.collection.contents.capacity > 0 ? 0 : undefined;
      const idle: boolean = events.length === 0;
      if (idle && woken && log.collection.watch() !== stamp) await pause();
      if (idle) await nextWrite(log, stamp, stop.signal);
      woken = idle;
    }
  } catch (error) {
    if (!hasCode(error, 'QUOIN_CLOSED')) throw error;
  } finally {
    offAbort(signal, abort);
  }
}

/** A cursor is judged when it is given: by the first `next`, the log may have grown past one that was beyond its end. */
function refusalOf(log: EventLog, after: number | undefined): unknown {
  try {
    log.read(after, 0);
    return undefined;
  } catch (error) {
    return hasCode(error, 'QUOIN_INVALID_ARGUMENT') ? error : undefined;
  }
}

/** Every durable event after `after`, until the signal is aborted, the loop is left or the store is closed. */
export function subscribe(
  log: EventLog,
  after: number | undefined,
  signal?: AbortSignal,
): AsyncIterableIterator<Event> {
  const stop = new AbortController();
  const events = follow(log, after, refusalOf(log, after), stop, signal);
  const end = events.return.bind(events);
  // A generator's own `return` would queue behind a `next` that waits for ever.
  events.return = (value) => {
    stop.abort();
    return end(value);
  };
  return events;
}
