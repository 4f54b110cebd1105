import { execFileSync } from 'node:child_process';
import { getEventListeners } from 'node:events';
import { setImmediate as turn } from 'node:timers/promises';
import { createStore } from '@quoin/core';
import { catalogueOf } from '@quoin/core/composite';
import { Tracker } from '@quoin/moving';
import { describe, expect, it } from 'vitest';
import { coded, told } from './script.js';

function fenced(options = {}) {
  const store = createStore();
  const tracker = new Tracker({ store, bounds: [0, 0, 10, 10], ...options });
  tracker.setFence(options.ids ? 'yard' : 9, { box: [0, 0, 1, 1] });
  return { store, tracker };
}

const enter = (tracker, ...ids) => tracker.moveAll(ids, new Float64Array(2 * ids.length), 0);
const seqs = (events) => events.map(({ seq }) => seq);
const visit = (id) => [0, 5].map((x) => ({ id, point: [x, 0], time: 1 }));

/** Stands in for a disk that syncs when the returned function is called. */
function holdSyncs(store) {
  let sync = (_?: unknown) => {};
  const synced = new Promise((resolve) => {
    sync = resolve;
  });
  const nothing = () => undefined;
  catalogueOf(store).engine.journal = { appendAtomic: nothing, maintain: nothing, durable: () => synced };
  return sync;
}

describe('the event log', () => {
  it('is read by cursor, and refuses one older than what it keeps', async () => {
    const { tracker } = fenced({ keepEvents: 3 });
    enter(tracker, 1, 2, 3, 4, 5);
    expect(seqs(await tracker.events())).toEqual([3, 4, 5]);
    expect(seqs(await tracker.events({ after: 2, limit: 2 }))).toEqual([3, 4]);
    for (const options of [{ after: 5 }, { limit: 0 }]) expect(await tracker.events(options)).toEqual([]);
    await expect(tracker.events({ after: 1 })).rejects.toThrow(coded('QUOIN_EVENTS_TRIMMED'));
    await expect(tracker.subscribe({ after: 1 }).next()).rejects.toThrow(coded('QUOIN_EVENTS_TRIMMED'));
    await expect(tracker.events({ after: -1 })).rejects.toThrow(coded('QUOIN_INVALID_ARGUMENT'));
  });

  it('refuses a cursor beyond its end, even if it has grown that far by the first look', async () => {
    const { tracker } = fenced();
    await expect(tracker.events({ after: 1 })).rejects.toThrow(coded('QUOIN_INVALID_ARGUMENT'));
    const subscription = tracker.subscribe({ after: 1 });
    enter(tracker, 1, 2);
    await expect(subscription.next()).rejects.toThrow(coded('QUOIN_INVALID_ARGUMENT'));
  });

  it('numbers events even when it keeps none', async () => {
    const { tracker } = fenced({ keepEvents: 0 });
    expect([seqs(enter(tracker, 1, 2)), await tracker.events()]).toEqual([[1, 2], []]);
  });

  it('gets back the events that a commit overwrote if it does not go through', async () => {
    const { store, tracker } = fenced({ keepEvents: 3, ids: 'string' });
    const before = enter(tracker, 'a', 'b', 'c');
    const tiny = new Tracker({ store, name: 'tiny' });
    tiny.writer.log.append = () => {
      throw new Error('refused');
    };
    const doomed = store.transaction(async (tx) => {
      await enter(tracker.in(tx), 'd', 'e');
      await tiny.in(tx).move(1, [1, 1]);
    });
    await expect(doomed).rejects.toThrow('refused');
    expect([await tracker.events(), tracker.members('yard')]).toEqual([before, ['a', 'b', 'c']]);
    store.check();
  });

  it('gives nothing to a reader, a subscriber or a sender before it is durable', async () => {
    const { store, tracker } = fenced();
    const sync = holdSyncs(store);
    const batch = { source: 'a', seq: 1, fixes: visit(1) };
    const waits = [tracker.submit(batch), tracker.submit(batch), tracker.events(), tracker.subscribe().next()];
    expect(await Promise.race([...waits, turn('waiting')])).toBe('waiting');
    sync();
    expect((await Promise.all(waits))[3].value.seq).toBe(1);
  });
});

