import { area, type Box, union, unionArea } from './box.js';
import type { Entry } from './nodes.js';

interface Group {
  box: Box;
  entries: Entry[];
}

export const enlargement = (holder: Box, box: Box): number => unionArea(holder, box) - area(holder);

/** Guttman's ChooseLeaf step: the child that grows least, and of those the smallest. */
export function chooseChild(children: readonly Entry[], box: Box): Entry {
  let best = children[0];
  let [leastGrowth, leastArea] = [Infinity, Infinity];
  for (const child of children) {
    const size = area(child.box);
    const growth = unionArea(child.box, box) - size;
    if (growth < leastGrowth || (growth === leastGrowth && size < leastArea)) {
      best = child;
      leastGrowth = growth;
      leastArea = size;
    }
  }
  return best;
}

/** The two entries that would waste the most area together. */
function pickSeeds(entries: readonly Entry[]): Entry[] {
  let seeds = entries.slice(0, 2);
  let worst = -Infinity;
  for (let i = 0; i < entries.length; i++) {
    for (let j = 0; j < i; j++) {
      const waste = enlargement(entries[i].box, entries[j].box) - area(entries[j].box);
      if (waste > worst) [seeds, worst] = [[entries[i], entries[j]], waste];
    }
  }
  return seeds;
}

/** Removes and returns the entry that cares most which group it joins. */
function pickNext(rest: Entry[], a: Group, b: Group): Entry {
  let [chosen, greatest] = [0, -1];
  for (let i = 0; i < rest.length; i++) {
    const difference = Math.abs(enlargement(a.box, rest[i].box) - enlargement(b.box, rest[i].box));
    if (difference > greatest) [chosen, greatest] = [i, difference];
  }
  return rest.splice(chosen, 1)[0];
}

/** Guttman's quadratic split into two groups of at least `least` entries. */
export function quadraticSplit(entries: readonly Entry[], least: number): [Entry[], Entry[]] {
  const seeds = pickSeeds(entries);
  const [a, b] = seeds.map((seed): Group => ({ box: seed.box, entries: [seed] }));
  for (const rest = entries.filter((entry) => !seeds.includes(entry)); rest.length > 0; ) {
    const starved = [a, b].find((group) => group.entries.length + rest.length <= least);
    const entry = pickNext(rest, a, b);
    const preference =
      enlargement(a.box, entry.box) - enlargement(b.box, entry.box) ||
      area(a.box) - area(b.box) ||
      a.entries.length - b.entries.length;
    const group = starved ?? (preference <= 0 ? a : b);
    group.entries.push(entry);
    group.box = union(group.box, entry.box);
  }
  return [a.entries, b.entries];
}
