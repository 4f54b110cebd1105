// Reads the pages of format 1, which had up to 18 layers of the disjoint kind, and leaves that were chains of pages.

import { Meta, type Segment } from '@quoin/core/kit';
import type { Entries } from './entries.js';
import { childAt } from './index-page.js';
import { Index, type Layout } from './layout.js';
import { Tag } from './leaf.js';

const LAYERS = 18;
/** A forest's words in the meta page: the layers in use, then the root and the height of each. */
const FOREST_WORDS = 1 + 2 * LAYERS;

/** The words of a leaf page. Columns of signatures, tags and high words follow its box, and the boxes end it. */
const enum Leaf1 {
  Count = 0,
  Next = 1,
  Wide = 5,
  Box = 14,
}

/** The objects of a forest, each once. Its pages are freed and its words zeroed. */
export function takeFormat1(segment: Segment, { width }: Layout, ordinal: number): Entries {
  const words = segment.pageSize >> 2;
  const capacity = Math.floor((words - Leaf1.Box - 2 * width) / (3 + 2 * width));
  const tags = Leaf1.Box + 2 * width + capacity;
  const firstBox = words / 2 - capacity * width;
  const leaves: number[] = [];
  const collect = (page: number, level: number): void => {
    const at = segment.read(page);
    const { i32 } = segment;
    if (level === 0) {
      for (let next = page; next !== 0; next = i32[segment.read(next) + Leaf1.Next]) leaves.push(next);
      return;
    }
    const children = Array.from({ length: i32[at + Index.Count] }, (_, slot) => i32[childAt(at, slot)]);
    segment.free(page);
    for (const child of children) collect(child, level - 1);
  };
  const forest = Meta.Structure + ordinal * FOREST_WORDS;
  for (let word = forest + 1; word < forest + FOREST_WORDS; word += 2) {
    if (segment.metaWord(word) !== 0) collect(segment.metaWord(word), segment.metaWord(word + 1) - 1);
  }
  for (let word = forest; word < forest + FOREST_WORDS; word++) segment.setMetaWord(word, 0);

  const keys = new Float64Array(leaves.length * capacity);
  const boxes = new Float64Array(keys.length * width);
  let count = 0;
  for (const page of leaves) {
    const at = segment.read(page);
    const { i32, f64 } = segment;
    for (let slot = 0; slot < i32[at + Leaf1.Count]; slot++) {
      const tag = i32[at + tags + slot];
      if (tag < 0) continue;
      for (let i = 0; i < width; i++) boxes[count * width + i] = f64[(at >> 1) + firstBox + slot * width + i];
      keys[count++] = i32[at + Leaf1.Wide] === 0 ? tag : tag + i32[at + tags + capacity + slot] * Tag.Range;
    }
    segment.free(page);
  }
  return { count, keys, boxes };
}
