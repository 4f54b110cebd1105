// A signature places an entry on a 127 × 127 grid over its leaf's box, with a byte for each axis. Two words hold the
// signatures of four slots, x in the first and y in the second, so that one addition compares four entries with a side
// of a window. A slot with no entry has 0 for x. Leaves of format 1 have no signatures until they split or merge.

import { clearBox } from '@quoin/core/kit';
import type { Axis } from '../curves/grid.js';
import { Fence, pointAt, Word } from './layout.js';
import type { Tree } from './tree.js';

/**
 * The frame word. For each axis it has a shift and an offset: a signature is the shifted cell less that, modulo 128.
 */
export const enum Frame {
  ShiftBits = 5,
  ShiftMask = 31,
  AxisBits = 12,
  Present = 1 << 24,
}

export const LAST_SIGNATURE = 127;

/** A box spans from half of this many signatures up to all of them, and has the rest to grow into. */
const SETTLED_SPAN = 100;
const GROWING_SPAN = 60;

/** The signature of a cell within the leaf's box. `frame` has the part of its axis in the lowest bits. */
export const signatureOf = (cell: number, frame: number): number =>
  ((cell >> (frame & Frame.ShiftMask)) - (frame >> Frame.ShiftBits)) & LAST_SIGNATURE;

/** The frame of one axis, for a box whose minimum on that axis is `f64[side]`. */
function frameFor(axis: Axis, f64: Float64Array, side: number, span: number): number {
  const min = axis.cell(f64, side);
  const max = Math.max(min, axis.cell(f64, side + 2));
  const shift = 32 - Math.clz32((max - min) / span);
  const margin = (LAST_SIGNATURE - (max >> shift) + (min >> shift)) >> 1;
  return shift | ((((min >> shift) - margin) & LAST_SIGNATURE) << Frame.ShiftBits);
}

/** Whether the signatures of one axis rise through the box without wrapping. */
function fitsFrame(axis: Axis, f64: Float64Array, side: number, frame: number): boolean {
  const min = axis.cell(f64, side);
  const first = signatureOf(min, frame);
  const shift = frame & Frame.ShiftMask;
  return first > 0 && first + (axis.cell(f64, side + 2) >> shift) - (min >> shift) <= LAST_SIGNATURE;
}

const wordOf = ({ layout }: Tree, at: number, slot: number): number => at + layout.signatures + ((slot >> 2) << 1);

function signAll(tree: Tree, at: number, span: number): void {
  const { i32, f64 } = tree.segment;
  const { x, y } = tree.grid;
  const box = (at >> 1) + Fence.Box;
  const frameX = frameFor(x, f64, box, span);
  const frameY = frameFor(y, f64, box + 1, span);
  const used = i32[at + Word.Used];
  i32[at + Word.Frame] = Frame.Present | frameX | (frameY << Frame.AxisBits);
  for (let slot = 0; slot < tree.layout.leafEntries; slot += 4) {
    let xs = 0;
    let ys = 0;
    for (let i = 0, point = pointAt(at, slot); i < 4 && slot + i < used; i++, point += 2) {
      if (Number.isNaN(f64[point])) continue;
      xs |= signatureOf(x.cell(f64, point), frameX) << (i << 3);
      ys |= signatureOf(y.cell(f64, point + 1), frameY) << (i << 3);
    }
    const word = wordOf(tree, at, slot);
    i32[word] = xs;
    i32[word + 1] = ys;
  }
}

/** Writes the exact box around the entries of a leaf. */
export function measureLeaf({ segment: { i32, f64 } }: Tree, at: number, out: Float64Array, box: number): void {
  clearBox(2, out, box);
  for (let point = pointAt(at, 0), end = pointAt(at, i32[at + Word.Used]); point < end; point += 2) {
    if (!Number.isNaN(f64[point])) growBox(out, box, f64[point], f64[point + 1]);
  }
}

function growBox(f64: Float64Array, box: number, x: number, y: number): void {
  if (x < f64[box]) f64[box] = x;
  if (y < f64[box + 1]) f64[box + 1] = y;
  if (x > f64[box + 2]) f64[box + 2] = x;
  if (y > f64[box + 3]) f64[box + 3] = y;
}

/** Gives a leaf its exact box and new signatures. A leaf of format 1 that has used their room goes without. */
export function summarizeLeaf(tree: Tree, at: number): void {
  const { i32, f64 } = tree.segment;
  measureLeaf(tree, at, f64, (at >> 1) + Fence.Box);
  if (i32[at + Word.Used] <= tree.layout.leafEntries) signAll(tree, at, SETTLED_SPAN);
}

/** Writes the point of a slot that is in use, and keeps the leaf's box and signatures true. */
export function writePoint(tree: Tree, at: number, slot: number, point: Float64Array): void {
  const { i32, f64 } = tree.segment;
  const { grid } = tree;
  const x = point[0];
  const y = point[1];
  const box = (at >> 1) + Fence.Box;
  const frame = i32[at + Word.Frame];
  f64[pointAt(at, slot)] = x;
  f64[pointAt(at, slot) + 1] = y;
  if (x < f64[box] || y < f64[box + 1] || x > f64[box + 2] || y > f64[box + 3]) {
    growBox(f64, box, x, y);
    if (frame !== 0 && !hasValidFrame(tree, at)) {
      signAll(tree, at, GROWING_SPAN);
      return;
    }
  }
  if (frame === 0) return;
  const word = wordOf(tree, at, slot);
  const shift = (slot & 3) << 3;
  const others = ~(0xff << shift);
  i32[word] = (i32[word] & others) | (signatureOf(grid.x.cell(point, 0), frame) << shift);
  i32[word + 1] = (i32[word + 1] & others) | (signatureOf(grid.y.cell(point, 1), frame >> Frame.AxisBits) << shift);
}

export function hasValidFrame({ segment: { i32, f64 }, grid }: Tree, at: number): boolean {
  const box = (at >> 1) + Fence.Box;
  const frame = i32[at + Word.Frame];
  return fitsFrame(grid.x, f64, box, frame) && fitsFrame(grid.y, f64, box + 1, frame >> Frame.AxisBits);
}

/** For a slot that has lost its entry. */
export function eraseSignature(tree: Tree, at: number, slot: number): void {
  const { i32 } = tree.segment;
  if (i32[at + Word.Frame] !== 0) i32[wordOf(tree, at, slot)] &= ~(0xff << ((slot & 3) << 3));
}