describe('a subscription', () => {
  it('gives past and then new events, until it is aborted', async () => {
    const { tracker } = fenced();
    const stop = new AbortController();
    const seen = [];
    enter(tracker, 1, 2);
    const listening = (async () => {
      for await (const event of tracker.subscribe({ after: 1, signal: stop.signal })) seen.push(event);
    })();
    for (const id of [3, 4]) await turn(enter(tracker, id));
    stop.abort();
    await listening;
    expect(seqs(seen)).toEqual([2, 3, 4]);
  });

  it('shares a signal with many others and with transactions, by one listener that goes with the last', async () => {
    const { store, tracker } = fenced();
    const stop = new AbortController();
    const { signal } = stop;
    const waits = Array.from({ length: 50 }, () => tracker.subscribe({ signal }).next());
    const stuck = waits.map(() => store.transaction(() => new Promise(() => undefined), { signal }));
    await turn();
    expect(getEventListeners(signal, 'abort')).toHaveLength(1);
    stop.abort();
    expect((await Promise.all(waits)).every(({ done }) => done)).toBe(true);
    expect((await Promise.allSettled(stuck)).every(({ reason }) => reason === signal.reason)).toBe(true);
    expect(getEventListeners(signal, 'abort')).toEqual([]);
  });

  it('ends while it waits when it is left or the store is closed, and fails when the tracker is dropped', async () => {
    const outcome = async (act) => {
      const { store, tracker } = fenced();
      const events = tracker.subscribe();
      const next = events.next().catch(({ code }) => code);
      await turn();
      await act(store, events);
      return next;
    };
    expect(await outcome((_, events) => events.return())).toMatchObject({ done: true });
    expect(await outcome((store) => store.close())).toMatchObject({ done: true });
    expect(await outcome((store) => store.drop('Tracker'))).toBe('QUOIN_INVALID_STATE');
  });

  it('does not keep a finished program alive', () => {
    const program = `
      import { createStore } from '@quoin/core';
      import { Tracker } from '@quoin/moving';
      for (const shared of [false, true]) new Tracker({ store: createStore({ shared }) }).subscribe().next();
      process.on('exit', () => console.log('ended'));`;
    const options = { cwd: new URL('..', import.meta.url), timeout: 30_000, encoding: 'utf8' };
    expect(execFileSync(process.execPath, ['--input-type=module', '-e', program], options)).toBe('ended\n');
  });
});

describe('submit', () => {
  it('applies a batch once, and answers a repeat with the same events even after they are trimmed', async () => {
    const { tracker } = fenced({ keepEvents: 1, ids: 'string' });
    const first = await tracker.submit({ source: 'a', seq: 1, fixes: visit('bus') });
    await tracker.submit({ source: 'b', seq: 1, fixes: visit('van') });
    expect(told(first)).toEqual(['bus enter yard', 'bus exit yard']);
    expect(await tracker.submit({ source: 'a', seq: 1, fixes: visit('bus') })).toEqual(first);
    expect(tracker.lastSeq).toBe(4);
  });

  it('refuses a gap, an older batch and a changed repeat', async () => {
    const { tracker } = fenced();
    const refused = (seq, fixes) =>
      expect(tracker.submit({ source: 7, seq, fixes })).rejects.toThrow(coded('QUOIN_SEQUENCE'));
    await refused(2, []);
    await tracker.submit({ source: 7, seq: 1, fixes: [] });
    for (let i = 0; i < 2; i++) await tracker.submit({ source: 7, seq: 2, fixes: [{ id: 1, point: [0, 0] }] });
    await refused(1, []);
    await refused(2, [{ id: 1, point: [0, 1e-300] }]);
    await refused(2, [{ id: 2, point: [0, 0] }]);
    await refused(4, visit(3));
    expect(tracker.lastSeq).toBe(1);
  });

  it('waits in order behind an open transaction of its own thread', async () => {
    const { store, tracker } = fenced();
    let sent = [];
    await store.transaction(async (tx) => {
      await tracker.in(tx).move(1, [5, 5], 0);
      sent = [1, 2].map((seq) => tracker.submit({ source: 'a', seq, fixes: visit(seq) }));
      await turn();
    });
    expect((await Promise.all(sent)).flatMap(seqs)).toEqual([1, 2, 3, 4]);
  });
});
