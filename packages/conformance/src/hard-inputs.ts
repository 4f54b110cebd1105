import assert from 'node:assert/strict';
import { createStore } from '@quoin/core';
import { describe, it } from 'vitest';
import { assertSameAnswers, assertSameContents } from './agreement.js';
import { describeGlobe } from './globe.js';
import { Dice } from './random.js';
import { Scan, sorted } from './scan.js';
import { classOf, type Index, isLongRun, labelOf, layoutOf, openIndex, type Subject, withOptions } from './subject.js';

const INVALID = { name: 'QuoinError', code: 'QUOIN_INVALID_ARGUMENT' };
const EVERYWHERE = [-Infinity, -Infinity, Infinity, Infinity];

/** Inputs that have broken other spatial indexes. The subject must be planar and 2-D, with number ids. */
export function describeHardInputs(subject: Subject): void {
  const layout = layoutOf(subject);
  const at = (x: number, y: number): number[] => (subject.boxes ? [x, y, x, y] : [x, y]);
  const bulk = isLongRun() ? 1 : (subject.bulk ?? 1);
  const hundred = async (): Promise<Index> => {
    const index = await openIndex(subject);
    for (let id = 0; id < 100; id++) index.set(id, at(id % 10, Math.floor(id / 10)));
    return index;
  };

  describe(`${labelOf(subject)} with hard inputs`, () => {
    it('refuses a coordinate that is not a number, and keeps the rest', async () => {
      const index = await hundred();
      for (const bad of [Number.NaN, undefined, null, '3', 3n, Infinity, 1.1e150] as number[]) {
        assert.throws(() => index.set(5, at(1, bad)), INVALID);
        assert.throws(() => index.load([200, 201], [...at(1, 1), ...at(bad, 1)]), INVALID);
        assert.throws(() => index.nearest([bad, 1]), INVALID);
      }
      assert.throws(() => index.set(5, [1, 2, 3]), INVALID);
      assert.throws(() => index.search([0, 0, Number.NaN, 1]), INVALID);
      assert.deepEqual(index.get(5), at(5, 0));
      assert.equal(index.search(EVERYWHERE).length, 100);
    });

    it('refuses an inverted box, naming the axis', async () => {
      const index = await hundred();
      const refusal = { ...INVALID, message: /minX 5 greater than maxX 2/ };
      assert.throws(() => index.search([5, 0, 2, 1]), refusal);
      if (subject.boxes) assert.throws(() => index.set(1, [5, 0, 2, 1]), refusal);
    });

    it('stores and finds extreme and neighbouring doubles exactly', async () => {
      const values = [1e150, -1e150, 1e-300, -0, 5e-324, -5e-324];
      for (let i = 0; i < 24; i++) values.push(1 + i * Number.EPSILON);
      const scan = new Scan(layout);
      for (const x of values) for (const y of values) scan.set(scan.size, at(x, y));
      for (const packed of [false, true]) {
        const index = await openIndex(subject, createStore({ pageSize: subject.pageSize ?? 512 }));
        if (packed) index.load([...scan.keys()], [...scan.values()].flat());
        else for (const [id, geometry] of scan) index.set(id, geometry);
        assertSameContents(index, scan);
        for (const [id, [x, y]] of scan) assert.deepEqual(index.search([x, y, x, y]), [id]);
        assert.deepEqual(index.nearest([1e150, 0], { k: 40 }), scan.byDistance([1e150, 0]).slice(0, 40));
      }
    });

    it('takes and gives up a pile of equal entries in a few page accesses each', async () => {
      const count = Math.ceil(bulk * 200_000);
      const index = await openIndex(subject);
      for (let id = 0; id < count; id++) index.set(id, at(0, 0));
      assert.equal(index.count([0, 0, 0, 0]), count);
      for (let i = 0; i < count; i++) assert.ok(index.delete((i * 7919) % count));
      const { pageReads, pageWrites, size } = index.stats();
      assert.equal(size, 0);
      assert.ok(pageReads + pageWrites < 60 * count, `${pageReads + pageWrites} page accesses`);
      index.check();
    });

    const count = isLongRun() ? 200_000 : Math.ceil(bulk * 40_000);
    const runs: Record<string, (i: number) => number[]> = {
      sorted: (i) => at(Math.floor(i / 200) * (2e4 / count), (i % 200) / 2),
      reversed: (i) => at(100 - (100 * i) / count, (i * 37) % 100),
      collinear: (i) => at(7, (100 * i) / count),
      diagonal: (i) => at((100 * i) / count, (100 * i) / count),
    };
    for (const [name, geometryOf] of Object.entries(runs)) {
      it(`stays small and shallow on a ${name} run`, async () => {
        const ids = Array.from({ length: count }, (_, i) => i);
        for (const packed of [false, true]) {
          const index = await openIndex(subject);
          if (packed) index.load(ids, ids.flatMap(geometryOf));
          else for (const id of ids) index.set(id, geometryOf(id));
          index.check();
          const { bytes, height, pageReads, pageWrites } = index.stats();
          assert.ok(bytes < 250 * count && height <= 5, `${bytes / count} bytes an entry, height ${height}`);
          assert.ok(pageReads + pageWrites < 40 * count, `${(pageReads + pageWrites) / count} accesses an entry`);
          const [x, y] = geometryOf(12_345 % count);
          assert.deepEqual(index.search([x, y, x, y]), [12_345 % count]);
        }
      });
    }

    it('works at every size up to a few pages, also when the data has no extent', async () => {
      for (let size = 0; size <= 70; size++) {
        const dice = new Dice(size, layout);
        const scan = new Scan(layout);
        for (let id = 0; id < size; id++) scan.set(id, size % 2 ? dice.geometry() : at(25, 25));
        const index = await openIndex(subject, createStore({ pageSize: subject.pageSize ?? 512 }));
        index.load([...scan.keys()], [...scan.values()].flat());
        assertSameContents(index, scan);
        assertSameAnswers(index, scan, dice);
      }
    });

    it('copies what it is given and what it gives', async () => {
      const geometry = at(1, 2);
      const index = (await openIndex(subject)).set(1, geometry);
      geometry.fill(9);
      index.get(1)?.fill(8);
      assert.deepEqual(index.get(1), at(1, 2));
    });

    it('keeps unusual ids apart and returns them as given', async () => {
      const numbers = [0, 2 ** 31, 2 ** 32, 2 ** 53 - 2, 2 ** 53 - 1];
      const strings = ['', '__proto__', 'Ωμέγα', '駅', '\ud800', '\ufffd', 'x'.repeat(1000), 'x'.repeat(1001)];
      for (const [ids, list] of [
        ['number', numbers],
        ['string', strings],
      ] as const) {
        const index = await openIndex(withOptions(subject, { ids }));
        for (const [i, id] of list.entries()) index.set(id, at(i, i));
        assert.deepEqual(sorted(index.search(EVERYWHERE)), sorted(list));
        for (const [i, id] of list.entries()) assert.deepEqual(index.get(id), at(i, i));
        for (const bad of [-1, 0.5, 2 ** 53, ids === 'number' ? '1' : 1]) {
          assert.throws(() => index.set(bad, at(0, 0)), INVALID);
        }
      }
    });

    it('breaks ties by id, and takes a limit of zero to mean zero', async () => {
      const index = await openIndex(subject);
      index.set(9, at(1, 0)).set(3, at(0, 1)).set(7, at(-1, 0)).set(5, at(0, -1));
      assert.deepEqual(index.nearest([0, 0], { k: 2 }), [
        { id: 3, distance: 1 },
        { id: 5, distance: 1 },
      ]);
      assert.deepEqual(index.nearest([0, 0], { k: 0 }), []);
      assert.deepEqual(index.nearest([0, 0], { k: 4, maxDistance: 0 }), []);
      assert.deepEqual(index.nearest([1, 0], { k: 4, maxDistance: 0 }), [{ id: 9, distance: 0 }]);
    });

    it('breaks ties by string id, also among very many', async () => {
      const name = (i: number): string => `id ${(i * 7919) % 1009}`;
      for (const count of [50, 1000]) {
        const index = await openIndex(withOptions(subject, { ids: 'string' }));
        const scan = new Scan({ ...layout, strings: true });
        for (let i = 0; i < count; i++)
          index.set(name(i), scan.set(name(i), at(i % 9 ? 5 : 6, 5)).get(name(i)) as number[]);
        for (const k of [1, 3, 40, 300, 950]) {
          for (const x of [5, 5.5, 7])
            assert.deepEqual(index.nearest([x, 5], { k }), scan.byDistance([x, 5]).slice(0, k));
          const [{ id }] = index.nearest([5, 5]);
          assert.equal(index.delete(id), scan.delete(id));
        }
      }
    });

    it('answers a query from inside a filter, and refuses a write from there', async () => {
      const index = await hundred();
      const filter = (id: number | string): boolean => index.nearest(at(9, 9).slice(0, 2))[0].id === 99 && id !== 0;
      assert.deepEqual(
        index.nearest([0, 0], { k: 2, filter }).map(({ id }) => id),
        [1, 10],
      );
      assert.deepEqual(sorted(index.search([0, 0, 1, 1], { filter })), [1, 10, 11]);
      const state = { code: 'QUOIN_INVALID_STATE' };
      assert.throws(() => index.search(EVERYWHERE, { filter: (id) => index.delete(id) }), state);
      for (const iterator of [index.entries(), index.byDistance([0, 0]), index.keys()]) {
        iterator.next();
        index.set(0, at(0, 0));
        assert.throws(() => iterator.next(), state);
      }
      assert.equal(index.size, 100);
    });

    it('is restored from a view at an odd offset and from a Buffer', async () => {
      const index = await hundred();
      const bytes = index.toBuffer();
      const padded = Buffer.concat([Buffer.alloc(3), bytes, Buffer.alloc(5)]).subarray(3, -5);
      for (const view of [padded, new Uint8Array(padded.buffer, padded.byteOffset, padded.length)]) {
        assertSameContents((await classOf(subject)).from(view), new Map(index));
      }
    });

    it('refuses writes to a full store, and loses nothing', async () => {
      const index = await openIndex(subject, createStore({ maxBytes: 1 << 19 }));
      const dice = new Dice(1, layout);
      const ids = Array.from({ length: 30_000 }, (_, id) => id);
      const geometries = ids.map(() => dice.geometry());
      const full = { code: 'QUOIN_FULL' };
      const scan = new Scan(layout);
      assert.throws(() => index.load(ids, geometries.flat()), full);
      assertSameContents(index, scan);
      index.set(0, at(1, 1));
      assert.throws(() => index.load(ids, geometries.flat()), full);
      assertSameContents(index, scan.set(0, at(1, 1)));
      index.clear();
      assert.throws(() => {
        for (const id of ids) {
          index.set(id, geometries[id]);
          scan.set(id, geometries[id]);
        }
      }, full);
      assertSameContents(index, scan);
    });

    describeGlobe(withOptions(subject, { space: 'geographic', bounds: undefined }));
  });
}
