import { rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { jetstreamManager } from '@nats-io/jetstream';
import { connect as connectNats } from '@nats-io/transport-node';
import { connect } from '@quoin/cluster';
import { balanced, dutiesOf, Loopback, until } from '@quoin/conformance/loopback';
import { Tracker } from '@quoin/moving';
import { expect, it, onTestFailed, onTestFinished } from 'vitest';
import { byObject, SIDE, sorted, writes } from './workload.js';

const PARTITIONS = 4;
const ROUNDS = process.env.QUOIN_LONG ? 4 : 1;
const bounds = [0, 0, SIDE, SIDE];
const tracker = { bounds, ids: 'string', ttl: 3000 };

/** Writes to the cluster and to a local tracker until it is stopped, and follows the cluster's events. */
function startLoad(fleet) {
  const local = new Tracker(tracker);
  const load = { local, steps: 0, expected: [], heard: [], failure: undefined, writing: true };
  const fail = (error) => {
    load.failure ??= error;
  };
  const write = async () => {
    for (const [method, ...args] of writes(11, { objects: 400, batch: 600, strings: true })) {
      if (!load.writing) return;
      const events = await local[method](...args);
      load.expected.push(...events);
      expect(byObject(await fleet[method](...args))).toEqual(byObject(events));
      if (++load.steps % 4 === 0)
        expect(await fleet.objects.count([0, 0, 50, 50])).toBe(local.objects.count([0, 0, 50, 50]));
      await sleep(30);
    }
  };
  // It breaks off now and then, and goes on from its cursor.
  const listen = async () => {
    for (let left = 0; left === 0; ) {
      left = 20_011;
      for await (const event of fleet.subscribe({ after: load.heard.at(-1)?.cursor })) {
        load.heard.push(event);
        if (--left === 0) break;
      }
    }
  };
  listen().catch(fail);
  return Object.assign(load, { written: write().catch(fail) });
}

it('gives each object the events of one tracker while nodes and servers are killed, paused and wiped', async () => {
  const loopback = await Loopback.start(3);
  const { servers, nodes, urls } = loopback;
  let stage = 'the start';
  onTestFailed(() =>
    console.log(`After ${stage}:\n${[...nodes, ...servers].map(({ output }) => output.slice(-3000)).join('\n\n')}`),
  );
  onTestFinished(() => loopback.close());
  const flags = ['--partitions', `${PARTITIONS}`, '--replicas', '3', '--tracker', JSON.stringify(tracker)];
  await Promise.all([0, 1, 2].map(() => loopback.serve('fleet', flags)));
  await balanced(nodes, PARTITIONS);
  const fleet = await connect({ servers: urls, name: 'fleet', timeout: 120_000 });
  const nats = await connectNats({
    servers: urls,
    maxReconnectAttempts: -1,
    reconnectTimeWait: 250,
    pingInterval: 2000,
  });
  onTestFinished(() => Promise.all([fleet.close(), nats.close()]));
  const manager = await jetstreamManager(nats, { checkAPI: false, timeout: 2000 });
  const infoOf = (stream) => manager.streams.info(`quoin_fleet_${stream}`).catch(() => undefined);
  const leader = async () =>
    servers[(await until('a leader', async () => (await infoOf('log'))?.cluster.leader)).slice(1)];
  const streams = ['log', ...[0, 1, 2, 3].flatMap((p) => [`events_${p}`, `pieces_${p}`])];
  const isWhole = (info) => info?.cluster.replicas?.filter(({ current }) => current).length === 2;
  const healed = () =>
    until('the servers to catch up', async () => (await Promise.all(streams.map(infoOf))).every(isWhole));

  const load = startLoad(fleet);
  const goesOn = async (after) => {
    stage = after;
    const target = load.steps + 8;
    await until(`writes after ${after}`, () => load.failure ?? load.steps >= target);
    if (load.failure) throw load.failure;
  };
  const owner = () => nodes.find((node) => dutiesOf(node).owned.includes(0));
  await goesOn('the start');

  for (let round = 0; round < ROUNDS; round++) {
    const killed = owner();
    await killed.stop();
    await goesOn('a node was killed');
    await killed.start();
    await balanced(nodes, PARTITIONS);

    const paused = owner();
    paused.signal('SIGSTOP');
    await goesOn('a node was paused');
    paused.signal('SIGCONT');
    await goesOn('a former owner woke up');

    const down = await leader();
    await down.stop();
    await goesOn("the log's leader was killed");
    await down.start();
    await healed();

    const frozen = await leader();
    frozen.signal('SIGSTOP');
    await goesOn("the log's leader was paused");
    frozen.signal('SIGCONT');
    await healed();
    await goesOn('a former leader woke up');

    await until('the log to be trimmed', async () => (await infoOf('log'))?.state.first_seq > 1);
    const wiped = nodes[round % 3];
    await wiped.stop();
    rmSync(wiped.path, { recursive: true });
    await wiped.start();
    await goesOn("a node's disk was wiped");
    await balanced(nodes, PARTITIONS);
    expect(wiped.output).toMatch('restored from a snapshot');

    await Promise.all([...nodes, ...servers].map((program) => program.stop()));
    await Promise.all(servers.map((server) => server.start()));
    await Promise.all(nodes.map((node) => node.start()));
    await goesOn('everything was killed and restarted');
    await balanced(nodes, PARTITIONS);
    await healed();
  }
  await until(
    'events of every cause',
    () => load.failure ?? new Set(load.expected.map(({ cause }) => cause)).size === 4,
  );
  load.writing = false;
  await load.written;
  const { expected, heard, local } = load;
  await until('the last events', () => load.failure ?? heard.length >= expected.length);
  expect(load.failure).toBeUndefined();
  expect(byObject(heard)).toEqual(byObject(expected));
  expect(sorted(await fleet.objects.search(bounds))).toEqual(sorted(local.objects.keys()));

  // A gateway that reads the streams itself finds each event there once, too.
  let stored = 0;
  for (let p = 0; p < PARTITIONS; p++) {
    const { last_seq: end } = (await until('a stream', () => infoOf(`events_${p}`))).state;
    for (let seq = 1; seq <= end; seq++)
      stored += (await manager.streams.getMessage(`quoin_fleet_events_${p}`, { seq })).json().length;
  }
  expect(stored).toBe(expected.length);
});
