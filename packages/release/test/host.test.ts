import { inspect } from 'node:util';
import { assertSameAnswers, assertSameContents, Dice, Scan } from '@quoin/conformance';
import { createStore, Table } from '@quoin/core';
import { FeatureIndex } from '@quoin/features';
import { HBTree } from '@quoin/hb-tree';
import { Dime, Tracker } from '@quoin/moving';
import { SFCTree } from '@quoin/sfc-tree';
import { VersionedIndex } from '@quoin/tsb-tree';
import { ZRTree } from '@quoin/zr-tree';
import RBush from '@quoin/zr-tree/rbush';
import { reactive } from '@vue/reactivity';
import { describe, expect, it } from 'vitest';

const INDEXES = { ZRTree, HBTree, SFCTree, Dime, VersionedIndex };
const BOXES = ['ZRTree', 'VersionedIndex'];
const GLOBE = { space: 'geographic', ids: 'string' };
const point = (x, y) => ({ type: 'Point', coordinates: [x, y] });

const deep = (value) =>
  typeof value === 'object' && value !== null ? new Proxy(value, { get: (target, key) => deep(target[key]) }) : value;

describe.each([
  ["Vue's reactive", reactive],
  ['a recursive Proxy', deep],
])('behind %s', (_, wrap) => {
  it.each(Object.keys(INDEXES))('a %s answers as a scan does, whichever way it is written', (type) => {
    const layout = { dimensions: 2, boxes: BOXES.includes(type), geographic: true, strings: true };
    const [dice, scan] = [new Dice(1, layout), new Scan(layout)];
    const itself = new INDEXES[type](GLOBE);
    const { index } = wrap({ index: itself });
    for (let step = 0; step < 600; step++) {
      const [id, target] = [dice.id(400), step % 3 ? index : itself];
      if (step % 7 === 0) expect(target.delete(id)).toBe(scan.delete(id));
      else expect(target.set(id, scan.set(id, dice.geometry()).get(id)) === target).toBe(true);
      if (step % 150 === 20) assertSameAnswers(index, scan, dice);
    }
    index.check();
    assertSameContents(index, scan);
    assertSameContents(INDEXES[type].from(index.toBuffer()), scan);
  });

  it('a store, its tables, transactions and views work together', async () => {
    const state = wrap({ store: createStore() });
    state.table = new Table({ store: state.store });
    state.tree = new ZRTree({ store: state.store }).set(1, [0, 0, 1, 1]);
    await state.store.transaction(async (tx) => {
      state.tx = tx;
      state.view = state.table.in(state.tx);
      await state.view.set(1, { a: 1 });
      expect([await state.view.has(1), state.view.toJSON().size]).toEqual([true, 0]);
    });
    expect([[...state.table], [...state.tree.join(state.tree)]]).toEqual([[[1, { a: 1 }]], [[1, 1]]]);
    state.store.check();
    await state.store.close();
  });

  it('a tracker and a feature index give fresh answers', async () => {
    const { fleet, places } = wrap({ fleet: new Tracker(GLOBE), places: new FeatureIndex() });
    fleet.setFence('yard', { box: [0, 0, 1, 1] });
    for (const [x, type] of [
      [0.5, 'enter'],
      [2, 'exit'],
    ]) {
      expect(fleet.move('van', [x, 0.5])).toMatchObject([{ type }]);
      expect(fleet.objects.search([x, 0, x, 1])).toEqual(['van']);
      expect(places.set(1, point(x, 0)).at([x, 0])).toMatchObject([{ id: 1 }]);
    }
    expect([await fleet.events(), [...places.join(places)]]).toMatchObject([{ length: 2 }, [[1, 1]]]);
    fleet.objects.check();
    places.check();
  });

  it('the drop-in for rbush finds and removes its items', () => {
    const { tree } = wrap({ tree: new RBush() });
    const items = Array.from({ length: 3000 }, (_, i) => ({ minX: i, minY: i % 7, maxX: i, maxY: i % 7 }));
    for (const item of items) tree.insert(item);
    const window = { minX: 10, minY: 0, maxX: 19, maxY: 9 };
    expect(tree.search(window)).toHaveLength(10);
    tree.remove(items[10]).remove(tree.search(window)[0]);
    expect([tree.search(window).length, tree.all().length]).toEqual([8, 2998]);
  });
});

