import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Table } from '@quoin/core';
import { catalogueOf } from '@quoin/core/composite';
import { type Disk, type File, localDisk, openFileStore } from '@quoin/core/testing';
import { VersionedTable } from '@quoin/tsb-tree';
import type { Row } from '../report/report.js';
import { type Setting, scaled } from './experiment.js';
import { Fleet } from './fleet.js';

const VEHICLES = 500;
const WRITES = 32_000;

export const LONE = 'one record each';
export const BATCHED = 'one for all';
export const DISK = 'writes and syncs';

interface Traffic {
  calls: number;
  bytes: number;
}

/** The local disk, with its writes and syncs counted. Only the count matters, so the syncs are not carried out. */
function countingDisk(traffic: Traffic): Disk {
  const counting = (file: File): File =>
    Object.assign(Object.create(file), {
      write(...given: Parameters<File['write']>): void {
        traffic.calls++;
        traffic.bytes += given[0].byteLength;
        file.write(...given);
      },
      sync: () => void traffic.calls++,
    });
  return Object.assign(Object.create(localDisk), {
    open: (...given: Parameters<Disk['open']>) => counting(localDisk.open(...given)),
    create: (path: string) => counting(localDisk.create(path)),
  });
}

async function trafficOf(setting: Setting, Class: typeof Table<number>, lone: boolean): Promise<Traffic> {
  const folder = mkdtempSync(join(tmpdir(), 'quoin-tsb-'));
  const traffic = { calls: 0, bytes: 0 };
  const fleet = new Fleet(setting, scaled(setting, VEHICLES), 1);
  const writes = [...fleet.positions().entries()];
  while (writes.length < scaled(setting, WRITES)) writes.push(fleet.move());
  try {
    const store = await openFileStore(countingDisk(traffic), join(folder, 'store'), { pageSize: 8192 });
    const table = new Class({ store });
    const { journal } = catalogueOf(store).engine;
    Object.assign(traffic, { calls: 0, bytes: 0 });
    if (lone) {
      for (const [id, point] of writes) {
        table.set(id, point);
        // Waiting for the event loop would let timers in, and the counts would depend on the machine.
        journal?.flush();
      }
    } else {
      await store.transaction((tx) => Promise.all(writes.map(([id, point]) => table.in(tx).set(id, point))));
    }
    await store.close();
    return traffic;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export async function costRows(setting: Setting): Promise<Row[]> {
  const rows: Row[] = [];
  for (const commits of [LONE, BATCHED]) {
    setting.progress(`commits: ${commits}`);
    const plain = await trafficOf(setting, Table, commits === LONE);
    const versioned = await trafficOf(setting, VersionedTable, commits === LONE);
    rows.push({
      commits,
      [DISK]: plain.calls,
      [`${DISK}, versioned`]: versioned.calls,
      'MB written': plain.bytes / 1e6,
      'MB written, versioned': versioned.bytes / 1e6,
    });
  }
  return rows;
}
