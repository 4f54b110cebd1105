import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { assertSameAnswers, assertSameContents, Dice, Scan } from '@quoin/conformance';
import { attachStore, createStore } from '@quoin/core';
import { openStore } from '@quoin/core/node';
import { HBTree } from '@quoin/hb-tree';
import { Dime } from '@quoin/moving';
import { SFCTree } from '@quoin/sfc-tree';
import { ZRTree } from '@quoin/zr-tree';
import { describe, expect, it, onTestFinished } from 'vitest';

describe.each([ZRTree, HBTree, SFCTree].map((Index) => [Index.name, Index]))(
  'compact() rebuilds a thinned %s',
  (_, Index) => {
    it.each([false, true])(
      'which then answers and takes writes through every handle (string ids: %s)',
      async (strings) => {
        const layout = { dimensions: 2, boxes: Index === ZRTree, geographic: true, strings };
        const [dice, scan] = [new Dice(1, layout), new Scan(layout)];
        const store = createStore({ shared: strings, pageSize: 1024 });
        const index = new Index({ store, space: 'geographic', ids: strings ? 'string' : 'number' });
        const other = new Index({ store: strings ? attachStore(store.share()) : store });
        const idOf = (n) => (strings ? `entry ${n}` : n * 2 ** 31);
        for (let n = 0; n < 4000; n++) index.set(idOf(n), scan.set(idOf(n), dice.geometry()).get(idOf(n)));
        for (let n = 0; n < 4000; n++) if (n % 40) expect(index.delete(idOf(n))).toBe(scan.delete(idOf(n)));
        assertSameAnswers(other, scan, dice);
        const { pages } = store.stats();
        await store.compact();
        expect(store.stats().pages).toBeLessThan(pages / 2);
        for (let n = 0; n < 100; n++) other.set(idOf(n), scan.set(idOf(n), dice.geometry()).get(idOf(n)));
        assertSameAnswers(other, scan, dice);
        assertSameContents(index, scan);
        store.check();
      },
    );
  },
);

it('a recovery that refills an empty Dime keeps its clock', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'quoin-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  await using store = await openStore(join(folder, 'store'), { pageSize: 1024 });
  const dime = new Dime({ store, bounds: [0, 0, 1, 1], ttl: 1000 });
  dime.expire(10_000);
  await store.checkpoint();
  for (let id = 0; id < 600; id++) dime.set(id, [id / 600, 0.5], 9500);
  await store.flush();
  cpSync(join(folder, 'store'), join(folder, 'copy'), {
    recursive: true,
    filter: (path) => !/quoin\.(lock|owner)-/.test(path),
  });
  await using copy = await openStore(join(folder, 'copy'));
  expect(new Dime({ store: copy }).set(600, [0, 0], 8900).size).toBe(600);
});
