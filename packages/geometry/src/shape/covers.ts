// Whether a geometry holds every point of a box.

import { segmentEntersBox, segmentMeetsBox } from '../segments.js';
import { type EdgeTree, Node, someLeaf, Tag } from './edge-tree.js';
import { treeHolds, Without } from './holds.js';

/** x and y of its lesser end, then of the other, so that an edge that two polygons share is the same in both. */
interface Edge {
  readonly ends: readonly number[];
  readonly tag: number;
}

function edgesWhere(tree: EdgeTree, box: Float64Array, test: typeof segmentMeetsBox): Edge[] {
  const edges: Edge[] = [];
  someLeaf(tree, box, (leaf, last) => {
    for (let at = leaf + Node.Body; at < last; at += 2) {
      const [ax, ay, bx, by] = [tree[at], tree[at + 1], tree[at + 2], tree[at + 3]];
      if (!test(ax, ay, bx, by, box)) continue;
      const forward = ax < bx || (ax === bx && ay < by);
      edges.push({ ends: forward ? [ax, ay, bx, by] : [bx, by, ax, ay], tag: tree[leaf + Node.Tag] });
    }
    return false;
  });
  return edges;
}

/** Where on `axis` an edge has the value `level` on the other axis. NaN if it runs along the axis. */
function crossing({ ends }: Edge, axis: number, level: number): number {
  const [from, to] = [ends[1 - axis], ends[3 - axis]];
  if (from === to) return Number.NaN;
  return level === to ? ends[2 + axis] : ends[axis] + ((level - from) / (to - from)) * (ends[2 + axis] - ends[axis]);
}

/** Whether `test` passes the middle of each gap that `marks` leave between `low` and `high`. */
function everyGap(marks: number[], low: number, high: number, test: (middle: number) => boolean): boolean {
  const sorted = [low, ...marks.filter((mark) => mark > low && mark < high).sort((a, b) => a - b), high];
  return sorted.every((mark, i) => i === 0 || mark === sorted[i - 1] || test((mark + sorted[i - 1]) / 2));
}

/** For a box that extends along `axis` alone. Between the edges that it meets, it is wholly inside or wholly outside. */
function coversSegment(tree: EdgeTree, box: Float64Array, axis: number, without: Without): boolean {
  const level = box[1 - axis];
  const marks = edgesWhere(tree, box, segmentMeetsBox).flatMap((edge) => [
    crossing(edge, axis, level),
    edge.ends[axis],
    edge.ends[2 + axis],
  ]);
  return everyGap(marks, box[axis], box[2 + axis], (middle) =>
    axis === 0 ? treeHolds(tree, middle, level, without) : treeHolds(tree, level, middle, without),
  );
}

/** The x at which the lines through two edges cross. */
function meetingX({ ends: a }: Edge, { ends: b }: Edge): number {
  const [dx, dy, ex, ey] = [a[2] - a[0], a[3] - a[1], b[2] - b[0], b[3] - b[1]];
  return a[0] + (dx * ((b[0] - a[0]) * ey - (b[1] - a[1]) * ex)) / (dx * ey - dy * ex);
}

/** For polygons that adjoin or overlap in the box: tests one upright line in each strip in which no edges end or cross. */
function coverTogether(tree: EdgeTree, box: Float64Array, edges: Edge[]): boolean {
  const coversStrips = (marks: number[]): boolean =>
    everyGap(marks, box[0], box[2], (x) =>
      coversSegment(tree, Float64Array.of(x, box[1], x, box[3]), 1, Without.Lines),
    );
  const marks = edges.flatMap((edge) => [
    edge.ends[0],
    edge.ends[2],
    crossing(edge, 0, box[1]),
    crossing(edge, 0, box[3]),
  ]);
  if (!coversStrips(marks)) return false;
  edges.sort((a, b) => a.ends[0] - b.ends[0]);
  const count = marks.length;
  edges.forEach((edge, i) => {
    for (let j = i + 1; j < edges.length && edges[j].ends[0] < edge.ends[2]; j++) {
      const x = meetingX(edge, edges[j]);
      if (x > edges[j].ends[0] && x < Math.min(edge.ends[2], edges[j].ends[2])) marks.push(x);
    }
  });
  return marks.length === count || coversStrips(marks);
}

/** The box must be finite. */
export function treeCovers(tree: EdgeTree, box: Float64Array): boolean {
  const [west, south, east, north] = box;
  for (const x of [west, east])
    for (const y of [south, north]) if (!treeHolds(tree, x, y, Without.Nothing)) return false;
  if (west === east || south === north) return coversSegment(tree, box, west === east ? 1 : 0, Without.Nothing);
  const [x, y] = [(west + east) / 2, (south + north) / 2];
  const edges = edgesWhere(tree, box, segmentEntersBox).filter(({ tag }) => tag & Tag.Area);
  if (edges.length === 0) return treeHolds(tree, x, y, Without.Lines);
  // One side of a polygon's edge is outside, unless another polygon lies there or the ring comes back along the edge.
  const part = edges[0].tag >> Tag.Bits;
  const alone = edges.every(({ tag }) => tag >> Tag.Bits === part) && !treeHolds(tree, x, y, part);
  if (alone && new Set(edges.map(({ ends }) => ends.join())).size === edges.length) return false;
  return coverTogether(tree, box, edges);
}
