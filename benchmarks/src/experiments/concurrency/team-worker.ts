// One thread of a team. It serves its share of a workload in the way that its orders name.

import { parentPort } from 'node:worker_threads';
import { attachStore, createStore, type Store, type Transaction } from '@quoin/core';
import { Tracker } from '@quoin/moving';
import { SFCTree } from '@quoin/sfc-tree';
import type { Box } from '../../baselines/box.js';
import { SPACE } from '../stand-ins.js';
import { ReadWriteLock } from './read-write-lock.js';
import type { Order, Start } from './team.js';
import { Tiles } from './tiles.js';
import { FIX_TIME, type Workload } from './workloads.js';

type Request = Workload['requests'][number];

interface Service {
  /** Plain calls, or with a transaction, calls inside it. */
  serve(request: Request, transaction?: Transaction): unknown;
  /** Of a partition: serves the part of any request that concerns it. */
  servePart(request: Request): void;
  /** The objects in a window, or in the continuous query that has this id and window. */
  inside(id: number, window: Box): number[];
}

/** A partition has the objects in one strip of the space. */
function indexService(store: Store, { place, size }: Start): Service {
  const index = new SFCTree({ store, name: 'objects', bounds: SPACE });
  const strips = new Tiles(size, 1);
  return {
    serve(request, transaction) {
      const calls = transaction ? index.in(transaction) : index;
      if (request.kind === 'move') return calls.set(request.id, request.point);
      return request.kind === 'search' && calls.search(request.window);
    },
    servePart(request) {
      if (request.kind === 'search' && strips.meeting(request.window).includes(place)) index.search(request.window);
      if (request.kind !== 'move') return;
      if (strips.at(request.point) === place) index.set(request.id, request.point);
      else if (strips.at(request.from) === place) index.delete(request.id);
    },
    inside: (_, window) => index.search(window),
  };
}

/** A partition has the objects with some ids, and all the queries. */
function trackerService(store: Store, { place, size }: Start): Service {
  const tracker = new Tracker({ store, name: 'objects', bounds: SPACE });
  return {
    serve(request, transaction) {
      const calls = transaction ? tracker.in(transaction) : tracker;
      if (request.kind === 'move') return calls.move(request.id, request.point, FIX_TIME);
      if (request.kind === 'move query') return calls.setFence(request.id, { box: request.window });
      return request.kind === 'report' && calls.members(request.id);
    },
    servePart(request) {
      if (request.kind !== 'move' || request.id % size === place) this.serve(request);
    },
    inside: (id) => tracker.members(id),
  };
}

function start(order: Start) {
  const { design, workload, place, size, shared } = order;
  const store = shared ? attachStore(shared.handle) : createStore();
  const lock = new ReadWriteLock(shared?.lock ?? new SharedArrayBuffer(4));
  const service = (workload.windows.length > 0 ? trackerService : indexService)(store, order);
  const isWrite = ({ kind }: Request): boolean => kind === 'move' || kind === 'move query';

  /** One thread makes all the moves of an id, so the final state does not depend on the race. */
  async function serveAll(requests: Request[]): Promise<void> {
    for (let i = 0; i < requests.length; i++) {
      const request = requests[i];
      if (design === 'partitions') service.servePart(request);
      else if (('id' in request ? request.id : i) % size !== place) continue;
      else if (design === 'transactions') await store.transaction((transaction) => service.serve(request, transaction));
      else if (design === 'one lock') lock.hold(isWrite(request), () => service.serve(request));
      else service.serve(request);
    }
  }

  const arrivals: Request[] = [
    ...workload.points.map((point, id) => ({ kind: 'move' as const, id, from: point, point })),
    ...workload.windows.map((window, id) => ({ kind: 'move query' as const, id, window })),
  ];
  return { store, service, serveAll, arrivals, requests: workload.requests };
}

let current: ReturnType<typeof start>;

async function obey(order: Order): Promise<unknown> {
  if (order.kind === 'start') {
    current = start(order);
    return current.serveAll(current.arrivals);
  }
  if (order.kind === 'serve') return current.serveAll(current.requests.slice(order.from, order.to));
  const answers = order.windows.map((window, id) => current.service.inside(id, window));
  await current.store.close();
  return answers;
}

parentPort?.on('message', async (order: Order) => parentPort?.postMessage(await obey(order)));
