import type { Region } from '@quoin/core';
import { boxAt, type Shape } from '@quoin/core/kit';
import type { Forest } from '../page/forest.js';
import type { Child } from '../page/index-page.js';
import { Layer, Leaf } from '../page/layout.js';
import { capacityFor, entryAt, frameOf } from '../page/leaf.js';
import { boundsOfPage, childrenOf } from '../restructure/repair-index.js';

export interface ZRShape extends Shape {
  /** The pieces that the boxes are stored in. It equals `size` when none is clipped. */
  fragments: number;
  /** The trees in use. Boxes that the first would clip too often, or cannot part, go to a second. */
  layers: number;
}

function childrenOfBranch({ segment, layout }: Forest, page: number): Child[] {
  const at = segment.route(page);
  const { i32, f64 } = segment;
  return Array.from({ length: i32[at + Leaf.Count] }, (_, slot) => ({
    page: i32[at + layout.tags + slot],
    box: boxAt(layout.dimensions, f64, entryAt(layout, at, slot)),
  }));
}

/** Visits every page, parents first. */
function walk(forest: Forest, visit: (child: Child, level: number) => void): void {
  const { segment, layout } = forest;
  for (const layer of [Layer.Disjoint, Layer.Overlapping]) {
    const page = forest.root(layer);
    if (page === 0) continue;
    const height = forest.height(layer);
    const cut = layer === Layer.Disjoint && height > 1;
    const box = cut ? boundsOfPage(forest, page) : boxAt(layout.dimensions, segment.f64, frameOf(segment.read(page)));
    let children: Child[] = [{ page, box }];
    for (let level = height - 1; level >= 0; level--) {
      for (const child of children) visit(child, level);
      if (level > 0) children = children.flatMap((child) => (cut ? childrenOf : childrenOfBranch)(forest, child.page));
    }
  }
}

export function shapeOf(forests: Forest[]): ZRShape {
  const shape = { height: 1, fill: 0, fragments: 0, layers: 0 };
  let room = 0;
  for (const forest of forests) {
    const { segment, layout } = forest;
    shape.layers += +(forest.root(Layer.Disjoint) !== 0) + +(forest.root(Layer.Overlapping) !== 0);
    walk(forest, ({ page }, level) => {
      shape.height = Math.max(shape.height, level + 1);
      if (level > 0) return;
      const at = segment.read(page);
      shape.fragments += segment.i32[at + Leaf.Count];
      room += capacityFor(layout, segment.i32, at, 0);
    });
  }
  if (room > 0) shape.fill = shape.fragments / room;
  return shape;
}

/** The boxes of a forest's pages. */
export function regionsOf(forest: Forest): Region[] {
  const regions: Region[] = [];
  walk(forest, ({ page, box }, level) => regions.push({ page, level, box: Array.from(box) }));
  return regions;
}
