// The process that the SIGKILL suite kills, and its worker threads.
import { writeSync } from 'node:fs';
import { isMainThread, Worker, workerData } from 'node:worker_threads';
import { attachStore, type StoreHandle } from '@quoin/core';
import type { Subject } from '../subject.js';
import { Player } from './player.js';
import { writeScript } from './script.js';
import { localDisk, openSmallStore } from './small-store.js';

export interface Orders {
  readonly subject: Subject;
  readonly path: string;
  readonly seed: number;
  readonly length: number;
  readonly writers: number;
}

const STANDARD_OUTPUT = 1;

const { orders, writer, handle }: { orders: Orders; writer: number; handle?: StoreHandle } = isMainThread
  ? { orders: JSON.parse(process.argv[2]), writer: 0 }
  : workerData;
const { subject, path, seed, length, writers } = orders;
const part = { writer, writers };
const script = writeScript(subject, seed + writer, length, part);
const report = (acknowledged: number): unknown => writeSync(STANDARD_OUTPUT, `${writer} ${acknowledged}\n`);

if (isMainThread) report(0);
const store = handle ? attachStore(handle) : await openSmallStore(localDisk, path, subject.pageSize, writers > 1);
for (let other = 1; isMainThread && other < writers; other++) {
  new Worker(new URL(import.meta.url), { workerData: { orders, writer: other, handle: store.share() } });
}

const player = new Player(`${path}-backup-${seed}-${writer}`, part);
let reported = 0;
player.afterStep = (): void => {
  if (player.acknowledged > reported) report(player.acknowledged);
  reported = player.acknowledged;
};
await player.play(store, subject, script);
process.stdin.resume();
