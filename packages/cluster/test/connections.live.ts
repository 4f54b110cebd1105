import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { jetstream } from '@nats-io/jetstream';
import { connect as connectNats } from '@nats-io/transport-node';
import { connect, serve } from '@quoin/cluster';
import { Loopback } from '@quoin/conformance/loopback';
import { describe, it } from 'vitest';
import { certify, quoin, rowsOf } from './programs.js';

const name = 'fleet';
const LOGIN = 'p@ss/w:rd';

async function start({ onTestFinished }, settings?) {
  const loopback = await Loopback.start(1, settings);
  onTestFinished(() => loopback.close());
  return loopback;
}

/** Runs a node and a client at one address, and gives the count of objects after a write. */
async function use({ folder }, address) {
  const node = await serve({ ...address, name, path: join(folder, 'embedded'), partitions: 1 });
  try {
    const fleet = await connect({ ...address, name, timeout: 90_000 });
    await fleet.submit({ source: 1, seq: 1, fixes: [{ id: 1, point: [1, 1] }] });
    return await fleet.objects.count([0, 0, 2, 2]).finally(() => fleet.close());
  } finally {
    await node.close();
  }
}

describe.concurrent('a connection', () => {
  it.for([
    ['a token', `token: "${LOGIN}"`, encodeURIComponent(LOGIN), { token: LOGIN }, [], { NATS_TOKEN: LOGIN }],
    [
      'a password',
      `user: ops, password: "${LOGIN}"`,
      `ops:${LOGIN}`,
      { user: 'ops', pass: LOGIN },
      ['--user', 'ops'],
      { NATS_PASSWORD: LOGIN },
    ],
  ])('logs in with %s, in the address or beside it', async ([, settings, inUrl, nats, flags, env], context) => {
    const { expect } = context;
    const loopback = await start(context, `authorization { timeout: 30, ${settings} }`);
    const [url] = loopback.urls;
    const at = (login) => url.replace('//', `//${login}@`);
    expect([await use(loopback, { servers: at(inUrl) }), await use(loopback, { servers: url, nats })]).toEqual([1, 1]);
    for (const servers of [url, at('gu/ess'), at('ops:gu/ess')]) {
      await expect(connect({ servers, name })).rejects.toMatchObject({
        code: 'QUOIN_IO',
        message: `Cannot connect to NATS at ${url}: Authorization Violation.`,
      });
    }
    loopback.urls[0] = at(inUrl);
    const node = await loopback.serve(name);
    const [status] = rowsOf(await quoin(['status', '--nats', url, '--name', name, ...flags], env));
    expect([node.output.includes(`Node ${status.owner} owns`), await node.stop('SIGTERM')]).toEqual([true, 0]);
  });

  it.for([
    ['IP:127.0.0.1', true],
    ['DNS:localhost', false],
  ])('checks a certificate for %s against the address that it was given', async ([subject, fits], context) => {
    const { expect } = context;
    const { cert, key } = certify(context, subject);
    const loopback = await start(context, `tls { cert_file: "${cert}", key_file: "${key}", timeout: 30 }`);
    const servers = loopback.urls[0].replace('nats:', 'tls:');
    const used = use(loopback, { servers, nats: { tls: { caFile: cert } } });
    await (fits ? expect(used).resolves.toBe(1) : expect(used).rejects.toThrow('IP: 127.0.0.1 is not in'));
    await expect(connect({ servers, name })).rejects.toThrow(/self.signed/);
  });

  it('refuses a server without TLS at a tls:// address', async (context) => {
    const loopback = await start(context);
    const servers = loopback.urls[0].replace('nats:', 'tls:');
    await context.expect(use(loopback, { servers })).rejects.toThrow(/Cannot connect .*tls/);
  });

  it('leaves no socket that keeps the process alive when the server hangs', async (context) => {
    const loopback = await start(context);
    const node = await loopback.serve(name, ['--partitions', '1']);
    loopback.servers[0].signal('SIGSTOP');
    // By then the node has given the connection up, and is trying a new one.
    const [status] = await Promise.all([quoin(['status', '--nats', loopback.urls[0], '--name', name]), sleep(7500)]);
    context.expect([status.code, await Promise.race([node.stop('SIGTERM'), sleep(30_000)])]).toEqual([4, 0]);
  });

  it('of a gateway cannot stop a partition with a call that is too long or too deep for the stack', async (context) => {
    const { urls: servers, folder } = await start(context);
    const node = await serve({ servers, name, path: join(folder, 'a'), partitions: 1, log() {} });
    const [nats, fleet] = [await connectNats({ servers }), await connect({ servers, name })];
    const deep = `${'{"type":"GeometryCollection","geometries":['.repeat(20_000)}${']}'.repeat(20_000)}`;
    try {
      for (const [method, args] of [
        ['removeFence', `${'0,'.repeat(300_000)}0`],
        ['setFence', `1,${deep}`],
      ]) {
        await jetstream(nats).publish(`quoin.${name}.log.call`, `{"method":"${method}","args":[${args}]}`);
      }
      context.expect(await fleet.objects.count([0, 0, 1, 1])).toBe(0);
    } finally {
      await Promise.all([nats.close(), fleet.close(), node.close()]);
    }
  });
});
