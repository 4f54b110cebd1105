import { type Box, overlaps, withSide } from './box.js';
import { BoxTree, Counter } from './box-tree.js';
import { type Entry, entryOf, type Node, newNode } from './nodes.js';
import { type Plane, Side, sideOf } from './planes.js';

/**
 * A tree whose siblings never overlap, so that a plane which splits a node also splits each child that it crosses.
 * A node's `region` is the box that its parent gives it.
 */
export abstract class PartitionTree extends BoxTree {
  /** Where to split a node. Nothing if it fits, or if no plane helps: then it takes a chain of pages. */
  protected abstract choosePlane(node: Node, region: Box): Plane | undefined;
  /** The box that the parent keeps for a node, or nothing if the node is to be dropped. */
  protected abstract describe(node: Node, region: Box): Box | undefined;

  /** The part of a leaf's entry that the leaf answers for. */
  protected visible(entry: Entry, _region: Box): Box {
    return entry.box;
  }

  /** What a leaf keeps of an object, given the piece of it that lies in the leaf. */
  protected keep(object: Entry, piece: Box): Entry {
    return entryOf(piece, object.ref);
  }

  /** Writes a node that has changed, split if need be, and returns the entries for its parent. */
  protected settle(node: Node, region: Box): Entry[] {
    const plane = this.choosePlane(node, region);
    if (plane !== undefined) return this.split(node, region, plane).flat();
    const box = this.describe(node, region);
    if (box === undefined) this.nodes.free(node);
    else this.nodes.write(node);
    return box === undefined ? [] : [entryOf(box, node.page)];
  }

  /** Cuts a child's subtree. Returns the entries for the low side and for the high side. */
  protected forceSplit(child: Entry, plane: Plane): Entry[][] {
    this.bump(Counter.ForcedSplits);
    return this.split(this.nodes.read(child.ref), child.box, plane);
  }

  protected overlapFault({ level, entries }: Node): string | undefined {
    const clash = level > 0 && entries.some((a, i) => entries.some((b, j) => j < i && overlaps(a.box, b.box)));
    return clash ? 'has children that overlap' : undefined;
  }

  private split(node: Node, region: Box, plane: Plane): Entry[][] {
    const axis = 1 - plane.axis;
    const halves = [{ ...newNode(node.level, [], axis), page: node.page }, newNode(node.level, [], axis)];
    for (const entry of node.entries) {
      const box = node.level === 0 ? this.visible(entry, region) : entry.box;
      const side = sideOf(box, plane);
      if (side !== Side.Both) {
        halves[side].entries.push(entry);
        continue;
      }
      const parts =
        node.level > 0 ? this.forceSplit(entry, plane) : sides(box, plane).map((piece) => [this.keep(entry, piece)]);
      for (const [i, half] of halves.entries()) half.entries.push(...parts[i]);
    }
    return sides(region, plane).map((part, i) => this.settle(halves[i], part));
  }
}

export const sides = (box: Box, { axis, value }: Plane): Box[] => [
  withSide(box, axis + 2, value),
  withSide(box, axis, value),
];
