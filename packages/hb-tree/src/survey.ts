import type { Region } from '@quoin/core';
import { corruptPage, type PageVisitor } from '@quoin/core/kit';
import { type Cell, wholeSpace } from './cell.js';
import { eachCell, readKdTree, type Twig } from './kd-tree.js';
import { Head } from './layout.js';
import type { Tree } from './tree.js';

/** A page with its kd-tree and the box that it is responsible for. */
export interface Surveyed {
  readonly page: number;
  readonly level: number;
  readonly root: Twig;
  readonly box: Cell;
  /** The side pointer that leads to it. The first page of a level has none. */
  readonly pointer: Twig | undefined;
}

/** Every index and data page, from the root level down. Each level is walked by its side pointers alone. */
export function* survey(tree: Tree, visit?: PageVisitor): Generator<Surveyed> {
  let first = tree.root;
  for (let level = tree.height - 1; level >= 0; level--) {
    const waiting: [number, Cell, Twig?][] = [[first, wholeSpace(tree.layout.dimensions)]];
    for (let next = waiting.pop(); next !== undefined; next = waiting.pop()) {
      const [page, box, pointer] = next;
      visit?.(page);
      if (tree.head(page, Head.Level) !== level)
        throw corruptPage(page, `is reached at level ${level}, but is not of it`);
      const root = readKdTree(tree, page);
      if (pointer === undefined) first = root.page;
      yield { page, level, root, box, pointer };
      eachCell(root, box, (twig, cell) => {
        if (twig.side) waiting.push([twig.page, cell, twig]);
      });
    }
  }
}

/** The overflow pages of a data page. */
export function* pileOf(tree: Tree, page: number): Generator<number> {
  for (let next = tree.head(page, Head.Next); next !== 0; next = tree.head(next, Head.Next)) yield next;
}

/** The cells that a page directly contains. Those under a cut with no side pointer below it are joined. */
function partsOf({ root, box }: Surveyed): Cell[] {
  const places: [Twig, Cell, Twig?][] = [];
  eachCell(root, box, (twig, cell, parent) => places.push([twig, cell, parent]));
  const holey = new Set<Twig | undefined>([undefined]);
  for (const [twig, , parent] of places.reverse()) if (twig.side || holey.has(twig)) holey.add(twig).add(parent);
  return places.filter(([twig, , parent]) => !holey.has(twig) && holey.has(parent)).map(([, cell]) => cell);
}

/** The region of every page that directly contains some space. */
export function regionsOf(tree: Tree, geographic: boolean): Region[] {
  const { dimensions } = tree.layout;
  const onGlobe = (cell: Cell): Cell =>
    cell.map((face, i) => (Number.isFinite(face) ? face : Math.sign(face) * (i % 2 ? 90 : 180)));
  const regions: Region[] = [];
  for (const surveyed of survey(tree)) {
    const { page, level } = surveyed;
    const parts = geographic ? partsOf(surveyed).map(onGlobe) : partsOf(surveyed);
    if (parts.length === 0) continue;
    const box = parts.reduce((a, b) => a.map((face, i) => (i < dimensions ? Math.min : Math.max)(face, b[i])));
    regions.push(parts.length === 1 ? { page, level, box } : { page, level, box, parts });
  }
  return regions;
}
