import assert from 'node:assert/strict';
import fc from 'fast-check';
import { describe, it } from 'vitest';
import { assertSameAnswers, assertSameContents, assertSamePlainAnswers } from './agreement.js';
import { Dice } from './random.js';
import { Scan } from './scan.js';
import { STORE_KINDS } from './stores.js';
import { classOf, type Index, labelOf, layoutOf, openIndex, type Subject, scaled } from './subject.js';

/** Applies the same random writes to an index and to its oracle. */
class Workload {
  readonly scan: Scan;
  private readonly index: Index;
  private readonly dice: Dice;
  private readonly range: number;

  constructor(index: Index, scan: Scan, dice: Dice, range: number) {
    this.index = index;
    this.scan = scan;
    this.dice = dice;
    this.range = range;
  }

  load(count: number, range = this.range): void {
    const ids = Array.from({ length: count }, () => this.dice.id(range));
    const coordinates = ids.flatMap(() => this.dice.geometry());
    this.index.load(ids, coordinates);
    this.scan.load(ids, coordinates);
  }

  /** Writes, of which `deleting` is the share that delete, with queries among them. */
  churn(count: number, deleting: number): void {
    const { index, scan, dice } = this;
    for (let step = 1; step <= count; step++) {
      const id = dice.id(this.range);
      const old = scan.get(id);
      assert.deepEqual(index.get(id), old);
      if (dice.next() < deleting) {
        assert.equal(index.delete(id), scan.delete(id));
      } else {
        const geometry = old !== undefined && dice.next() < 0.6 ? dice.nudge(old) : dice.geometry();
        index.set(id, geometry);
        scan.set(id, geometry);
      }
      if (step % Math.ceil(count / 4) === 0) assertSameAnswers(index, scan, dice);
    }
    index.check();
  }

  drain(): void {
    for (const id of [...this.scan.keys()]) {
      assert.equal(this.index.delete(id), this.scan.delete(id));
      if (this.scan.size !== 50) continue;
      this.index.check();
      assertSameAnswers(this.index, this.scan, this.dice);
    }
  }
}

/** Random writes and every kind of query against a linear scan, in every kind of store. */
export function describeConformance(subject: Subject): void {
  const layout = layoutOf(subject);
  const range = Math.min(scaled(subject, 1500), 20_000);

  describe(`${labelOf(subject)} agrees with a linear scan`, () => {
    it('in a private store of its own, while it is small and as it grows', async () => {
      for (let seed = 0; seed < scaled(subject, 12); seed++) {
        const [index, scan, dice] = [await openIndex(subject), new Scan(layout), new Dice(seed, layout)];
        const work = new Workload(index, scan, dice, 0);
        for (let step = 1; step <= 40; step++) {
          const [id, choice] = [dice.id(10 * step), dice.next()];
          if (choice < 0.3) assert.equal(index.delete(id), scan.delete(id));
          else if (choice < 0.6) index.set(id, scan.set(id, dice.geometry()).get(id) as number[]);
          else if (choice < 0.98) work.load(dice.below(30), 10 * step);
          else for (const map of [index, scan]) map.clear();
          assert.deepEqual([index.size, index.has(id), index.get(id)], [scan.size, scan.has(id), scan.get(id)]);
          // A list that is often asked puts its entries in another order.
          for (let i = 0; step % 7 === 0 && i < 300; i++) index.nearest(dice.point());
          if (step % 3 === 0) assertSamePlainAnswers(index, scan, dice);
        }
        assertSameContents(index, scan);
      }
    });

    for (const [position, kind] of STORE_KINDS.entries()) {
      it(`in ${kind.label}`, async () => {
        const run = async (seed: number): Promise<void> => {
          const dice = new Dice(seed, layout);
          const store = await kind.open(subject.pageSize ?? 512, new Dice(~seed, layout));
          const index = await openIndex(subject, store);
          const scan = new Scan(layout);
          const work = new Workload(index, scan, dice, range);
          assertSameAnswers(index, scan, dice);
          work.churn(1.5 * range, 0.1);
          work.churn(range, 0.6);
          work.load(range >> 3);
          assertSameContents(index, scan);
          work.drain();
          assertSameContents(index, scan);
          work.load(range);
          assertSameAnswers(index, scan, dice);
          work.churn(range >> 1, 0.3);

          const copy = (await classOf(subject)).from(index.toBuffer());
          index.clear();
          assertSameContents(index, new Map());
          new Workload(copy, scan, dice, range).churn(range >> 3, 0.3);
          assertSameContents(copy, scan);
          store.check();
          await store.close();
        };
        const numRuns = Math.ceil(scaled(subject, 1) / 3);
        await fc.assert(fc.asyncProperty(fc.noShrink(fc.noBias(fc.integer())), run), { seed: position, numRuns });
      });
    }
  });
}
