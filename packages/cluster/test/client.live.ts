import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { jetstream, jetstreamManager } from '@nats-io/jetstream';
import { connect as connectNats } from '@nats-io/transport-node';
import { connect, serve } from '@quoin/cluster';
import { Loopback, until } from '@quoin/conformance/loopback';
import { Tracker } from '@quoin/moving';
import { afterAll, describe, it } from 'vitest';
import { byObject, FILTERS, SIDE, sorted, take, writes } from './workload.js';

const bounds = [0, 0, SIDE, SIDE];
const code = (name) => ({ code: `QUOIN_${name}` });
const inside = (id, time = 1) => ({ id, point: [1, 1], time });
const YARD = { box: [0, 0, 2, 2] };

// Small messages make ordinary batches and answers take several.
const loopback = await Loopback.start(1, 'max_payload: 16384');
const nats = await connectNats({ servers: loopback.urls });
const manager = await jetstreamManager(nats);
let count = 0;

afterAll(async () => {
  await nats.close();
  await loopback.close();
});

/** A new cluster with one node and a client. `more` starts a further node. */
async function start({ onTestFinished }, options = {}, timeout = 90_000) {
  const address = { servers: loopback.urls, name: `c${++count}` };
  const lines = [];
  const pathOf = (node) => join(loopback.folder, `${address.name}-${node}`);
  const more = async (node, given = {}) => {
    const started = await serve({ ...address, path: pathOf(node), log: (line) => lines.push(line), ...given });
    onTestFinished(() => started.close());
    return started;
  };
  const node = await more('a', { partitions: 3, tracker: { bounds }, ...options });
  const fleet = await connect({ ...address, timeout });
  onTestFinished(() => fleet.close());
  const state = async (stream) => (await manager.streams.info(`quoin_${address.name}_${stream}`)).state;
  return { ...address, node, fleet, more, lines, pathOf, state };
}

