// NATS servers and nodes as real processes on this machine, for the cluster's tests, benchmarks and demonstration.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const HOST = '127.0.0.1';
const PATIENCE_MS = 90_000;

export const QUOIN = fileURLToPath(new URL('../../cli/bin/quoin.js', import.meta.url));

export const NO_SERVER =
  'This needs nats-server 2.9 or later. Install it with "apt-get install nats-server" or "brew install nats-server", ' +
  'or download it from https://nats.io/download and put it on the PATH or in QUOIN_NATS_SERVER.';

/** Debian installs it in /usr/sbin, which is not on every user's PATH. */
export function findServer(): string | undefined {
  const { QUOIN_NATS_SERVER: named, PATH = '' } = process.env;
  const program = process.platform === 'win32' ? 'nats-server.exe' : 'nats-server';
  return (named ? [named] : [...PATH.split(delimiter), '/usr/sbin'].map((folder) => join(folder, program))).find(
    existsSync,
  );
}

/** Waits until `check` gives something truthy. */
export async function until<T>(what: string, check: () => T | Promise<T>): Promise<T> {
  for (const deadline = performance.now() + PATIENCE_MS; performance.now() < deadline; await sleep(20)) {
    const result = await check();
    if (result) return result;
  }
  throw new Error(`Waited ${PATIENCE_MS} ms in vain for ${what}.`);
}

async function freePorts(count: number): Promise<number[]> {
  const listeners = Array.from({ length: count }, () => createServer().listen(0, HOST));
  await Promise.all(listeners.map((listener) => once(listener, 'listening')));
  const ports = listeners.map((listener) => (listener.address() as AddressInfo).port);
  await Promise.all(listeners.map((listener) => once(listener.close(), 'close')));
  return ports;
}

/** A program that can be stopped and started again. */
export class Program {
  /** Its directory. */
  readonly path: string;
  /** What it has written since it was last started. */
  output = '';
  private readonly command: string[];
  private readonly ready: RegExp;
  private child: ChildProcess | undefined;

  constructor(path: string, command: string[], ready: RegExp) {
    this.path = path;
    this.command = command;
    this.ready = ready;
  }

  get pid(): number | undefined {
    return this.child?.pid;
  }

  /** Resolves once it says that it is ready. */
  async start(): Promise<this> {
    const child = spawn(this.command[0], this.command.slice(1), { stdio: ['ignore', 'pipe', 'pipe'] });
    this.child = child;
    this.output = '';
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding('utf8').on('data', (text) => {
        this.output += text;
      });
    }
    child.once('close', () => {
      this.child = undefined;
    });
    await until(`${this.path} to start`, () => this.child !== child || this.ready.test(this.output));
    if (this.child !== child) throw new Error(`${this.path} ended with code ${child.exitCode}:\n${this.output}`);
    return this;
  }

  signal(signal: NodeJS.Signals): void {
    this.child?.kill(signal);
  }

  /** Gives its exit code. */
  async stop(signal: NodeJS.Signals = 'SIGKILL'): Promise<number | null> {
    if (this.child === undefined) return null;
    const closed = once(this.child, 'close');
    this.signal(signal);
    return (await closed)[0];
  }
}

/** Servers on free ports, and nodes that use them, with their files in one temporary directory. */
export class Loopback {
  readonly folder = mkdtempSync(join(tmpdir(), 'quoin-cluster-'));
  readonly servers: Program[] = [];
  readonly nodes: Program[] = [];
  readonly urls: string[] = [];
  private readonly abandon = (): void => {
    for (const program of [...this.nodes, ...this.servers]) program.signal('SIGKILL');
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
  };

  /** `settings` are further lines for each server's configuration. */
  static async start(servers: number, settings = ''): Promise<Loopback> {
    const program = findServer();
    if (program === undefined) throw new Error(NO_SERVER);
    const loopback = new Loopback();
    process.once('exit', loopback.abandon);
    const ports = await freePorts(2 * servers);
    const routes = ports.slice(servers).map((port) => `nats://${HOST}:${port}`);
    for (let i = 0; i < servers; i++) {
      const path = join(loopback.folder, `server-${i}`);
      const group = `cluster { name: loopback, listen: "${HOST}:${ports[servers + i]}", routes: ${JSON.stringify(routes)} }`;
      const lines = [
        `server_name: s${i}`,
        `listen: "${HOST}:${ports[i]}"`,
        `jetstream { store_dir: ${JSON.stringify(path)} }`,
      ];
      mkdirSync(path);
      writeFileSync(`${path}.conf`, [...lines, servers > 1 ? group : '', settings].join('\n'));
      loopback.servers.push(new Program(path, [program, '--config', `${path}.conf`], /Server is ready/));
      loopback.urls.push(`nats://${HOST}:${ports[i]}`);
    }
    await Promise.all(loopback.servers.map((server) => server.start()));
    return loopback;
  }

  /** Starts `quoin serve`. `nodeOptions` are for Node itself. */
  serve(name: string, flags: string[] = [], nodeOptions: string[] = []): Promise<Program> {
    const path = join(this.folder, `node-${this.nodes.length}`);
    const address = ['--nats', this.urls.join(), '--name', name, '--store', path];
    const node = new Program(path, [process.execPath, ...nodeOptions, QUOIN, 'serve', ...address, ...flags], /Serving/);
    this.nodes.push(node);
    return node.start();
  }

  async close(): Promise<void> {
    await Promise.all([...this.nodes, ...this.servers].map((program) => program.stop()));
    process.off('exit', this.abandon);
    this.abandon();
  }
}

/** What a node last said that it owns, and is a standby for. */
export function dutiesOf(node: Program): { owned: number[]; spare: number[] } {
  const [, ...lists] = [...node.output.matchAll(/owns partitions: (.*)\. It is a standby for: (.*)\./g)].at(-1) ?? [];
  const [owned = [], spare = []] = lists.map((list) => (list.match(/\d+/g) ?? []).map(Number));
  return { owned, spare };
}

/** Waits until the nodes have shared the partitions out evenly, each with its standbys. */
export function balanced(nodes: Program[], partitions: number, standbys = 1): Promise<unknown> {
  return until('the nodes to share the partitions out', () => {
    const duties = nodes.map(dutiesOf);
    const owned = duties.flatMap((duty) => duty.owned);
    return (
      owned.length === partitions &&
      new Set(owned).size === partitions &&
      duties.every((duty) => Math.abs(duty.owned.length - partitions / nodes.length) < 1) &&
      duties.flatMap((duty) => duty.spare).length === partitions * Math.min(standbys, nodes.length - 1)
    );
  });
}
