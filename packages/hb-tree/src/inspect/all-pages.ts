import { corruptPage, type PageVisitor } from '@quoin/core/kit';
import { type Cell, wholeSpace } from '../page/cell.js';
import { eachCell, type KdNode, readKdTree } from '../page/kd-tree.js';
import { Head } from '../page/layout.js';
import type { Tree } from '../page/tree.js';

/** A page with its kd-tree and the box that it is responsible for. */
export interface DecodedPage {
  readonly page: number;
  readonly level: number;
  readonly root: KdNode;
  readonly box: Cell;
  /** The side pointer that leads to it. The first page of a level has none. */
  readonly pointer: KdNode | undefined;
}

/** Every index and data page, from the root level down. Each level is walked by its side pointers alone. */
export function* allPages(tree: Tree, visit?: PageVisitor): Generator<DecodedPage> {
  let first = tree.root;
  for (let level = tree.height - 1; level >= 0; level--) {
    const waiting: [number, Cell, KdNode?][] = [[first, wholeSpace(tree.layout.dimensions)]];
    for (let next = waiting.pop(); next !== undefined; next = waiting.pop()) {
      const [page, box, pointer] = next;
      visit?.(page);
      if (tree.head(page, Head.Level) !== level)
        throw corruptPage(page, `is reached at level ${level}, but is not of it`);
      const root = readKdTree(tree, page);
      if (pointer === undefined) first = root.page;
      yield { page, level, root, box, pointer };
      eachCell(root, box, (node, cell) => {
        if (node.side) waiting.push([node.page, cell, node]);
      });
    }
  }
}

/** The overflow pages of a data page. */
export function* overflowPagesOf(tree: Tree, page: number): Generator<number> {
  for (let next = tree.head(page, Head.Next); next !== 0; next = tree.head(next, Head.Next)) yield next;
}
