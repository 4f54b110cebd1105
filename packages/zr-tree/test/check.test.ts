import { catalogueOf } from '@quoin/core/composite';
import { expect, it } from 'vitest';
import { childAt, childBoxAt, recordAt } from '../dist/page/index-page.js';
import { Layout } from '../dist/page/layout.js';
import { drop, entryAt, frameOf, holdsUpBox, isFirstFragment, slotOf } from '../dist/page/leaf.js';
import { fill, lattice, square, tiny } from './fixtures.js';

const layout = new Layout(2, 512);
const CLIPPED = 1000;

/** A sound tree, with the addresses of its root, an index page above leaves, and its leaves. */
function specimen() {
  const { store, tree } = tiny();
  fill(tree, lattice(20), 'load');
  for (const id of [CLIPPED, CLIPPED + 1]) tree.set(id, square(7.2, 7.2, 3.2));
  tree.check();
  const { i32, f64, shift } = catalogueOf(store).engine.pager;
  const regions = [...tree.regions()];
  const at = (level: number) => regions.filter((region) => region.level === level).map(({ page }) => page << shift);
  return { tree, i32, f64, root: regions[0].page << shift, index: at(1)[0], leaves: at(0) };
}

type Specimen = ReturnType<typeof specimen>;

function dropLaterFragment({ i32, f64, leaves }: Specimen) {
  for (const at of leaves) {
    const slot = slotOf(layout, i32, at, CLIPPED);
    if (slot < 0 || isFirstFragment(layout, i32, at, slot) || holdsUpBox(layout, i32, f64, at, slot)) continue;
    return drop(layout, i32, f64, at, slot);
  }
}

const DAMAGE: [string, RegExp, (specimen: Specimen) => unknown][] = [
  ['siblings that overlap', /overlap a sibling/, ({ f64, index }) => (f64[childBoxAt(layout, index, 0) + 2] += 9)],
  ['a loose box for a child', /not its tight box/, ({ f64, root }) => (f64[childBoxAt(layout, root, 0)] -= 1)],
  ['a loose box in a leaf', /not tight/, ({ f64, leaves }) => (f64[frameOf(leaves[0]) + 2] += 0.01)],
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
