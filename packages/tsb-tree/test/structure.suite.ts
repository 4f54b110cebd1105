import { Dice, isLongRun, layoutOf } from '@quoin/conformance';
import { createStore } from '@quoin/core';
import { VersionedIndex } from '@quoin/tsb-tree';
import { describe, expect, it } from 'vitest';
import { code } from './ledger.js';

const layout = layoutOf({ boxes: true });
const [FROM, TO, CHILD, BOX] = [4, 5, 6, 7];

function churn(index, dice, steps, range = 150) {
  for (let step = 0; step < steps; step++) {
    if (dice.next() < 0.2) index.delete(dice.below(range));
    else index.set(dice.below(range), dice.geometry());
  }
  return index;
}

/** Every page of the tree of boxes, with its address and that of its entry in a parent. */
function pagesOf(index) {
  const tree = index.versioned.history.contents.byBox;
  const { i32, f64 } = tree.segment;
  const pages = new Map([[tree.root, { current: true }]]);
  for (const [page, found] of pages) {
    const at = tree.segment.read(page);
    Object.assign(found, { page, at, level: i32[at], count: i32[at + 1], row: tree.rowAt(at, 0) });
    for (let slot = 0; found.level > 0 && slot < found.count; slot++) {
      const entry = tree.entryAt(at, slot);
      if (!pages.has(f64[entry + CHILD]))
        pages.set(f64[entry + CHILD], { entry, current: f64[entry + TO] === Infinity });
    }
  }
  return { i32, f64, pages: [...pages.values()] };
}

const small = () => new VersionedIndex({ store: createStore({ pageSize: 512 }) });

describe('the time-split B-tree', () => {
  it('never changes a history page', () => {
    const dice = new Dice(1, layout);
    const index = churn(small(), dice, 1500);
    const frozen = pagesOf(index).pages.filter(({ current }) => !current);
    const bytes = () => {
      const { i32 } = pagesOf(index);
      return frozen.map(({ at }) => i32.slice(at, at + 128).join());
    };
    const before = bytes();
    expect(new Set(frozen.map(({ level }) => level)).size).toBeGreaterThan(2);
    churn(index, dice, 1500).clear();
    expect(bytes()).toEqual(before);
  });

  it('merges leaves and index pages as their entries go, one by one or at once', () => {
    const dice = new Dice(2, layout);
    for (const empty of [(index) => index.clear(), (index) => [...index.keys()].map((id) => index.delete(id))]) {
      const index = churn(small(), dice, 2500, 2000);
      const { currentPages } = index.stats().history;
      empty(index);
      index.check();
      expect(index.stats().history.currentPages).toBeLessThan(currentPages / 10);
    }
  });

  it.each([
    ['near the origin', 0, 1],
    ['far from it', 5e9, 1],
    ['at a tiny scale', 0, 1e-20],
  ])('reads few pages for a window %s, at the oldest time as at the newest', (_, offset, scale) => {
    const dice = new Dice(3, layout);
    const square = (side) => {
      const [x, y] = [dice.next(), dice.next()];
      return [x, y, x + side, y + side].map((share) => offset + 100 * scale * share);
    };
    const index = new VersionedIndex();
    const times = Array.from({ length: 5 }, () => {
      for (let id = 0; id < (isLongRun() ? 4000 : 2000); id++) index.set(id, square(id % 1000 === 0 ? 0.5 : 0.001));
      return index.time;
    });
    const [oldest, newest] = [times[0], times[4]].map((time) => {
      const { pageReads } = index.stats();
      for (let i = 0; i < 100; i++) index.asOf(time).count(square(0.02));
      return (index.stats().pageReads - pageReads) / 100;
    });
    expect(oldest).toBeLessThan(1.5 * newest);
    expect(newest).toBeLessThan(16);
  });
});

describe('check', () => {
  const leaf = (current) => (page) => page.level === 0 && page.current === current && page.count > 1;
  const add = (array, at, change) => array.fill(array[at] + change, at, at + 1);
  const index = churn(small(), new Dice(4, layout), 600);

  it.each([
    ['a gap in time', leaf(false), ({ f64 }, { entry }) => add(f64, entry + FROM, 1e-3), /tile|disagree|no time/],
    ['a gap between keys', leaf(true), ({ f64 }, { entry }) => add(f64, entry + 1, 1), /tile/],
    ['a child on the wrong level', leaf(true), ({ i32 }, { at }) => add(i32, at, 1), /level below/],
    ['a wrong count of live versions', leaf(true), ({ i32 }, { at }) => add(i32, at + 2, 1), /miscounts/],
    ['a box outside its entry', leaf(true), ({ f64 }, { entry }) => add(f64, entry + BOX, 500), /outside its box/],
    ['a version outside its times', leaf(false), ({ f64 }, { row }) => add(f64, row, 1e9), /rectangle|lacks/],
    ['a version outside its keys', leaf(true), ({ f64 }, { row }) => add(f64, row + 2, -(2 ** 54)), /rectangle/],
    [
      'a version that a history leaf has lost',
      leaf(false),
      ({ i32 }, { at, count }) => add(i32, at + 1, -count),
      /lacks/,
    ],
  ])('finds %s', (_, choose, damage, message) => {
    const copy = VersionedIndex.from(index.toBuffer());
    const memory = pagesOf(copy);
    copy.check();
    damage(memory, memory.pages.findLast(choose));
    expect(() => copy.check()).toThrow(code('CORRUPT'));
    expect(() => copy.check()).toThrow(message);
  });

  it('finds an entry that is not its live version', () => {
    const copy = VersionedIndex.from(index.toBuffer());
    copy.versioned.store([...copy.keys()][0], Float64Array.of(1, 2, 3, 4));
    expect(() => copy.check()).toThrow(/not its live version/);
  });
});
