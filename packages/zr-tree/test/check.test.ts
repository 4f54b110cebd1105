import { catalogueOf } from '@quoin/core/composite';
import { expect, it } from 'vitest';
import { childAt, childBoxAt, recordAt } from '../dist/page/index-page.js';
import { Layout } from '../dist/page/layout.js';
import { drop, entryAt, firstKeyAt, frameOf, isFirstFragment, slotOf } from '../dist/page/leaf.js';
import { fill, lattice, square, tiny } from './fixtures.js';

const layout = new Layout(2, 512);
const CLIPPED = 1000;

/** A sound tree, with the addresses of its root, an index page above leaves, and its leaves. */
function specimen() {
  const { store, tree } = tiny();
  fill(tree, lattice(20), 'load');
  for (const id of [CLIPPED, CLIPPED + 1]) tree.set(id, square(7.2, 7.2, 3.2));
  for (let id = 2000; id < 2040; id++) tree.set(id, square(-1, -1, id));
  tree.check();
  const { i32, f64, shift } = catalogueOf(store).engine.pager;
  const regions = [...tree.regions()];
  const at = (level: number) =>
    regions.filter((region) => region.level === level && region.box[0] >= 0).map(({ page }) => page << shift);
  const [branch, ...nested] = regions.filter(({ box }) => box[0] < 0).map(({ page }) => page << shift);
  return { shift, branch, nested, tree, i32, f64, root: regions[0].page << shift, index: at(1)[0], leaves: at(0) };
}

type Specimen = ReturnType<typeof specimen>;

function dropLaterFragment({ i32, f64, leaves }: Specimen) {
  for (const at of leaves) {
    const slot = slotOf(layout, i32, at, CLIPPED);
    if (slot < 0 || isFirstFragment(layout, i32, at, slot)) continue;
    return drop(layout, i32, f64, at, slot);
  }
}

const DAMAGE: [string, RegExp, (specimen: Specimen) => unknown][] = [
  ['siblings that overlap', /overlap a sibling/, ({ f64, index }) => (f64[childBoxAt(layout, index, 0) + 2] += 9)],
  ['a wrong box for a child', /wrong box for page/, ({ f64, root }) => (f64[childBoxAt(layout, root, 0)] -= 1)],
  ['an entry beyond its leaf', /outside its box/, ({ f64, leaves }) => (f64[frameOf(leaves[0]) + 2] -= 0.01)],
  ['a loose box in the overlapping layer', /not tight/, ({ f64, nested }) => (f64[frameOf(nested[0]) + 2] += 1)],
  ['a wrong first key', /wrong first key/, ({ f64, branch }) => f64[firstKeyAt(layout, branch, 0)]++],
  [
    'a small outer box',
    /outer box/,
    ({ tree, f64, shift }) => f64[((tree.collection.entry.metaPage << shift) + 56) >> 1]++,
  ],
  ['a wrong parent', /as its parent/, ({ i32, nested }) => i32[nested[0] + 4]++],
  [
    'a leaf at the wrong level',
    /not at level/,
    ({ i32, root, index }) => (i32[childAt(root, 0)] = i32[childAt(index, 0)]),
  ],
  ['a cut that has moved', /outside its region/, ({ f64, root }) => (f64[recordAt(root, 0) >> 1] -= 300)],
  ['an entry that has moved', /wrong signature/, ({ f64, leaves }) => (f64[entryAt(layout, leaves[0], 0)] += 0.3)],
  ['a missing fragment', /lacks a fragment of key 1000/, dropLaterFragment],
];

it.each(DAMAGE)('finds %s, and names the page', (_, message, damage) => {
  const damaged = specimen();
  damage(damaged);
  expect(() => damaged.tree.check()).toThrow(message);
  expect(() => damaged.tree.check()).toThrow(
    expect.objectContaining({ code: 'QUOIN_CORRUPT', message: expect.stringMatching(/^Page \d+/) }),
  );
});
