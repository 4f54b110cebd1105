import { defineKind } from '@quoin/core/kit';
import { BaselineIndex, type BaselineOptions, capacityOption } from './baseline-index.js';
import { type Box, intersection } from './box.js';
import { ClippingTree, FILL_FACTOR } from './clipping-tree.js';
import { extendGreedily } from './extension.js';
import type { Entry, Node } from './nodes.js';
import { largerSide, leastBy, legalCuts, type Plane } from './planes.js';

/** The R+-tree of Sellis, Roussopoulos and Faloutsos. Every leaf that an object meets lists its whole box. */
class SellisTree extends ClippingTree {
  protected readonly plan = extendGreedily;

  protected override visible(entry: Entry, region: Box): Box {
    return intersection(entry.box, region);
  }

  protected override keep(object: Entry): Entry {
    return object;
  }

  /** Sweeps each axis from below until the fill factor is reached, and takes the axis whose cut crosses less. */
  protected choosePlane(node: Node, region: Box): Plane | undefined {
    const capacity = this.capacity(node.level);
    if (node.entries.length <= capacity) return undefined;
    const cuts = legalCuts(node.entries.map((entry) => this.visible(entry, region)));
    const swept = [0, 1].flatMap(
      (axis) => cuts.findLast((cut) => cut.axis === axis && cut.low <= FILL_FACTOR * capacity) ?? [],
    );
    return swept.length > 0 ? leastBy(swept, (cut) => cut.crossed)[0] : leastBy(cuts, largerSide)[0];
  }
}

const rPlusKind = defineKind({
  type: 'RPlusTree',
  options: ['capacity'],
  settings: (given) => ({ capacity: capacityOption(given.capacity) }),
  open: (context, { capacity }) => new SellisTree(context, { capacity, points: false, stamped: false }),
});

/**
 * The published algorithm has no way out of a dead end. This one counts it in `stats().deadEnds` and goes on by a
 * compelled split, so that it holds the same data as the trees that it is compared with.
 */
export class RPlusTree extends BaselineIndex {
  constructor(options?: BaselineOptions) {
    super(rPlusKind, options);
  }
}
