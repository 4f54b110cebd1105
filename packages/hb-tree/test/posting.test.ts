import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { assertSameContents } from '@quoin/conformance';
import { openStore } from '@quoin/core/node';
import { HBTree } from '@quoin/hb-tree';
import { afterEach, describe, expect, it } from 'vitest';
import { holdBackPostings } from './hold-back.mjs';
import { everything, smallTree } from './trees.js';

afterEach(() => holdBackPostings(undefined));

/** A tree whose last 300 points came with every posting dropped. */
function unposted() {
  const made = smallTree();
  made.add(300);
  holdBackPostings(() => true);
  made.add(300);
  holdBackPostings(undefined);
  expect(made.tree.stats().unpostedPages).toBeGreaterThan(10);
  return made;
}

const TRAVERSALS = {
  search: (tree, id, point) => tree.search([...point, ...point]).includes(id),
  collides: (tree, _, point) => tree.collides([...point, ...point]),
  within: (tree, id, point) => tree.within(point, 0).includes(id),
  nearest: (tree, id, point) => tree.nearest(point)[0].id === id,
  set: (tree, id, point) => tree.set(id, point).has(id),
};

describe('a split that has not been posted', () => {
  it.each(Object.keys(TRAVERSALS))('is followed by %s, which completes the posting', (name) => {
    const { tree, scan } = unposted();
    const visitAll = () => [...scan].every(([id, point]) => TRAVERSALS[name](tree, id, point));
    const before = tree.stats().sideTraversals;
    expect(visitAll()).toBe(true);
    const { sideTraversals, unpostedPages } = tree.stats();
    expect(sideTraversals).toBeGreaterThan(before);
    expect(unpostedPages).toBe(0);
    expect(visitAll()).toBe(true);
    expect(tree.stats().sideTraversals).toBe(sideTraversals);
    assertSameContents(tree, scan);
  });

  it('is a valid state in a file, and is posted after reopening', async () => {
    const directory = mkdtempSync(join(tmpdir(), 'quoin-hb-'));
    const path = join(directory, 'store');
    let store = await openStore(path, { pageSize: 512 });
    holdBackPostings(() => true);
    const first = new HBTree({ store, name: 'points' });
    for (let id = 0; id < 500; id++) first.set(id, [Math.sin(id), Math.cos(3 * id)]);
    await store.checkpoint();
    await store.close();
    holdBackPostings(undefined);

    store = await openStore(path);
    const tree = new HBTree({ store, name: 'points' });
    expect(tree.stats().height).toBe(1);
    tree.check();
    expect(tree.count(everything(2))).toBe(500);
    expect(tree.stats()).toMatchObject({ height: 3, unpostedPages: 0 });
    store.check();
    await store.close();
    rmSync(directory, { recursive: true });
  });

  it('is forgotten when the index is cleared', () => {
    const { tree } = unposted();
    tree.searchInto(everything(2), new Float64Array(0));
    tree.clear();
    tree.set(1, [1, 1]);
    assertSameContents(tree, new Map([[1, [1, 1]]]));
  });
});

it('counts the data pages that a query reads, and the records in them', () => {
  const { tree, add } = smallTree();
  add(1000);
  expect(tree.stats()).toMatchObject({ dataPageReads: 0, recordsRead: 0 });
  tree.search(everything(2));
  const { dataPages } = tree.stats();
  expect(tree.stats()).toMatchObject({ dataPageReads: dataPages, recordsRead: 1000 });
  tree.search([50, 50, 50, 50]);
  expect(tree.stats().dataPageReads).toBe(dataPages + 1);
});
