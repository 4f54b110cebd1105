import { parentPort, workerData } from 'node:worker_threads';
import { attachStore } from '@quoin/core';
import { quoinSubject, setAll } from '../contenders/quoin.js';
import { BOX } from '../inputs/data.js';
import { type Job, openIndex, type WorkerData } from './crew.js';
import { askAll, digestWindows } from './queries.js';

const { handle, source, bounds }: WorkerData = workerData;
const { index, geometry } = await openIndex(source, bounds, attachStore(handle));
const subject = quoinSubject(index, geometry);

function perform(job: Job): unknown {
  if ('updates' in job) return setAll(index, geometry, job.updates);
  const { windows, firstQuery } = job;
  if (job.digest) return digestWindows(subject, windows, undefined, firstQuery);
  return askAll(windows.length / BOX, (query) => subject.search(windows, BOX * query));
}

parentPort?.on('message', (jobs: Job[]) => parentPort?.postMessage(jobs.map(perform)));
parentPort?.postMessage('ready');
