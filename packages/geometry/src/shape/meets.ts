// Whether edges touch a box, a segment or other edges.

import { contains, meets } from '@quoin/core/kit';
import { segmentMeetsBox, segmentsMeet } from '../segments.js';
import { type EdgeTree, Node, someLeaf } from './edge-tree.js';

/** Cohen and Sutherland's codes, a bit for each side of the box that a vertex lies beyond, settle nearly every edge. */
function leafMeetsBox(tree: EdgeTree, first: number, end: number, box: Float64Array): boolean {
  const west = box[0];
  const south = box[1];
  const east = box[2];
  const north = box[3];
  for (let at = first, before = -1; at < end; at += 2) {
    const x = tree[at];
    const y = tree[at + 1];
    const code = +(x < west) | (+(x > east) << 1) | (+(y < south) << 2) | (+(y > north) << 3);
    if ((code & before) === 0 && (code === 0 || segmentMeetsBox(tree[at - 2], tree[at - 1], x, y, box))) return true;
    before = code;
  }
  return false;
}

/** The box must be finite. */
export function edgesMeetBox(tree: EdgeTree, box: Float64Array): boolean {
  for (let node = 0; node < tree.length; ) {
    const end = tree[node + Node.End] | 0;
    if (meets(2, box, 0, tree, node)) {
      if (contains(2, box, 0, tree, node)) return true;
      if (tree[node + Node.Tag] < 0) {
        node += Node.Body;
        continue;
      }
      if (leafMeetsBox(tree, node + Node.Body, end, box)) return true;
    }
    node = end;
  }
  return false;
}

function leafMeetsSegment(tree: EdgeTree, leaf: number, ax: number, ay: number, bx: number, by: number): boolean {
  const west = Math.min(ax, bx);
  const east = Math.max(ax, bx);
  for (let at = leaf + Node.Body, last = (tree[leaf + Node.End] | 0) - 2; at < last; at += 2) {
    const from = tree[at];
    const to = tree[at + 2];
    if ((from < west && to < west) || (from > east && to > east)) continue;
    if (segmentsMeet(ax, ay, bx, by, from, tree[at + 1], to, tree[at + 3])) return true;
  }
  return false;
}

export function edgesMeetSegment(tree: EdgeTree, ax: number, ay: number, bx: number, by: number): boolean {
  const box = [Math.min(ax, bx), Math.min(ay, by), Math.max(ax, bx), Math.max(ay, by)];
  return someLeaf(tree, box, (leaf) => leafMeetsSegment(tree, leaf, ax, ay, bx, by));
}

const girth = (tree: EdgeTree, node: number): number =>
  tree[node + Node.East] - tree[node + Node.West] + (tree[node + Node.North] - tree[node + Node.South]);

/** Whether an edge under node `i` of `a` touches one under node `j` of `b`, once `b` is moved east by `shift`. */
export function edgesMeet(a: EdgeTree, i: number, b: EdgeTree, j: number, shift: number): boolean {
  if (a[i + Node.West] > b[j + Node.East] + shift || a[i + Node.East] < b[j + Node.West] + shift) return false;
  if (a[i + Node.South] > b[j + Node.North] || a[i + Node.North] < b[j + Node.South]) return false;
  const bBranches = b[j + Node.Tag] < 0;
  if (a[i + Node.Tag] < 0 && (!bBranches || girth(a, i) > girth(b, j))) {
    for (let child = i + Node.Body; child < a[i + Node.End]; child = a[child + Node.End] | 0) {
      if (edgesMeet(a, child, b, j, shift)) return true;
    }
  } else if (bBranches) {
    for (let child = j + Node.Body; child < b[j + Node.End]; child = b[child + Node.End] | 0) {
      if (edgesMeet(a, i, b, child, shift)) return true;
    }
  } else {
    for (let at = j + Node.Body; at < b[j + Node.End] - 2; at += 2) {
      if (leafMeetsSegment(a, i, b[at] + shift, b[at + 1], b[at + 2] + shift, b[at + 3])) return true;
    }
  }
  return false;
}
