import { cpSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { nkeys } from '@nats-io/transport-node';
import { connect } from '@quoin/cluster';
import { balanced, dutiesOf, Loopback } from '@quoin/conformance/loopback';
import { expect, it, onTestFinished } from 'vitest';
import { certify, quoin, rowsOf } from './programs.js';

it('logs what each node owns, shows it in the status, and hands over at SIGTERM', async () => {
  const loopback = await Loopback.start(1);
  onTestFinished(() => loopback.close());
  const address = ['--nats', loopback.urls[0], '--name', 'fleet'];
  const flags = ['--partitions', '2', '--standbys', '0', '--space', 'geographic', '--ids', 'string'];
  const nodes = await Promise.all([0, 1].map(() => loopback.serve('fleet', flags)));
  await balanced(nodes, 2, 0);
  const fleet = await connect({ servers: loopback.urls, name: 'fleet', timeout: 90_000 });
  onTestFinished(() => fleet.close());
  await fleet.submit({ source: 1, seq: 1, fixes: [...'abcdef'].map((id) => ({ id, point: [-3, 53] })) });
  const nameOf = (node) => /Node (\S+) owns/.exec(node.output)[1];
  const ownerOf = (partition) => nameOf(nodes.find((node) => dutiesOf(node).owned.includes(partition)));
  const rows = [0, 1].map((partition) => ({ partition, owner: ownerOf(partition), lag: 0, standbys: [] }));
  expect(rowsOf(await quoin(['status', ...address]))).toEqual(rows);

  const other = ['serve', ...address, '--store', join(loopback.folder, 'other')];
  expect(await quoin([...other, '--partitions', '3'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('was created with 2'),
  });
  expect(await nodes[0].stop('SIGTERM')).toBe(0);
  expect(await fleet.objects.count([-4, 52, -2, 54])).toBe(6);
  expect(nodes[1].output).toContain(`Node ${nameOf(nodes[0])} has left.`);
  expect(await nodes[1].stop('SIGINT')).toBe(0);
  expect(rowsOf(await quoin(['status', ...address])).map(({ owner }) => owner)).toEqual([null, null]);
  await loopback.servers[0].stop();
  expect((await quoin(other)).code).toBe(4);
});

it.for(['', ' and the node has read nothing since it started'])(
  'starts again from what the server has, when that has lost its last writes%s',
  async (idle) => {
    const loopback = await Loopback.start(1);
    onTestFinished(() => loopback.close());
    const [server] = loopback.servers;
    const node = await loopback.serve('fleet', ['--partitions', '2']);
    const fleet = await connect({ servers: loopback.urls, name: 'fleet', timeout: 90_000 });
    onTestFinished(() => fleet.close());
    const submit = (seq, id) => fleet.submit({ source: 1, seq, fixes: [{ id, point: [1, 1] }] });
    await submit(1, 1);
    await server.stop();
    cpSync(server.path, `${server.path}.synced`, { recursive: true });
    await server.start();
    await submit(2, 2);
    await submit(3, 3);
    if (idle) {
      await node.stop('SIGTERM');
      await node.start();
    }
    await server.stop();
    rmSync(server.path, { recursive: true });
    renameSync(`${server.path}.synced`, server.path);
    await server.start();
    await expect(submit(4, 4)).rejects.toThrow('the next is 2');
    expect(await fleet.objects.search([0, 0, 2, 2])).toEqual([1]);
    expect(node.output).toContain('has lost its messages');
  },
);

it('takes a password, an NKey and TLS with a client certificate', async () => {
  const { folder, cert, key } = certify({ onTestFinished }, 'IP:127.0.0.1');
  const seed = join(folder, 'seed');
  const user = nkeys.createUser();
  writeFileSync(seed, user.getSeed());
  const loopback = await Loopback.start(
    1,
    `tls { cert_file: "${cert}", key_file: "${key}", ca_file: "${cert}", verify: true, timeout: 30 }
    authorization { timeout: 30, users: [{ user: ops, password: "p@ss" }, { nkey: ${user.getPublicKey()} }] }`,
  );
  onTestFinished(() => loopback.close());
  const tls = ['--tls-ca', cert, '--tls-cert', cert, '--tls-key', key];
  await loopback.serve('fleet', ['--partitions', '1', '--nkey', seed, ...tls]);
  const status = (login, flags, env?) =>
    quoin(['status', '--nats', loopback.urls[0].replace('//', `//${login}`), '--name', 'fleet', ...flags], env);
  const [inUrl, inEnvironment, wrong, untrusted] = await Promise.all([
    status('ops:p%40ss@', tls),
    status('', ['--user', 'ops', ...tls], { NATS_PASSWORD: 'p@ss' }),
    status('ops:guess@', tls),
    status('ops:p%40ss@', tls.slice(2)),
  ]);
  for (const result of [inUrl, inEnvironment]) expect(rowsOf(result).length).toBe(1);
  expect([wrong.code, untrusted.code]).toEqual([4, 4]);
  expect(wrong.stderr).toMatch(/authorization/i);
  expect(wrong.stderr).not.toContain('guess');
});
