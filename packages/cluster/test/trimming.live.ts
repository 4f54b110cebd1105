import { Loopback } from '@quoin/conformance/loopback';
import { expect, it, onTestFinished } from 'vitest';
import { Link } from '../dist/nats/link.js';

it('keeps the rest of a trimmed stream when its three servers restart', async () => {
  const loopback = await Loopback.start(3);
  onTestFinished(() => loopback.close());
  const link = await Link.open(loopback.urls, {});
  onTestFinished(() => link.close());
  const { scope } = link;
  const publish = (seq) => scope.retry(() => link.streams.publish('kept', `${seq}`, { msgID: `${seq}` }));
  await scope.retry(() => link.manager.streams.add({ name: 'kept', subjects: ['kept'], num_replicas: 3 }));
  for (let seq = 1; seq <= 100; seq++) await publish(seq);
  // Two nodes may both take themselves for the owner.
  await Promise.all([0, 1].map(() => scope.retry(() => link.trim('kept', 80))));
  await publish(101);
  await Promise.all(loopback.servers.map((server) => server.stop()));
  await Promise.all(loopback.servers.map((server) => server.start()));
  await publish(102);
  expect(await scope.retry(() => link.state('kept'))).toMatchObject({ first_seq: 80, messages: 23 });
});
