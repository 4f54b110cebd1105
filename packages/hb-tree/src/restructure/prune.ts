import { type Cut, cutsOf, isCut, isHole, KdNode } from '../page/kd-tree.js';

/** What pruning knows of a subtree, within its fragment. */
interface Summary {
  /** One bit for each axis on which some hole has no low face yet, counting from this subtree down. */
  readonly openLow: number;
  readonly openHigh: number;
  readonly cuts: number;
}

const HOLE: Summary = { openLow: -1, openHigh: -1, cuts: 0 };
const PLAIN: Summary = { openLow: 0, openHigh: 0, cuts: 0 };

/** Replaces a cut by one of its branches. The cells below grow, and so are no longer known to be complete. */
function bypass(cut: Cut, branch: KdNode, level: number): void {
  cut.become(branch);
  if (level === 0) return;
  for (const below of cutsOf(cut, cut.page)) {
    below.low.complete = isHole(below, below.low);
    below.high.complete = isHole(below, below.high);
  }
}

/**
 * Removes the cuts that separate nothing (full-path pruning), and, where `mayCondense` allows, those that are a face of
 * no hole (condensed-path pruning). It is told how many cuts of the fragment lie from there down.
 * Returns whether anything was removed.
 */
export function prune(root: KdNode, level: number, mayCondense: (cut: Cut, cuts: number) => boolean): boolean {
  const cuts = cutsOf(root);
  // In reverse preorder, the summaries of a cut's branches are on top of the stack, the low one first.
  const stack: Summary[] = [];
  const isNode = cuts.map(({ low, high }) => +isCut(low) | (+isCut(high) << 1));
  const summarise = (cut: Cut, branch: KdNode, stacked: number): Summary => {
    const below = stacked === 0 ? PLAIN : (stack.pop() as Summary);
    return isHole(cut, branch) ? HOLE : below;
  };
  let changed = false;
  for (let i = cuts.length - 1; i >= 0; i--) {
    const cut = cuts[i];
    const low = summarise(cut, cut.low, isNode[i] & 1);
    const high = summarise(cut, cut.high, isNode[i] & 2);
    const bit = 1 << cut.axis;
    const size = 1 + low.cuts + high.cuts;
    const isFace = ((low.openHigh | high.openLow) & bit) !== 0;
    if (low === PLAIN && high === PLAIN) {
      cut.become(new KdNode(cut.page));
      stack.push(PLAIN);
      changed = true;
    } else if (!isFace && (low === PLAIN || high === PLAIN) && mayCondense(cut, size)) {
      bypass(cut, low === PLAIN ? cut.high : cut.low, level);
      stack.push(low === PLAIN ? high : low);
      changed = true;
    } else {
      const openLow = low.openLow | (high.openLow & ~bit);
      stack.push({ openLow, openHigh: (low.openHigh & ~bit) | high.openHigh, cuts: size });
    }
  }
  return changed;
}
