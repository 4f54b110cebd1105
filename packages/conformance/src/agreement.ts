import assert from 'node:assert/strict';
import type { Neighbour } from '@quoin/core';
import type { Dice } from './random.js';
import { compareIds, compareNeighbours, type Scan, sorted } from './scan.js';
import type { Id, Index } from './subject.js';

export function assertWithin(scan: Scan, point: number[], radius: number, ids: Id[]): void {
  const found = new Set(ids);
  assert.equal(found.size, ids.length, 'within returned an id twice');
  for (const [id, geometry] of scan) {
    const distance = scan.distance(point, geometry);
    const unsure = Math.abs(distance - radius) < scan.tolerance(distance);
    const present = found.delete(id);
    if (!unsure && present !== distance <= radius) assert.fail(`within(${point}; ${radius}) is wrong about id ${id}`);
  }
  assert.deepEqual([...found], [], 'within returned ids that are not stored');
}

/** `expected` is every candidate, in order. */
export function assertNearest(scan: Scan, expected: Neighbour<Id>[], k: number, found: Neighbour<Id>[]): void {
  if (!scan.layout.geographic) {
    assert.deepEqual(found, expected.slice(0, k));
    return;
  }
  const truth = new Map(expected.map(({ id, distance }) => [id, distance]));
  assert.equal(found.length, Math.min(k, expected.length));
  found.forEach(({ id, distance }, i) => {
    const tolerance = scan.tolerance(distance);
    assert.ok(Math.abs(distance - (truth.get(id) ?? Number.NaN)) <= tolerance, `id ${id} is not ${distance} m away`);
    assert.ok(Math.abs(distance - expected[i].distance) <= tolerance, `id ${expected[i].id} is nearer than ${id}`);
    assert.ok(i === 0 || compareNeighbours(found[i - 1], found[i]) < 0, `id ${id} is out of order`);
  });
}

const take = <T>(items: Iterable<T>, count: number): T[] => {
  const taken: T[] = [];
  for (const item of items) if (taken.push(item) === count) break;
  return taken;
};

/** Asks one random query of each kind that a small private index answers without pages. */
export function assertSamePlainAnswers(index: Index, scan: Scan, dice: Dice): void {
  const [window, point, radius, k] = [dice.window(), dice.point(), dice.radius(), dice.pick([1, 2, 10, 100])];
  const ids = scan.search(window);
  assert.deepEqual(sorted(index.search(window)), ids, `search(${window})`);
  assert.deepEqual([index.count(window), index.collides(window)], [ids.length, ids.length > 0], `count(${window})`);
  assertWithin(scan, point, radius, index.within(point, radius));
  assertNearest(scan, scan.byDistance(point), k, index.nearest(point, { k }));
  assertExtent(index, scan);
}

function assertExtent(index: Index, scan: Scan): void {
  // Adding 0 makes the two zeros equal.
  const plain = (box: number[] | undefined) => box?.map((side) => side + 0);
  assert.deepEqual(plain(index.extent()), plain(scan.extent()));
}

/** Asks one random query of each kind. */
export function assertSameAnswers(index: Index, scan: Scan, dice: Dice): void {
  assertExtent(index, scan);
  const filter = (id: Id): boolean => String(id).charCodeAt(String(id).length - 1) % 3 === 0;
  const window = dice.window();
  const ids = scan.search(window);
  assert.deepEqual(sorted(index.search(window)), ids, `search(${window})`);
  assert.deepEqual(sorted(index.search(window, { filter })), ids.filter(filter));
  assert.equal(index.count(window), ids.length, `count(${window})`);
  assert.equal(index.collides(window), ids.length > 0, `collides(${window})`);
  const relation = dice.pick(['inside', 'covers'] as const);
  assert.deepEqual(sorted(index.search(window, { relation })), scan.search(window, relation), `${relation} ${window}`);
  if (!scan.layout.strings) {
    const out = new Float64Array(ids.length + 1);
    assert.deepEqual(sorted(out.subarray(0, index.searchInto(window, out))), ids);
  }

  const point = dice.point();
  assert.deepEqual(sorted(index.search(point)), scan.search([...point, ...point]), `search(${point})`);
  const radius = dice.radius();
  const all = scan.byDistance(point);
  const k = dice.pick([1, 2, 10, 100]);
  assertWithin(scan, point, radius, index.within(point, radius));
  assertNearest(scan, all, k, index.nearest(point, { k }));
  const accepted = all.filter(({ id }) => filter(id));
  assertNearest(scan, accepted, k, index.nearest(point, { k, filter }));
  assertNearest(scan, all, 40, take(index.byDistance(point), 40));
  const reach = scan.layout.geographic ? radius + 1 : radius;
  const near = all.filter(({ distance }) => distance <= reach);
  assertNearest(scan, near, k, index.nearest(point, { k, maxDistance: reach }));
}

/** Checks the structure, and that it holds exactly the oracle's entries. */
export function assertSameContents(index: Index, scan: Map<Id, number[]>): void {
  index.check();
  assert.equal(index.size, scan.size);
  const byId = (a: [Id, number[]], b: [Id, number[]]): number => compareIds(a[0], b[0]);
  assert.deepEqual([...index].sort(byId), [...scan].sort(byId));
}