describe('a summary', () => {
  const store = createStore();
  const made = {
    ...Object.fromEntries(
      Object.entries(INDEXES).map(([type, Index]) => [
        type,
        new Index(GLOBE).set('a', BOXES.includes(type) ? [0, 0, 1, 1] : [0, 0]),
      ]),
    ),
    Table: new Table({ store, name: 'notes' }).set(1, 'one'),
    FeatureIndex: new FeatureIndex().set(1, point(0, 0)),
    Tracker: new Tracker(GLOBE),
    Store: store,
  };
  made.Tracker.move('van', [0, 0]);

  it.each(Object.keys(made))('of a %s gives its type, options and size in a few lines', (type) => {
    const json = JSON.stringify(made[type]);
    expect(JSON.parse(json)).toMatchObject({
      type,
      size: 1,
      options: type === 'Store' ? { pageSize: 4096 } : { ids: expect.any(String) },
    });
    expect(JSON.stringify(reactive(made[type]))).toBe(json);
    expect(inspect(made[type])).toMatch(new RegExp(`^${type} {.*size: 1`, 's'));
    expect(Math.max(json.length, inspect({ nested: made[type] }, { depth: null }).length)).toBeLessThan(500);
  });

  it('leaves out the size once the store is closed', async () => {
    const closed = createStore();
    const table = new Table({ store: closed, name: 'notes' });
    await closed.close();
    expect(table.toJSON()).toEqual({ type: 'Table', name: 'notes', options: { ids: 'number' } });
    expect(inspect(closed)).toMatch(/^Store/);
  });
});

describe.each([false, true])("plain reads beside their own thread's open transaction (shared: %s)", (shared) => {
  const WORLD = [-180, -90, 180, 90];

  /** Reads before, twice during, and after a transaction whose writes come in two halves. */
  async function readAround(store, read, first, second) {
    const before = await read();
    await store.transaction(async (tx) => {
      for (const write of [first, second]) {
        await write(tx);
        expect(await read()).toEqual(before);
      }
    });
    store.check();
    return read();
  }

  it.each(Object.keys(INDEXES))('of a %s give the committed state', async (type) => {
    const store = createStore({ shared });
    const index = new INDEXES[type]({ store, ...GLOBE });
    const at = (n) => (BOXES.includes(type) ? [n / 9, 0, n / 9, 1] : [n / 9, 0]);
    for (let n = 0; n < 100; n++) index.set(`${n}`, at(n));
    const read = () => ({
      near: [[...index.byDistance([0, 0])], index.nearest([11, 0], { k: 3, filter: () => true })],
      found: [index.search(WORLD), index.within([11, 0], 1e5), [...index.keys()]].map((ids) => ids.sort()),
      one: [index.get('99'), index.has('new'), index.collides([50, -1, 60, 2]), index.count(WORLD), index.extent()],
      copy: Object.fromEntries(INDEXES[type].from(index.toBuffer())),
      size: index.size,
    });
    const after = await readAround(
      store,
      read,
      (tx) => Promise.all([index.in(tx).delete('99'), index.in(tx).set('new', at(500))]),
      async (tx) => {
        expect([await index.in(tx).has('99'), await index.in(tx).has('new')]).toEqual([false, true]);
        await index.in(tx).clear();
        await index.in(tx).set('last', at(1));
      },
    );
    expect(after.copy).toEqual({ last: at(1) });
  });

  it('of a tracker and a feature index give the committed state', async () => {
    const store = createStore({ shared });
    const [fleet, places] = [new Tracker({ store, ...GLOBE }), new FeatureIndex({ store }).set(1, point(0, 0))];
    fleet.setFence('yard', { box: [0, 0, 1, 1] });
    fleet.move('van', [0.5, 0.5]);
    const read = async () => ({
      fences: [fleet.fenceIds(), fleet.getFence('yard'), fleet.members('yard'), fleet.fencesOf('van')],
      objects: [[...fleet.objects], fleet.objects.timeOf('van'), fleet.objects.search(WORLD)],
      events: [fleet.lastSeq, (await fleet.events()).map(({ type, fence }) => `${type} ${fence}`)],
      places: [places.at([0, 0]), places.nearest([5, 5]), [...places.join(places)]],
    });
    const after = await readAround(
      store,
      read,
      (tx) => Promise.all([fleet.in(tx).move('van', [5, 5]), places.in(tx).set(1, point(5, 5))]),
      (tx) => fleet.in(tx).setFence('yard', { box: [4, 4, 6, 6] }),
    );
    expect(after.events).toEqual([3, ['enter yard', 'exit yard', 'enter yard']]);
    expect([after.fences[2], after.places[0]]).toEqual([['van'], []]);
  });
});
