import { readFileSync } from 'node:fs';
import { show } from '@quoin/core/kit';
import { Exit, Failure, misuse } from '../failures.js';
import type { Command, Flags, FlagTable } from '../flags.js';

const ADDRESS_FLAGS: FlagTable = {
  nats: { value: 'URL', help: 'NATS servers, with commas between them; a URL may have USER:PASSWORD@ or TOKEN@' },
  name: { value: 'NAME', help: 'The cluster' },
  user: { value: 'NAME', help: 'The NATS user, whose password is in NATS_PASSWORD; a token goes in NATS_TOKEN' },
  creds: { value: 'FILE', help: 'A NATS credentials file' },
  nkey: { value: 'FILE', help: 'A file with an NKey seed' },
  tls: { help: 'Refuse a server without TLS, as tls:// and the next three flags do too' },
  'tls-ca': { value: 'FILE', help: "The authority that signed the servers' certificates" },
  'tls-cert': { value: 'FILE', help: 'A client certificate' },
  'tls-key': { value: 'FILE', help: "That certificate's key" },
};

/** The NATS clients are not installed with the command, as few of its users need them. */
async function loadCluster() {
  try {
    const [{ serve }, internal] = await Promise.all([import('@quoin/cluster'), import('@quoin/cluster/internal')]);
    return { serve, ...internal };
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code !== 'ERR_MODULE_NOT_FOUND') throw error;
    const advice = message.includes('@nats-io')
      ? 'the NATS clients. Run: npm install @nats-io/jetstream@3.4 @nats-io/transport-node@3.4'
      : 'the package @quoin/cluster; install it beside @quoin/cli.';
    throw new Failure(Exit.unavailable, `This command needs ${advice}`);
  }
}

async function addressOf(flags: Flags) {
  const urls = flags
    .required('nats')
    .split(',')
    .map((url) => url.trim());
  const name = flags.required('name');
  const file = (flag: string) => (flags.has(flag) ? readFileSync(flags.required(flag)) : undefined);
  const [ca, cert, key] = ['tls-ca', 'tls-cert', 'tls-key'].map((flag) => file(flag)?.toString());
  if ((cert === undefined) !== (key === undefined)) throw misuse('--tls-cert and --tls-key go together.');
  const secure = flags.has('tls') || (ca ?? cert) !== undefined;

  const user = flags.text('user');
  // A login in a URL counts only if there is no other, and is meant more surely than a variable is.
  const token = urls.some((url) => url.includes('@')) ? undefined : process.env.NATS_TOKEN;
  const login = user === undefined ? { token } : { user, pass: process.env.NATS_PASSWORD };
  const { credsAuthenticator, nkeyAuthenticator } = await loadCluster();
  const [creds, seed] = [file('creds'), file('nkey')?.toString().trim()];
  const authenticator = creds ? credsAuthenticator(creds) : seed && nkeyAuthenticator(Buffer.from(seed));
  const nats = { ...(authenticator ? { authenticator } : login), ...(secure && { tls: { ca, cert, key } }) };
  return { servers: urls, name, nats };
}

function trackerOf(flags: Flags): object {
  const text = flags.text('tracker') ?? '{}';
  let given: unknown;
  try {
    given = JSON.parse(text);
  } catch {
    // It is refused below.
  }
  if (typeof given !== 'object' || given === null || Array.isArray(given)) {
    throw misuse(`--tracker is ${show(text)}, but must be a JSON object such as '{"maxSpeed":70}'.`);
  }
  const named = { space: flags.choice('space', SPACES), ids: flags.choice('ids', IDS), ttl: flags.duration('ttl') };
  return { ...given, ...Object.fromEntries(Object.entries(named).filter(([, value]) => value !== undefined)) };
}

const SPACES = ['planar', 'geographic'];
const IDS = ['number', 'string'];
const SIGNALS = ['SIGTERM', 'SIGINT'];

export const serve: Command = {
  operand: '',
  usage: '--nats URL --name NAME --store DIR',
  summary: 'Runs a node of a tracker cluster, until SIGTERM or SIGINT.',
  flags: {
    ...ADDRESS_FLAGS,
    store: { value: 'DIR', help: "A directory of this node's own" },
    partitions: { value: 'N', help: 'Fixed by the first node, as are all that follow (default: 8)' },
    replicas: { value: 'N', help: "JetStream's copies of each stream (default: 1)" },
    standbys: { value: 'N', help: 'Copies of each partition beside its owner (default: 1)' },
    space: { choices: SPACES, help: "The tracker's space (default: planar)" },
    ids: { choices: IDS, help: "The tracker's ids (default: number)" },
    ttl: { value: 'DURATION', help: 'An object that is silent for this long is removed' },
    tracker: { value: 'JSON', help: "Any of the tracker's options" },
  },
  examples: [
    'quoin serve --nats nats://10.0.0.1:4222 --name fleet --store node-a --space geographic --ids string',
    'quoin serve --nats tls://a.example,tls://b.example --creds node.creds --name fleet --store node-b',
  ],
  async run(_, flags, terminal) {
    const [partitions, replicas, standbys] = ['partitions', 'replicas', 'standbys'].map((name) => flags.count(name));
    const options = { path: flags.required('store'), partitions, replicas, standbys, tracker: trackerOf(flags) };
    const address = await addressOf(flags);
    const log = (message: string, level = 'info'): void =>
      level === 'info' ? terminal.note(`${new Date().toISOString()} ${message}`) : terminal.complain(message);
    let stop = (): void => {};
    const stopped = new Promise<void>((resolve) => {
      stop = resolve;
    });
    // A second signal finds no listener, and ends the process at once.
    for (const signal of SIGNALS) process.once(signal, stop);
    try {
      const node = await (await loadCluster()).serve({ ...address, ...options, log });
      log(`Serving the cluster ${address.name}.`);
      await stopped;
      await node.close();
      log('Stopped.');
    } finally {
      for (const signal of SIGNALS) process.off(signal, stop);
    }
  },
};

export const status: Command = {
  operand: '',
  usage: '--nats URL --name NAME',
  summary: "Prints each of a cluster's partitions, with its owner, lag and standbys.",
  flags: ADDRESS_FLAGS,
  examples: ['quoin status --nats nats://10.0.0.1:4222 --name fleet'],
  async run(_, flags, terminal) {
    const address = await addressOf(flags);
    const partitions = await (await loadCluster()).status(address);
    await terminal.print(partitions.map((partition) => `${JSON.stringify(partition)}\n`).join(''));
    const orphans = partitions.filter(({ owner }) => owner === null).map(({ partition }) => partition);
    if (orphans.length > 0) terminal.warn(`No node owns partition ${orphans.join(', ')}.`);
  },
};
