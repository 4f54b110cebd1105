// A user's program. The checks compile it against the installed packages and run it.
import assert from 'node:assert/strict';
import { createStore, QuoinError, type SpatialIndex, Table } from '@quoin/core';
import { openStore } from '@quoin/core/node';
import { FeatureIndex } from '@quoin/features';
import { HBTree } from '@quoin/hb-tree';
import { Dime, Tracker } from '@quoin/moving';
import { SearchPool } from '@quoin/moving/node';
import Replacement, { type BBox } from '@quoin/rbush';
import { SFCTree } from '@quoin/sfc-tree';
import { revert, VersionedIndex, VersionedTable } from '@quoin/tsb-tree';
import { ZRTree } from '@quoin/zr-tree';
import RBush from '@quoin/zr-tree/rbush';

const store = await openStore('plots.quoin');
const plots = new ZRTree({ store, name: 'plots', ids: 'string' });
const owners = new Table<string, { name: string }>({ store, name: 'owners', ids: 'string' });
await store.transaction(async (tx) => {
  await plots.in(tx).set('a', [0, 0, 2, 1]);
  await owners.in(tx).set('a', { name: 'north field' });
});
const found: string[] = plots.search([1, 0, 5, 5]);
assert.equal(owners.get(found[0])?.name, 'north field');
assert.throws(() => plots.set('b', [5, 0, 2, 1]), QuoinError);
const deeds = new VersionedTable<string, { year: number }>({ store, ids: 'string' }).set('a', { year: 1901 });
const fields = new VersionedIndex({ store }).set(1, [0, 0, 2, 1]);
const mistake = fields.time;
await revert(store, mistake);
assert.deepEqual(
  [fields.size, fields.asOf(mistake).search([1, 1]), deeds.versions('a')[0].value?.year],
  [0, [1], 1901],
);
await store.close();

const space = 'geographic';
const shared = createStore({ shared: true });
const dime = new Dime({ space, store: shared, name: 'fleet' });
const indexes: SpatialIndex<number>[] = [new HBTree({ space }), new SFCTree({ space }), dime];
for (const index of indexes) assert.equal(index.set(1, [10, 61.6]).set(2, [11, 61]).nearest([10, 61])[0].id, 2);
const pool = new SearchPool({ store: shared, name: 'fleet' });
assert.deepEqual(await pool.search([10.5, 60, 12, 62]), [2]);
await pool.close();

const fleet = new Tracker({ space });
fleet.setFence(7, { center: [0, 0], radius: 50 });
assert.equal(fleet.move(1, [0, 0])[0].type, 'enter');

const ring = [
  [0, 0],
  [4, 0],
  [0, 4],
  [0, 0],
];
const shapes = new FeatureIndex().set(1, { type: 'Polygon', coordinates: [ring] });
assert.deepEqual([shapes.at([1, 1]).length, shapes.at([3, 3]).length], [1, 0]);

const box: BBox = { minX: 0, minY: 0, maxX: 1, maxY: 1 };
for (const tree of [new RBush(), new Replacement()]) assert.deepEqual(tree.insert(box).search(box), [box]);
console.log('ok');
