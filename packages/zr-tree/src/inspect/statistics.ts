import type { Region } from '@quoin/core';
import type { Shape } from '@quoin/core/kit';
import type { Forest } from '../page/forest.js';
import type { Child } from '../page/index-page.js';
import { Leaf } from '../page/layout.js';
import { boundsOfLeaf } from '../restructure/leaf-chain.js';
import { boundsOfPage, childrenOf } from '../restructure/repair-index.js';

export interface ZRShape extends Shape {
  /** The pieces that the boxes are stored in. It equals `size` when none is clipped. */
  fragments: number;
  /** The trees in use. Boxes that the first would clip too often go to further ones. */
  layers: number;
}

/** Visits every index page and leaf, parents first. */
function walk(forest: Forest, visit: (child: Child, level: number, layer: number) => void): void {
  for (let layer = 0; layer < forest.layers; layer++) {
    const page = forest.root(layer);
    if (page === 0) continue;
    const height = forest.height(layer);
    let children: Child[] = [{ page, box: (height > 1 ? boundsOfPage : boundsOfLeaf)(forest, page) }];
    for (let level = height - 1; level >= 0; level--) {
      for (const child of children) visit(child, level, layer);
      if (level > 0) children = children.flatMap((child) => childrenOf(forest, child.page));
    }
  }
}

export function shapeOf(forests: Forest[]): ZRShape {
  const shape = { height: 1, fill: 0, fragments: 0, layers: 0 };
  let room = 0;
  for (const forest of forests) {
    const { segment, layout } = forest;
    walk(forest, ({ page: head }, level, layer) => {
      shape.height = Math.max(shape.height, level + 1);
      if (head === forest.root(layer)) shape.layers++;
      for (let page = level === 0 ? head : 0; page !== 0; room += layout.capacity) {
        const at = segment.read(page);
        shape.fragments += segment.i32[at + Leaf.Count];
        page = segment.i32[at + Leaf.Next];
      }
    });
  }
  if (room > 0) shape.fill = shape.fragments / room;
  return shape;
}

/** The tight boxes of a forest's pages. */
export function regionsOf(forest: Forest): Region[] {
  const regions: Region[] = [];
  walk(forest, ({ page, box }, level) => regions.push({ page, level, box: Array.from(box) }));
  return regions;
}
