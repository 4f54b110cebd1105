import { randomBytes } from 'node:crypto';
import { mkdir } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { QuoinError, type Store, Table } from '@quoin/core';
import { readOptions } from '@quoin/core/composite';
import { invalid, show } from '@quoin/core/kit';
import { openStore } from '@quoin/core/node';
import { Replay } from '@quoin/moving/internal';
import { Link } from '../nats/link.js';
import { messageOf, Scope } from '../nats/waiting.js';
import type { Fields } from '../protocol/json.js';
import { Names } from '../protocol/names.js';
import { joinCluster, modelOf, readSettings, readWishes, type Settings } from '../protocol/settings.js';
import type { ClusterNode, ServeOptions } from '../types.js';
import type { Context } from './context.js';
import { Node } from './node.js';

const OPTIONS = [
  'servers',
  'name',
  'nats',
  'path',
  'partitions',
  'replicas',
  'standbys',
  'tracker',
  'cacheBytes',
  'log',
];
/** Servers that start together with the node take some seconds to elect their leaders. */
const JOIN_MS = 30_000;

type Log = NonNullable<ServeOptions['log']>;

const warnOnConsole: Log = (message, level) => void (level === 'warning' && console.warn(`quoin: ${message}`));

function readPath(path: unknown): string {
  if (path instanceof URL && path.protocol === 'file:') return fileURLToPath(path);
  if (typeof path === 'string' && path !== '') return resolve(path);
  throw invalid(`Option path is ${show(path)}, but must be a directory for the node.`);
}

/** The entry has been applied, so a listener's error must not pass for a failure of the partition. */
function guarded(listener: unknown, warn: Context['warn']): Context['onIgnored'] {
  if (listener === undefined || listener === null) return undefined;
  if (typeof listener !== 'function') throw invalid(`Option onIgnored is ${show(listener)}, but must be a function.`);
  return (fix) => {
    try {
      listener(fix);
    } catch (error) {
      warn(`onIgnored threw: ${messageOf(error)}`);
    }
  };
}

/** A small store in the node's directory has its name and its cluster, and keeps a second node out. */
async function claim(path: string, cacheBytes: number | undefined): Promise<Store> {
  await mkdir(path, { recursive: true }).catch((cause) => {
    throw new QuoinError('QUOIN_IO', `The node cannot use ${JSON.stringify(path)}: ${messageOf(cause)}.`, { cause });
  });
  return openStore(join(path, 'node'), { cacheBytes });
}

/** Joins the cluster, unless the directory has the data of another. Gives the settings and the node's name. */
async function enrol(link: Link, names: Names, given: Fields, store: Store): Promise<[Settings, string]> {
  const scope = new Scope(link.scope.signal).limit(JOIN_MS, () => 'JetStream did not set up the cluster');
  try {
    const identity = new Table<string, string>({ store, name: 'identity', ids: 'string' });
    if (
      identity.has('cluster') &&
      identity.get('cluster') !== (await scope.retry(() => readSettings(link, names)))?.id
    ) {
      const other = `another cluster, or of an earlier one that the servers no longer have`;
      throw invalid(`The directory ${show(String(given.path))} has the data of ${other}. Give the node an empty one.`);
    }
    const settings = await joinCluster(link, names, readWishes(given), scope);
    const name = identity.get('name') ?? `${hostname()}-${randomBytes(4).toString('hex')}`;
    identity.set('name', name).set('cluster', settings.id);
    await store.flush();
    return [settings, name];
  } finally {
    scope.end();
  }
}

/** Runs a node, and creates the cluster if it is the first. Resolves once it has caught up, or has tried for 10 s. */
export async function serve(options: ServeOptions): Promise<ClusterNode> {
  const given = readOptions(options, OPTIONS);
  const names = new Names(given.name);
  const path = readPath(given.path);
  const { log = warnOnConsole, cacheBytes } = options;
  if (typeof log !== 'function') throw invalid(`Option log is ${show(log)}, but must be a function.`);
  readWishes(given);
  const inform = (message: string): void => queueMicrotask(() => log(message, 'info'));
  const warn = (message: string): void => queueMicrotask(() => log(message, 'warning'));
  const onIgnored = guarded(options.tracker?.onIgnored, warn);

  const link = await Link.open(given.servers, given.nats);
  let store: Store | undefined;
  let node: Node | undefined;
  let closing: Promise<void> | undefined;
  const shutDown = async (): Promise<void> => {
    await node?.stop();
    await link.close();
    await store?.close();
  };
  const close = (): Promise<void> => {
    closing ??= shutDown();
    return closing;
  };
  try {
    store = await claim(path, cacheBytes);
    const [settings, name] = await enrol(link, names, given, store);
    const scope = new Scope(link.scope.signal);
    const model = new Replay(modelOf(settings.tracker));
    node = new Node({ link, names, settings, path, cacheBytes, onIgnored, model, scope, inform, warn }, name);
    await node.start();
    link.scope.signal.addEventListener('abort', () => {
      if (closing !== undefined) return;
      warn(`The node stops. ${messageOf(link.scope.signal.reason)}`);
      close().catch((error) => warn(messageOf(error)));
    });
    return { close };
  } catch (error) {
    await close();
    throw error;
  }
}
