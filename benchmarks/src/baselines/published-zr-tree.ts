import { choiceOption, defineKind, type StructureContext } from '@quoin/core/kit';
import { BaselineIndex, type BaselineOptions, capacityOption } from './baseline-index.js';
import { area, around, type Box, cheapest, gap, intersection, orderBy, overlaps, toBox } from './box.js';
import { ClippingTree, FILL_FACTOR, facesOf } from './clipping-tree.js';
import { minExtend } from './extension.js';
import { type Entry, type Node, newNode } from './nodes.js';
import { clipInto, distinctBoxes } from './object-clipping.js';
import { sides } from './partition-tree.js';
import { largerSide, leastBy, legalCuts, type Plane, Side, sideOf } from './planes.js';

const CLIPPINGS = ['whenStuck', 'always'] as const;
type ObjectClipping = (typeof CLIPPINGS)[number];

interface Variant {
  clipping?: ObjectClipping;
  /** False goes straight to the compelled split, which shows what the re-insert is worth. */
  reinsert?: boolean;
}

/** The K of the re-insert: the smallest dead end is a pinwheel of four nodes. */
const REGROUPED_NODES = 4;

const centerOf = (box: Box): Box => toBox([(box[0] + box[2]) / 2, (box[1] + box[3]) / 2]);

/** The area of the boxes around the two sides of a plane. */
function coverage(boxes: readonly Box[], plane: Plane): number {
  const sideArea = (half: Box, opposite: Side): number => {
    const members = boxes.filter((box) => sideOf(box, plane) !== opposite).map((box) => ({ box }));
    return area(intersection(around(members), half));
  };
  const [low, high] = sides(around(boxes.map((box) => ({ box }))), plane);
  return sideArea(low, Side.High) + sideArea(high, Side.Low);
}

/** Up to `count` entries that overlap no other seed, each the farthest from those before it. */
function pickSeeds(entries: readonly Entry[], count: number): Entry[] {
  const seeds: Entry[] = [];
  const center = centerOf(around(entries));
  for (let rest = entries; seeds.length < count && rest.length > 0; ) {
    const seed = cheapest(rest, ({ box }) => -(seeds.length > 0 ? gapToNearest(seeds, box) : gap(center, box)));
    seeds.push(seed);
    rest = rest.filter((entry) => entry !== seed && !overlaps(entry.box, seed.box));
  }
  return seeds;
}

const gapToNearest = (seeds: readonly Entry[], box: Box): number =>
  Math.min(...seeds.map((seed) => gap(seed.box, box)));

/** The ZR+-tree as Dai's chapter 3 gives it. Leaves hold fragments, which lie wholly inside them. */
class DaiTree extends ClippingTree {
  protected readonly plan = minExtend;
  private readonly clipping: ObjectClipping;
  private readonly reinserts: boolean;

  constructor(context: StructureContext, { capacity, clipping, reinsert }: Required<Variant> & { capacity: number }) {
    super(context, { capacity, points: false, stamped: false });
    this.clipping = clipping;
    this.reinserts = reinsert;
  }

  protected override admit(leaf: Node, object: Entry, piece: Box): void {
    const fragment = this.keep(object, piece);
    if (this.clipping === 'always') leaf.entries = clipInto(leaf.entries, fragment);
    else if (leaf.entries.push(fragment) > this.capacity(0) && this.isStuck(leaf)) {
      leaf.entries = leaf.entries.reduce<Entry[]>(clipInto, []);
    }
  }

  /** Of the planes that respect the fill factor, the one of fewest clips, and then of least coverage. */
  protected choosePlane(node: Node): Plane | undefined {
    const capacity = this.capacity(node.level);
    if (node.entries.length <= capacity) return undefined;
    const boxes = node.level === 0 ? distinctBoxes(node.entries) : node.entries.map(({ box }) => box);
    if (boxes.length <= capacity) return undefined;
    const balanced = leastBy(legalCuts(boxes), (cut) => Math.max(largerSide(cut), FILL_FACTOR * capacity));
    return cheapest(
      leastBy(balanced, (cut) => cut.crossed),
      (cut) => coverage(boxes, cut),
    );
  }

  /** Algorithm 4: dissolves the children around a dead end, seeds as many new ones, and inserts the other entries. */
  protected override rearrange(node: Node, target: Box): void {
    if (!this.reinserts) return;
    const group = orderBy(node.entries, ({ box }) => gap(box, target)).slice(0, REGROUPED_NODES);
    const entries = group.flatMap(({ ref }) => {
      const child = this.nodes.read(ref);
      this.nodes.free(child);
      return child.entries;
    });
    const seeds = pickSeeds(entries, group.length);
    node.entries = node.entries.filter((child) => !group.includes(child));
    for (const seed of seeds) node.entries.push(...this.settle(newNode(node.level - 1, [seed]), seed.box));
    const others = entries.filter((entry) => !seeds.includes(entry));
    for (const entry of orderBy(others, ({ box }) => gapToNearest(seeds, box))) this.reinsert(node, entry);
  }

  /** Puts an entry in the children of a node. A subtree that no one child can take is cut first. */
  private reinsert(node: Node, entry: Entry): void {
    const shares = this.divide(node, entry.box, false);
    const crosses = (face: Plane): boolean => sideOf(entry.box, face) === Side.Both;
    const plane = node.level > 1 ? facesOf(shares[0].piece).find(crosses) : undefined;
    if (plane === undefined) this.deliver(node, shares, entry, node.level - 1);
    else for (const part of this.forceSplit(entry, plane).flat()) this.reinsert(node, part);
  }

  /** Whether a leaf has too many entries, and no plane that parts any two. */
  private isStuck(leaf: Node): boolean {
    const boxes = distinctBoxes(leaf.entries);
    return boxes.length > this.capacity(0) && legalCuts(boxes).length === 0;
  }
}

const publishedKind = defineKind({
  type: 'PublishedZRTree',
  options: ['capacity', 'clipping', 'reinsert'],
  settings: (given) => ({
    capacity: capacityOption(given.capacity),
    clipping: choiceOption('clipping', given.clipping, CLIPPINGS),
    reinsert: choiceOption('reinsert', given.reinsert, [true, false]),
  }),
  open: (context, settings) => new DaiTree(context, settings),
});

/**
 * The text has every new object clipped against those that it overlaps, which is `clipping: 'always'`. Its own count of
 * 1.49 fragments an object fits only `'whenStuck'`, the default, which does so in a leaf that no plane can split.
 */
export class PublishedZRTree extends BaselineIndex {
  constructor(options?: BaselineOptions & Variant) {
    super(publishedKind, options);
  }
}
