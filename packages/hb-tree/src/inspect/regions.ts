import type { Region } from '@quoin/core';
import type { Cell } from '../page/cell.js';
import { eachCell, type KdNode } from '../page/kd-tree.js';
import type { Tree } from '../page/tree.js';
import { allPages, type DecodedPage } from './all-pages.js';

/** The cells that a page directly contains. Those under a cut with no side pointer below it are joined. */
function partsOf({ root, box }: DecodedPage): Cell[] {
  const places: [KdNode, Cell, KdNode?][] = [];
  eachCell(root, box, (node, cell, parent) => places.push([node, cell, parent]));
  const holey = new Set<KdNode | undefined>([undefined]);
  for (const [node, , parent] of places.reverse()) if (node.side || holey.has(node)) holey.add(node).add(parent);
  return places.filter(([node, , parent]) => !holey.has(node) && holey.has(parent)).map(([, cell]) => cell);
}

/** The region of every page that directly contains some space. */
export function regionsOf(tree: Tree, geographic: boolean): Region[] {
  const { dimensions } = tree.layout;
  const onGlobe = (cell: Cell): Cell =>
    cell.map((face, i) => (Number.isFinite(face) ? face : Math.sign(face) * (i % 2 ? 90 : 180)));
  const regions: Region[] = [];
  for (const decoded of allPages(tree)) {
    const { page, level } = decoded;
    const parts = geographic ? partsOf(decoded).map(onGlobe) : partsOf(decoded);
    if (parts.length === 0) continue;
    const box = parts.reduce((a, b) => a.map((face, i) => (i < dimensions ? Math.min : Math.max)(face, b[i])));
    regions.push(parts.length === 1 ? { page, level, box } : { page, level, box, parts });
  }
  return regions;
}
