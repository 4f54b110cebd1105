import assert from 'node:assert/strict';
import { describe, it } from 'vitest';
import { Dice } from './random.js';
import { sorted } from './scan.js';
import { type Index, layoutOf, openIndex, type Subject } from './subject.js';

const HALF_CIRCUMFERENCE = Math.PI * 6_371_008.8;

/** The antimeridian and the poles. */
export function describeGlobe(subject: Subject): void {
  const holding = async (...places: number[][]): Promise<Index> => {
    const index = await openIndex(subject);
    for (const [id, place] of places.entries()) index.set(id, subject.boxes ? [...place, ...place] : place);
    return index;
  };

  describe('on the globe', () => {
    it('searches across the antimeridian, however the box is spelled', async () => {
      const index = await holding([178, -15], [-178, -15], [0, -15], [180, -15], [-180, -15]);
      for (const west of [170, -190, 530])
        assert.deepEqual(sorted(index.search([west, -20, west + 20, -10])), [0, 1, 3, 4]);
      assert.deepEqual(sorted(index.search([170, -20, -170, -10])), [0, 1, 3, 4]);
      assert.deepEqual(sorted(index.search([179, -20, 180, -10])), [3, 4]);
      assert.equal(index.count([10, -90, 370, 90]), 5);
      assert.equal(index.count([-Infinity, -Infinity, Infinity, Infinity]), 5);
    });

    it('refuses places that are not on it', async () => {
      await assert.rejects(holding([181, 0]), { code: 'QUOIN_INVALID_ARGUMENT' });
      await assert.rejects(holding([0, -90.5]), { code: 'QUOIN_INVALID_ARGUMENT' });
    });

    it('takes what a map gives: a viewport beyond the poles, and altitudes', async () => {
      const index = await holding([10, 89], [10, -20]);
      index.set(2, subject.boxes ? [30, 40, 900, 30, 40, 950] : [30, 40, 900]);
      assert.deepEqual(index.get(2)?.slice(0, 2), [30, 40]);
      assert.deepEqual(sorted(index.search([0, -120, 20, 135])), [0, 1]);
      assert.deepEqual([index.search([30, 40, 5]), index.count([30, 40]), index.collides([30, 41])], [[2], 1, false]);
      assert.deepEqual(index.search([29, 39, 0, 31, 41, 1]), [2]);
      assert.deepEqual(index.nearest([10, 95, 300]), index.nearest([10, 90]));
    });

    it('measures across a pole', async () => {
      assert.deepEqual((await holding([180, 89], [180, 85])).within([0, 89], 300_000), [0]);
    });

    it('finds more as the radius grows, up to everything', async () => {
      const dice = new Dice(2, layoutOf(subject));
      const index = await holding(...Array.from({ length: 500 }, () => dice.point()), [-170, -30]);
      let before = new Set<number | string>();
      for (let step = 0; step <= 40; step++) {
        const found = new Set(index.within([10, 30], HALF_CIRCUMFERENCE * (step / 40)));
        assert.ok([...before].every((id) => found.has(id)));
        before = found;
      }
      assert.equal(before.size, 501);
    });

    it('ranks by metres, not by degrees', async () => {
      const found = (await holding([10, 61.6], [11, 61])).nearest([10, 61], { k: 2 });
      assert.deepEqual(
        found.map(({ id, distance }) => [id, Math.round(distance / 1000)]),
        [
          [1, 54],
          [0, 67],
        ],
      );
    });
  });
}
