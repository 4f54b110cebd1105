import { appendFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openStore } from '@quoin/core/node';
import { describe, expect, it } from 'vitest';
import { Dice, isLongRun, layoutOf } from '../../../conformance/dist/index.js';
import { checksum } from '../../dist/pages/checksum.js';
import { code, ListIndex } from '../setting.js';
import { contentsOf, copyOf, filesIn, freshPath, open, subject } from './setting.js';

const ROUNDS = isLongRun() ? 2000 : 32;
const LOG = 'quoin.log0';
const dice = new Dice(1, layoutOf(subject));

const valueFor = (id) => `${id}`.padEnd(100, '.');
const firstEntries = (count) => Object.fromEntries(Array.from({ length: count }, (_, id) => [id, valueFor(id)]));

function flip(path, name, at) {
  const bytes = filesIn(path)[name];
  bytes[at] ^= 1 << dice.below(8);
  writeFileSync(join(path, name), bytes);
}

/** Where the log's last byte that is not zero is. */
const endOfLog = (path) => filesIn(path)[LOG].findLastIndex((byte) => byte !== 0) + 1;

async function closedStore() {
  const path = freshPath();
  const { store, table } = await open(path, { pageSize: 512 });
  for (let id = 0; id < 200; id++) table.set(id, valueFor(id));
  await store.close();
  return path;
}

/** An open store with 20 entries, each in a log group of its own. */
async function loggingStore() {
  const path = freshPath();
  const { store, table } = await open(path, { pageSize: 512 });
  for (let id = 0; id < 20; id++) await store.transaction((tx) => table.in(tx).set(id, valueFor(id)));
  return { path, store, table };
}

/** Whether the store was refused. If so its files are as they were, and if not it holds `expected`. */
async function isRefused(path, expected) {
  const before = filesIn(path);
  const found = await contentsOf(path).catch((error) => error);
  if (found instanceof Error) {
    expect(found).toEqual(code('CORRUPT'));
    expect(Object.entries(filesIn(path)).every(([name, bytes]) => bytes.equals(before[name]))).toBe(true);
  } else {
    expect(found).toEqual(expected);
  }
  return found instanceof Error;
}

describe('a closed store', () => {
  it('with any flipped bit in its pages is refused, and left as it was', async () => {
    const path = await closedStore();
    for (let round = 0; round < ROUNDS; round++) {
      const copy = copyOf(path);
      flip(copy, 'quoin.pages', dice.below(filesIn(copy)['quoin.pages'].length));
      expect(await isRefused(copy, undefined)).toBe(true);
    }
  });

  it('with a file cut short, replaced or missing is refused, and left as it was', async () => {
    const path = await closedStore();
    for (const name of ['quoin.pages', 'quoin.header']) {
      const { length } = filesIn(path)[name];
      const harms = [0, length - 1, ...Array.from({ length: ROUNDS / 8 }, () => dice.below(length))].map(
        (size) => (file) => truncateSync(file, size),
      );
      for (const harm of [...harms, rmSync, (file) => writeFileSync(file, 'not a store'.repeat(length))]) {
        const copy = copyOf(path);
        harm(join(copy, name));
        expect(await isRefused(copy, undefined)).toBe(true);
      }
    }
  });

  it('mends one damaged copy of its header, and is refused with two', async () => {
    const path = await closedStore();
    const intact = filesIn(path)['quoin.header'];
    for (const at of [0, 8, 30, 4095, 4096, 4104, 4140]) {
      flip(path, 'quoin.header', at);
      expect(await contentsOf(path)).toEqual(firstEntries(200));
      expect(filesIn(path)['quoin.header'].equals(intact)).toBe(true);
    }
    flip(path, 'quoin.header', 8);
    flip(path, 'quoin.header', 4104);
    expect(await isRefused(path, undefined)).toBe(true);
  });

  it('of a newer format gives QUOIN_VERSION', async () => {
    const path = await closedStore();
    const words = new Int32Array(new Uint8Array(filesIn(path)['quoin.header']).buffer);
    words[2] = 99;
    words[3] = checksum(words, 4, 1024, 99);
    writeFileSync(join(path, 'quoin.header'), words);
    await expect(openStore(path)).rejects.toEqual(code('VERSION'));
  });
});

describe('an open store', () => {
  it.each(['quoin.pages', 'quoin.header', 'quoin.log1'])('finds damage to %s in check()', async (name) => {
    const { path, store, table } = await loggingStore();
    await store.checkpoint();
    table.set(1, 'changed');
    await store.flush();
    store.check();
    flip(path, name, 40);
    expect(() => store.check()).toThrow(code('CORRUPT'));
  });
});

