import { assertSameAnswers, assertSameContents, Dice, Scan } from '@quoin/conformance';
import { attachStore, createStore } from '@quoin/core';
import { HBTree } from '@quoin/hb-tree';
import { SFCTree } from '@quoin/sfc-tree';
import { ZRTree } from '@quoin/zr-tree';
import { describe, expect, it } from 'vitest';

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
