import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type ClusterClient, connect } from '@quoin/cluster';
import { balanced, findServer, Loopback, NO_SERVER, type Program, until } from '@quoin/conformance/loopback';
import { openStore } from '@quoin/core/node';
import { Tracker } from '@quoin/moving';
import type { Meter } from '../harness/meter.js';
import type { Suite, Trial } from '../harness/suite.js';
import { targetsOf } from '../harness/targets.js';
import { Gateway } from '../work/batches.js';
import { createFleet, type Fleet } from '../work/fleet.js';

const PARTITIONS = 8;
const BATCH = 1000;
const [FIX, NODE_CPU, CLIENT_CPU] = ['fix in a batch of 1,000', "a node's CPU time", "the client's CPU time"];
const [MEDIAN, TAIL] = ['fix to event, median', 'fix to event, 99th percentile'];
const FAILOVER = 'answers after a node is killed';
const [LOCAL, ONE_NODE, THREE_NODES] = ['durable Tracker', '1 server, 1 node', '3 servers, 3 nodes'];
/** Steps of the whole fleet. The timed ones last long enough to include snapshots. */
const STEPS = { warm: 4, timed: 20, tiny: 1 };
const LONE_FIXES = { warm: 200, timed: 1000, pauseMs: 5 };
/** The most CPU time of a node, as a multiple of its share of the partitions. */
const SHARE_SLACK = 1.5;

/** Makes a node print its CPU time when it is signalled. */
const CPU_PROBE = `data:text/javascript,process.on('SIGUSR2', () => console.log('cpu', ...Object.values(process.cpuUsage())))`;

interface Layout {
  servers: number;
  nodes: number;
  standbys: number;
  partitions?: number;
}

async function withCluster(
  { servers, nodes, standbys, partitions = PARTITIONS }: Layout,
  bounds: number[],
  work: (client: ClusterClient<number>, nodes: Program[]) => Promise<void>,
): Promise<void> {
  const loopback = await Loopback.start(servers);
  try {
    const tracker = JSON.stringify({ bounds });
    const flags = ['--replicas', servers, '--standbys', standbys, '--partitions', partitions, '--tracker', tracker].map(
      String,
    );
    await Promise.all(Array.from({ length: nodes }, () => loopback.serve('bench', flags, ['--import', CPU_PROBE])));
    await balanced(loopback.nodes, partitions, standbys);
    const client = await connect<number>({ servers: loopback.urls, name: 'bench' });
    await work(client, loopback.nodes).finally(() => client.close());
  } finally {
    await loopback.close();
  }
}

/** The mean of the nodes' microseconds so far. */
async function cpuOf(nodes: Program[]): Promise<number> {
  let total = 0;
  for (const node of nodes) {
    const from = node.output.length;
    node.signal('SIGUSR2');
    const found = await until('the CPU time', () => /cpu \D*(\d+)\D+(\d+)/.exec(node.output.slice(from)));
    total += Number(found?.[1]) + Number(found?.[2]);
  }
  return total / nodes.length;
}

async function warmUp(meter: Meter, gateway: Gateway): Promise<number> {
  await gateway.setFences();
  for (let step = 0; step < (meter.tiny ? STEPS.tiny : STEPS.warm); step++) await gateway.send();
  return meter.tiny ? STEPS.tiny : STEPS.timed;
}

/** The gateways take turns, a step each. A figure is the mean, so that checkpoints and snapshots count. */
async function measureFixes(fleet: Fleet, lanes: [Meter, Gateway][]): Promise<void> {
  let steps = 0;
  for (const [meter, gateway] of lanes) steps = await warmUp(meter, gateway);
  const spent = lanes.map(() => 0);
  for (let step = 0; step < steps; step++) {
    for (const [lane, [, gateway]] of lanes.entries()) {
      const batches = gateway.nextStep();
      const start = performance.now();
      await gateway.send(batches);
      spent[lane] += performance.now() - start;
    }
  }
  for (const [lane, [meter, { digest }]] of lanes.entries()) {
    meter.record(FIX, (1000 * spent[lane]) / steps / fleet.ids.length, 'µs');
    meter.answer(FIX, digest);
  }
}

async function measureCpu(meter: Meter, fleet: Fleet, gateway: Gateway, nodes: Program[]): Promise<void> {
  const steps = await warmUp(meter, gateway);
  const before = await cpuOf(nodes);
  let own = 0;
  for (let step = 0; step < steps; step++) {
    const batches = gateway.nextStep();
    const start = process.cpuUsage();
    await gateway.send(batches);
    const { user, system } = process.cpuUsage(start);
    own += user + system;
  }
  const fixes = steps * fleet.ids.length;
  meter.record(NODE_CPU, ((await cpuOf(nodes)) - before) / fixes, 'µs per fix');
  meter.record(CLIENT_CPU, own / fixes, 'µs per fix');
  meter.answer(FIX, gateway.digest);
}