describe('a store that was not closed', () => {
  it('with a damaged page is refused before recovery changes anything', async () => {
    const path = await closedStore();
    const { store, table } = await open(path);
    table.set(200, valueFor(200));
    await store.flush();
    for (let round = 0; round < ROUNDS / 8; round++) {
      const copy = copyOf(path);
      flip(copy, 'quoin.pages', dice.below(filesIn(copy)['quoin.pages'].length));
      expect(await isRefused(copy, undefined)).toBe(true);
    }
  });
});

describe('a log', () => {
  it('that is cut, zero-padded or followed by noise after its last sync opens with every commit', async () => {
    const { path } = await loggingStore();
    const synced = copyOf(path);
    const end = Math.ceil(endOfLog(synced) / 512) * 512;
    const noise = Uint8Array.from({ length: 3001 }, () => dice.below(256));
    for (const tail of [new Uint8Array(0), new Uint8Array(3), new Uint8Array(1 << 20), noise]) {
      const copy = copyOf(synced);
      truncateSync(join(copy, LOG), end);
      appendFileSync(join(copy, LOG), tail);
      expect(await contentsOf(copy)).toEqual(firstEntries(20));
    }
  });

  it('that is cut anywhere before its last sync is refused and left as it was', async () => {
    const { path } = await loggingStore();
    const end = endOfLog(path);
    for (const size of [0, end - 1, ...Array.from({ length: ROUNDS / 8 }, () => dice.below(end))]) {
      const copy = copyOf(path);
      truncateSync(join(copy, LOG), size);
      expect(await isRefused(copy, undefined)).toBe(true);
    }
  });

  it('is known to be damaged from its later groups when a power failure has torn the sync mark', async () => {
    const copy = copyOf((await loggingStore()).path);
    flip(copy, 'quoin.header', 8200);
    expect(await contentsOf(copyOf(copy))).toEqual(firstEntries(20));
    flip(copy, LOG, 40);
    expect(await isRefused(copy, undefined)).toBe(true);
  });

  it('with a flipped bit in a synced commit, the last included, is refused and left as it was', async () => {
    const { path } = await loggingStore();
    const end = endOfLog(path);
    let refusals = 0;
    for (let round = 0; round < ROUNDS; round++) {
      const copy = copyOf(path);
      flip(copy, LOG, round === 0 ? end - 1 : dice.below(end));
      if (await isRefused(copy, firstEntries(20))) refusals++;
    }
    // The rest fell in the padding of groups.
    expect(refusals).toBeGreaterThan(ROUNDS / 5);
  });

  it('never revives records that a recovery has dropped, even where new ones line up with them', async () => {
    const path = await closedStore();
    const first = await open(path);
    // The second record is longer than the buffer, so both are written at once, and neither is synced.
    first.table.set(0, 'lost').set(1, 'x'.repeat(300_000));
    const torn = copyOf(path);
    const oldLog = filesIn(torn)[LOG].fill(0, 0, 512);
    writeFileSync(join(torn, LOG), oldLog);

    const second = await open(torn);
    second.table.set(0, 'kept');
    await second.store.flush();
    const copy = copyOf(torn);
    // The emptying of the log did not reach the disk; the new first group did.
    filesIn(copy)[LOG].copy(oldLog, 0, 0, 512);
    writeFileSync(join(copy, LOG), oldLog);
    expect(await contentsOf(copy)).toEqual({ ...firstEntries(200), 0: 'kept' });
  });

  it('that an open transaction needs from before the checkpoint must be whole', async () => {
    const { path, store, table } = await loggingStore();
    await store.transaction(async (tx) => {
      await table.in(tx).set(0, 'uncommitted');
      await store.checkpoint();
      const copy = copyOf(path);
      expect(await contentsOf(copyOf(copy))).toEqual(firstEntries(20));
      truncateSync(join(copy, LOG), endOfLog(copy) - 100);
      expect(await isRefused(copy, undefined)).toBe(true);
    });
  });
});

describe('a buffer from toBuffer', () => {
  it('with a flipped bit or a missing end is refused', () => {
    const index = new ListIndex();
    for (let id = 0; id < 100; id++) index.set(id, dice.geometry());
    const buffer = index.toBuffer();
    for (let round = 0; round < 4 * ROUNDS; round++) {
      const copy = buffer.slice();
      copy[round < 40 ? round : dice.below(copy.length)] ^= 1 << dice.below(8);
      expect(() => ListIndex.from(copy)).toThrow(code('CORRUPT'));
      expect(() => ListIndex.from(buffer.subarray(0, dice.below(buffer.length)))).toThrow(code('CORRUPT'));
    }
  });
});
