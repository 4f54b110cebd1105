import { isDeepStrictEqual } from 'node:util';
import { connect } from '@quoin/cluster';
import { balanced, dutiesOf, findServer, Loopback, NO_SERVER, until } from '@quoin/conformance/loopback';
import { Tracker, type TrackerEvent } from '@quoin/moving';
import { formatCell } from './report/report.js';
import { Gateway } from './work/batches.js';
import { createFleet } from './work/fleet.js';

const [VEHICLES, FENCES, STEPS, BATCH, PARTITIONS] = [10_000, 200, 10, 1000, 8];
const INTERRUPTED_EXIT_CODE = 130;

/** Each vehicle's events in order. */
function journeys(events: TrackerEvent[]): string[] {
  const all = new Array<string>(VEHICLES).fill('');
  for (const { object, type, fence, time } of events) all[object] += `${type} ${fence} at ${time}; `;
  return all;
}

async function demonstrate(loopback: Loopback): Promise<boolean> {
  const fleet = createFleet(VEHICLES, FENCES);
  const { bounds } = fleet;
  console.log(`Started nats-server at ${loopback.urls[0]}.`);
  const nodes = await Promise.all([0, 1].map(() => loopback.serve('demo', ['--tracker', JSON.stringify({ bounds })])));
  await balanced(nodes, PARTITIONS);
  const showDuties = (i: number) =>
    console.log(`Node ${'AB'[i]} owns partitions ${dutiesOf(nodes[i]).owned.join(', ')}.`);
  for (const i of nodes.keys()) showDuties(i);

  const client = await connect<number>({ servers: loopback.urls, name: 'demo' });
  const local = new Tracker({ bounds });
  const [gateway, twin] = [client, local].map((receiver) => new Gateway(receiver, fleet, BATCH));
  const heard: TrackerEvent[] = [];
  const listening = (async () => {
    for await (const event of client.subscribe()) heard.push(event);
  })();
  await Promise.all([gateway.setFences(), twin.setFences()]);
  console.log(`\n${formatCell(VEHICLES)} generated vehicles drive among ${FENCES} fences, while a subscriber listens.`);
  for (let step = 1; step <= STEPS; step++) {
    const start = performance.now();
    const sending = gateway.send();
    if (step === STEPS / 2) {
      console.log('Killing node A, with a batch on its way.');
      await nodes[0].stop();
    }
    await sending;
    const took = formatCell(Math.round(performance.now() - start));
    console.log(`  Step ${step} took ${took} ms. ${formatCell(gateway.digest.count)} events so far.`);
    if (step === STEPS / 2) showDuties(1);
    await twin.send();
  }
  const expected = await local.events();
  await until('the last events', () => heard.length >= expected.length);
  await client.close();
  await listening;
  console.log(
    `\nThe subscriber heard ${formatCell(heard.length)} events. One local tracker gave ${formatCell(expected.length)}.`,
  );
  return isDeepStrictEqual(journeys(heard), journeys(expected));
}

if (findServer() === undefined) {
  console.error(NO_SERVER);
  process.exitCode = 1;
} else {
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(INTERRUPTED_EXIT_CODE));
  const loopback = await Loopback.start(1);
  const same = await demonstrate(loopback).finally(() => loopback.close());
  console.log(same ? "No event was lost or repeated, and each vehicle's are in order." : 'FAILED. The events differ.');
  if (!same) process.exitCode = 1;
}