describe.concurrent('a cluster', () => {
  it.for([
    ['number ids', { bounds }, {}],
    ['string ids and a ttl', { ids: 'string', ttl: 900 }, { strings: true }],
    ['filters, fields, timers and history', { bounds, ...FILTERS, history: { retain: 3000 } }, { extended: true }],
  ])('gives the events and answers of one tracker, with %s', async ([, tracker, kind], context) => {
    const { expect } = context;
    const { fleet, more } = await start(context, { partitions: 5, tracker });
    await more('b');
    const local = new Tracker(tracker);
    const expected = [];
    const ids = new Set();
    const steps = writes(3, kind);
    for (let i = 0; i < 100; i++) {
      const [method, ...args] = steps.next().value;
      const events = await local[method](...args);
      expect(byObject(await fleet[method](...args))).toEqual(byObject(events));
      expected.push(...events);
      ids.add(args[0].fixes?.[0]?.id ?? local.fenceIds()[i % 4] ?? args[0]);
    }
    expect(byObject(await take(fleet, expected.length))).toEqual(byObject(expected));
    for (const id of [...ids].slice(0, 20)) {
      for (const method of ['members', 'fencesOf', 'getFence'])
        expect(await fleet[method](id)).toEqual(local[method](id));
      expect(await fleet.objects.get(id)).toEqual(local.objects.get(id));
    }
    const filter = (id) => String(id).endsWith('3');
    const everywhere = Float64Array.of(-Infinity, -Infinity, Infinity, Infinity);
    for (const [method, ...args] of [
      ['search', everywhere],
      ['search', [0, 0, 60, 60], { filter }],
      ['within', [50, 50], 30],
    ]) {
      expect(sorted(await fleet.objects[method](...args))).toEqual(sorted(local.objects[method](...args)));
    }
    expect(await fleet.objects.count(everywhere)).toBe(local.objects.size);
    for (const options of [
      undefined,
      { k: 7 },
      { k: Infinity, maxDistance: 20 },
      { k: 3, filter },
      { k: 999, filter },
    ]) {
      expect(await fleet.objects.nearest([50, 50], options)).toEqual(local.objects.nearest([50, 50], options));
    }
    if (tracker.history === undefined) return expect(fleet.history.track([...ids][0])).rejects.toThrow('no history');
    const [id] = local.objects.keys();
    const time = local.objects.timeOf(id) - 200;
    expect(await fleet.history.track(id)).toEqual(local.history.track(id));
    for (const options of [undefined, { interpolate: true }]) {
      expect(await fleet.history.positionAt(id, time, options)).toEqual(local.history.positionAt(id, time, options));
    }
    for (const [method, ...times] of [
      ['searchAt', time],
      ['searchDuring', undefined, time],
      ['searchDuring', time, Infinity],
    ]) {
      const found = local.history[method]([0, 0, 70, 70], ...times);
      expect([await fleet.history[method]([0, 0, 70, 70], ...times), found.length > 0]).toEqual([found, true]);
    }
    await expect(fleet.history.searchAt(bounds, 0)).rejects.toMatchObject(code('HISTORY_TRIMMED'));
    const area = {
      type: 'Polygon',
      coordinates: [
        [
          [0, 0],
          [90, 0],
          [0, 90],
          [0, 0],
        ],
      ],
    };
    expect(sorted(await fleet.objects.search(area))).toEqual(sorted(local.objects.search(area)));
    expect(await fleet.objects.count(area)).toBe(local.objects.count(area));
  });

  it('applies a batch once, and refuses one that is out of turn, changed or bad', async (context) => {
    const { expect } = context;
    const { fleet, state } = await start(context);
    await fleet.setFence(1, YARD);
    const batch = { source: 'g', seq: 1, fixes: [1, 2, 3, 4].map((id) => inside(id)) };
    const events = await fleet.submit(batch);
    await fleet.remove(1);
    expect([events.length, await fleet.submit(batch)]).toEqual([4, events]);
    await expect(fleet.submit({ ...batch, seq: 3 })).rejects.toMatchObject(code('SEQUENCE'));
    await expect(fleet.submit({ ...batch, fixes: batch.fixes.slice(1) })).rejects.toMatchObject(code('SEQUENCE'));
    const { last_seq: before } = await state('log');
    for (const bad of [{ id: 9, point: [1, Number.NaN] }, inside('nine'), inside(9, '5'), null]) {
      await expect(fleet.submit({ source: 'g', seq: 2, fixes: [inside(8), bad] })).rejects.toMatchObject(
        code('INVALID_ARGUMENT'),
      );
    }
    await expect(fleet.setFence(2, { follow: 1, radius: 5 })).rejects.toThrow('partitions: 1');
    await expect(fleet.objects.search([5, 5, 1, 1])).rejects.toMatchObject(code('INVALID_ARGUMENT'));
    expect((await state('log')).last_seq).toBe(before);
    await Promise.all([2, 3, 4].map((seq) => fleet.submit({ source: 'g', seq, fixes: [inside(10 + seq)] })));
    expect(await fleet.members(1)).toEqual([2, 3, 4, 12, 13, 14]);
  });

  it('has fences that follow an object if it has one partition', async (context) => {
    const { fleet } = await start(context, { partitions: 1 });
    await fleet.setFence(1, { follow: 1, radius: 5 });
    await fleet.submit({ source: 1, seq: 1, fixes: [inside(1), inside(2)] });
    context.expect(await fleet.members(1)).toEqual([2]);
  });

  it("tells only the owner's listener of an ignored fix, and survives one that throws", async (context) => {
    const heard = [];
    const onIgnored = ({ id, reason }) => {
      heard.push([id, reason]);
      throw new Error('unheard');
    };
    const { fleet, more, lines } = await start(context, { partitions: 1, tracker: { bounds, onIgnored } });
    await more('b', { tracker: { onIgnored } });
    await until('one owner', () => lines.some((line) => line.endsWith('standby for: 0.')));
    await fleet.submit({ source: 1, seq: 1, fixes: [inside(1, 5), inside(1, 4)] });
    context.expect([await fleet.objects.count(bounds), heard]).toEqual([1, [[1, 'older']]]);
  });

  it('takes batches, fences and answers larger than a message, and refuses an id that is', async (context) => {
    const { expect } = context;
    const { fleet } = await start(context, { tracker: { bounds, ids: 'string' } });
    const fixes = Array.from({ length: 6000 }, (_, i) => ({ id: `bus ${i}`, point: [1 + i / 6000, 1], time: i }));
    const ring = Array.from({ length: 2001 }, (_, i) =>
      [Math.cos, Math.sin].map((f) => 9 * f(((i % 2000) * Math.PI) / 1000) + 1),
    );
    const shape = { type: 'Polygon', coordinates: [ring] };
    await fleet.setFence('round', shape, { margin: Infinity });
    expect(await fleet.getFence('round')).toMatchObject({ shape, options: { margin: Infinity } });
    const ids = sorted(fixes.map(({ id }) => id));
    for (const events of [await fleet.submit({ source: 1, seq: 1, fixes }), await take(fleet, 6000)]) {
      expect(sorted(events.map(({ object }) => object))).toEqual(ids);
    }
    expect(sorted(await fleet.objects.search(bounds))).toEqual(ids);
    await expect(fleet.submit({ source: 1, seq: 2, fixes: [inside('x'.repeat(9000))] })).rejects.toThrow('max_payload');
  });

  it('resumes a subscription from any cursor, and ends it at an abort or a close', async (context) => {
    const { expect } = context;
    const { fleet } = await start(context);
    await fleet.setFence(1, YARD);
    await fleet.submit({ source: 1, seq: 1, fixes: Array.from({ length: 20 }, (_, id) => inside(id)) });
    const seen = [];
    while (seen.length < 20) seen.push(...(await take(fleet, 2, seen.at(-1)?.cursor)));
    expect(new Set(seen.map(({ object }) => object)).size).toBe(20);
    const after = seen[19].cursor;
    for (const bad of [7, 'nonsense', `0${after}`]) expect(() => fleet.subscribe({ after: bad })).toThrow('cursor');
    await expect(take(fleet, 1, after.replace(/\.[^.]*$/, '.zz-zz'))).rejects.toThrow('beyond');
    const stop = new AbortController();
    const waiting = [fleet.subscribe({ after, signal: stop.signal }).next(), fleet.subscribe({ after }).next()];
    stop.abort();
    expect((await waiting[0]).done).toBe(true);
    await fleet.close();
    expect((await waiting[1]).done).toBe(true);
    await expect(fleet.members(1)).rejects.toMatchObject(code('CLOSED'));
  });

  it('serves a gateway that speaks JSON, and reports and skips malformed messages', async (context) => {
    const { expect } = context;
    const { fleet, name, lines, more } = await start(context);
    const streams = jetstream(nats);
    const ask = async (kind, message) => {
      const reply = `_INBOX.${name}.${++count}`;
      const replies = nats.subscribe(reply, { max: 1 });
      await streams.publish(`quoin.${name}.log.${kind}`, JSON.stringify({ ...message, reply }));
      for await (const answer of replies) return answer.json();
    };
    await ask('call', { method: 'setFence', args: [1, YARD] });
    const stored = { first: 1, last: 1, bytes: 9, token: 1 };
    const junk = [
      '',
      '{',
      'null',
      '[1]',
      '{"source":1}',
      '{"method":"constructor","args":[]}',
      '{"floors":[9e9,9e9,9e9]}',
    ];
    const subjects = [
      'log.submit',
      'log.packed',
      'log.call',
      'log.mark',
      'log.other',
      'events.0',
      'pieces.0',
      'snapshots.0',
    ];
    for (const subject of subjects) for (const text of junk) await streams.publish(`quoin.${name}.${subject}`, text);
    for (const text of junk) nats.publish(`quoin.${name}.nodes`, text);
    expect((await ask('call', { method: 'setFence', args: stored })).error.message).toMatch('piece');
    expect((await ask('call', { method: 'setFence', args: [2, null] })).error).toMatchObject(code('INVALID_ARGUMENT'));
    const fixes = Array.from({ length: 9 }, (_, id) => inside(id));
    await streams.publish(
      `quoin.${name}.log.submit`,
      JSON.stringify({ source: 'g', seq: 1, fixes: [], reply: 'a b\r\n' }),
    );
    expect((await ask('submit', { source: 'g', seq: 1, fixes: [...fixes, { id: 9 }] })).error).toMatchObject(
      code('INVALID_ARGUMENT'),
    );
    const events = Object.values((await ask('submit', { source: 'g', seq: 1, fixes })).results).flat();
    expect([events.length, await fleet.submit({ source: 'g', seq: 1, fixes })]).toEqual([9, events]);
    expect(byObject(await take(fleet, 9))).toEqual(byObject(events));
    expect(lines.filter((line) => line.startsWith('Skipped message')).length).toBe(5 * junk.length + 4);

    // A write that comes again after a later one is not applied again.
    const removal = { method: 'remove', args: [0], client: 'c', seq: 1 };
    const removed = await ask('call', removal);
    await fleet.submit({ source: 'g', seq: 2, fixes: [inside(0, 2)] });
    expect(await ask('call', removal)).toEqual(removed);
    await more('b');
    expect((await fleet.members(1)).length).toBe(9);
  });

  it('refuses a node that disagrees, a directory that is taken, and a name that is no token', async (context) => {
    const { expect } = context;
    const { more, node, pathOf, servers } = await start(context);
    for (const given of [{ partitions: 4 }, { replicas: 3 }, { tracker: { ids: 'string' } }, { tracker: { ttl: 5 } }]) {
      await expect(more('b', given)).rejects.toThrow(/Option \w+ is .* was created with/);
    }
    await more('b', { partitions: 3, tracker: { space: 'planar', ttl: Infinity } });
    await expect(more('a')).rejects.toMatchObject(code('LOCKED'));
    await node.close();
    await expect(more('a', { name: 'other' })).rejects.toThrow('another cluster');
    await expect(more('c', { name: 'triple', replicas: 3 })).rejects.toMatchObject(code('INVALID_ARGUMENT'));
    for (const name of ['a.b', '*', '>', 'a b', '', 'a\r\n', 7]) {
      await expect(serve({ servers, name, path: pathOf('c') })).rejects.toMatchObject(code('INVALID_ARGUMENT'));
    }
    await expect(connect({ servers, name: 'other' })).rejects.toThrow('no cluster');
  });

  it('times out with no node, and applies the batch once when one is back', async (context) => {
    const { expect } = context;
    const { fleet, node, more, servers, name } = await start(context);
    await fleet.setFence(1, YARD);
    await node.close();
    const hasty = await connect({ servers, name, timeout: 2500 });
    const batch = { source: 1, seq: 1, fixes: [inside(1), { id: 1, point: [9, 9], time: 1 }] };
    const calls = [hasty.submit(batch), hasty.objects.count(bounds)];
    await Promise.all(calls.map((call) => expect(call).rejects.toMatchObject(code('TIMEOUT'))));
    await hasty.close();
    await more('a');
    expect((await fleet.submit(batch)).map(({ type, seq }) => [type, seq])).toEqual([
      ['enter', 1],
      ['exit', 2],
    ]);
  });

  it('trims its streams, and starts an empty or outdated node from a snapshot', async (context) => {
    const { expect } = context;
    const { fleet, node, more, lines, state, pathOf, name } = await start(context, {
      tracker: { bounds, keepEvents: 50 },
    });
    await fleet.setFence(1, YARD);
    await (await more('old')).close();
    const batch = (seq) => ({
      source: 1,
      seq,
      fixes: Array.from({ length: 1000 }, (_, i) => ({ id: i % 100, point: seq % 2 ? [1, 1] : [9, 9], time: seq })),
    });
    await fleet.submit(batch(1));
    const [first] = await take(fleet, 1);
    const late = await jetstream(nats).publish(
      `quoin.${name}.pieces.0`,
      'a piece of an entry that comes after the mark',
    );
    let seq = 1;
    await until('trimming', async () => (await fleet.submit(batch(++seq))) && (await state('log')).first_seq > 1);
    const events = await fleet.submit(batch(++seq));
    await until('trimming', async () => (await state('events_0')).messages <= 3);
    expect((await state('pieces_0')).first_seq).toBeGreaterThan(late.seq);
    await expect(take(fleet, 1, first.cursor)).rejects.toMatchObject(code('EVENTS_TRIMMED'));

    // A node that was paused publishes the mark that it had prepared before all this.
    const { id: cluster } = (await manager.streams.getMessage(`quoin_${name}_settings`, { seq: 1 })).json();
    await jetstream(nats).publish(`quoin.${name}.log.mark`, JSON.stringify({ cluster, floors: [0, 0, 0] }));
    const replies = nats.subscribe(`_INBOX.${name}`, { max: 1 });
    const args = { first: late.seq, last: late.seq, bytes: 9, token: 1 };
    await jetstream(nats).publish(
      `quoin.${name}.log.call`,
      JSON.stringify({ method: 'setFence', args, reply: `_INBOX.${name}` }),
    );
    for await (const reply of replies) expect(reply.json().error).toMatchObject(code('BUSY'));

    await node.close();
    rmSync(pathOf('a'), { recursive: true });
    await jetstream(nats).publish(`quoin.${name}.snapshots.1`, '{}');
    for (const path of ['old', 'a']) {
      lines.length = 0;
      const next = await more(path);
      expect(await fleet.submit(batch(seq))).toEqual(events);
      expect(await fleet.objects.count(bounds)).toBe(100);
      expect(lines.filter((line) => line.includes('restored from a snapshot')).length).toBe(3);
      await next.close();
    }
  });
});