/** Each fix brings a new object into a fence. */
async function measureDelay(meter: Meter, client: ClusterClient<number>): Promise<void> {
  await client.setFence(0, { box: [0, 0, 1, 1] });
  const events = client.subscribe();
  const [warm, timed] = [LONE_FIXES.warm, LONE_FIXES.timed].map((count) => meter.effort(count));
  const delays: number[] = [];
  for (let id = 0; id < warm + timed; id++) {
    const start = performance.now();
    const submitted = client.submit({ source: 'gateway', seq: id + 1, fixes: [{ id, point: [0.5, 0.5] }] });
    const { value } = await events.next();
    if (id >= warm) delays.push(performance.now() - start);
    if (value.object !== id) throw new Error(`The fix of object ${id} gave an event of object ${value.object}.`);
    await Promise.all([submitted, sleep(LONE_FIXES.pauseMs)]);
  }
  delays.sort((a, b) => a - b);
  meter.record(MEDIAN, delays[timed >> 1], 'ms');
  meter.record(TAIL, delays[Math.ceil(0.99 * timed) - 1], 'ms');
}

async function measureFailover(meter: Meter, client: ClusterClient<number>, [victim]: Program[]): Promise<void> {
  const before = await client.objects.count([0, 0, 1, 1]);
  const start = performance.now();
  await victim.stop();
  const after = await client.objects.count([0, 0, 1, 1]);
  meter.record(FAILOVER, (performance.now() - start) / 1000, 's');
  if (after !== before) throw new Error(`There were ${before} objects before the failover, and ${after} after it.`);
}

export const suite: Suite = {
  title: 'The cluster',
  notes: [
    `Servers, nodes and the client are processes of one machine, with ${PARTITIONS} partitions unless the data says otherwise. One gateway waits for the reply to each batch before it sends the next, as it does with the local tracker.`,
    'CPU times are for a fix of the whole fleet, in the mean node, with no standbys.',
  ],
  plan({ size, scratch }) {
    const unavailable = findServer() === undefined ? NO_SERVER : undefined;
    const [data, items] = ['traffic', Math.ceil(size / 10)];
    const fleetOf = () => createFleet(items, Math.ceil(size / 500));
    const alone = { servers: 1, nodes: 1, standbys: 0 };
    const race = (name: string, partitions: number) => ({
      data: name,
      items,
      unavailable,
      contenders: [LOCAL, ONE_NODE],
      async run(meters: Map<string, Meter>) {
        if (![...meters.values()][0].wants(FIX)) return;
        const fleet = fleetOf();
        const store = await openStore(join(scratch, `local-${partitions}.quoin`));
        const local = new Tracker({ store, bounds: fleet.bounds });
        await withCluster({ ...alone, partitions }, fleet.bounds, (client) =>
          measureFixes(
            fleet,
            Array.from(meters, ([lane, meter]) => [meter, new Gateway(lane === LOCAL ? local : client, fleet, BATCH)]),
          ),
        );
        await store.close();
      },
    });
    const races = [race(data, PARTITIONS), race('traffic, one partition', 1)];
    const shares = [1, 2, 4].map((nodes): Trial & { nodes: number } => ({
      data,
      items,
      unavailable,
      nodes,
      contender: `${nodes} node${nodes > 1 ? 's' : ''}, no standbys`,
      async run(meter) {
        if (!meter.wants(NODE_CPU) && !meter.wants(CLIENT_CPU)) return;
        const fleet = fleetOf();
        await withCluster({ ...alone, nodes }, fleet.bounds, (client, programs) =>
          measureCpu(meter, fleet, new Gateway(client, fleet, BATCH), programs),
        );
      },
    }));
    const light = [alone, { servers: 3, nodes: 3, standbys: 1 }].map(
      (layout): Trial => ({
        data: 'lone fixes',
        items: LONE_FIXES.timed,
        unavailable,
        contender: layout === alone ? ONE_NODE : THREE_NODES,
        async run(meter) {
          if (![MEDIAN, TAIL, FAILOVER].some((work) => meter.wants(work))) return;
          await withCluster(layout, [0, 0, 1, 1], async (client, nodes) => {
            await measureDelay(meter, client);
            if (layout !== alone) await measureFailover(meter, client, nodes);
          });
        },
      }),
    );
    return {
      races,
      trials: [...shares, ...light],
      targets: [
        ...races.map((one) => targetsOf(one.data, ONE_NODE).faster(FIX, 0.5, LOCAL)),
        ...light.map((trial) => targetsOf(trial.data, trial.contender).atMost(TAIL, 20)),
        targetsOf(light[1].data, THREE_NODES).atMost(FAILOVER, 10),
        ...shares
          .slice(1)
          .map(({ contender, nodes }) =>
            targetsOf(data, contender).within(NODE_CPU, SHARE_SLACK / nodes, shares[0].contender),
          ),
      ],
    };
  },
};
