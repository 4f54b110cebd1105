import { corruptPage, type PageVisitor } from '@quoin/core/kit';
import { Position, positionAt } from '../curves/numbering.js';
import { Fence, holds, pointAt, precedes, readHigh, readLow, readTerm, Word } from '../page/layout.js';
import { Frame, hasValidFrame, signatureOf } from '../page/signature.js';
import type { Tree } from '../page/tree.js';

/** Told of each entry. It may access other pages. */
export type EntryCheck = (page: number, slot: number, id: number, key: number, x: number, y: number) => void;

/** What an index page says of a child. */
interface Term {
  parent: number;
  child: number;
  low: Position;
}

/** A private copy of a page, at address 0. */
interface Copy {
  i32: Int32Array;
  f64: Float64Array;
}

const same = (a: Position, b: Position): boolean => a.key === b.key && a.id === b.id;
const before = (a: Position, b: Position): boolean => precedes(a.key, a.id, b.key, b.id);

/** Verifies a tree and returns the number of its entries. */
export function checkTree(tree: Tree, visit: PageVisitor, checkEntry: EntryCheck): number {
  const { segment, top } = tree;
  if (top < 0) throw corruptPage(segment.metaPage, `has a tree of height ${top + 1}`);
  let terms: Term[] = [{ parent: segment.metaPage, child: tree.root, low: positionAt(0) }];
  let entries = 0;
  for (let level = top; level >= 0; level--) {
    const below: Term[] = [];
    checkLevel(tree, level, terms, visit, (page, copy) => {
      if (level === 0) entries += checkLeaf(tree, page, copy, checkEntry);
      else checkIndexPage(tree, page, copy, below);
    });
    terms = below;
  }
  return entries;
}

/** The pages of a level part all positions between them, and the level above names some of them, in order. */
function checkLevel(
  tree: Tree,
  level: number,
  terms: Term[],
  visit: PageVisitor,
  checkBody: (page: number, copy: Copy) => void,
): void {
  const { segment } = tree;
  let low = positionAt(0);
  let posted = 0;
  for (let page = terms[0].child; page !== 0; ) {
    visit(page);
    const at = segment.read(page);
    const i32 = segment.i32.slice(at, at + (segment.pageSize >> 2));
    const f64 = new Float64Array(i32.buffer);
    const high = readHigh(f64, 0, new Position());
    if (i32[Word.Level] !== level) throw corruptPage(page, `has level ${i32[Word.Level]}, but lies on level ${level}`);
    if (!same(readLow(f64, 0, new Position()), low)) throw corruptPage(page, 'does not start where its neighbour ends');
    if (!before(low, high) || (i32[Word.Right] === 0) !== same(high, positionAt(tree.curve.size))) {
      throw corruptPage(page, 'has a high key that does not fit its low key or its right link');
    }
    if (terms[posted]?.child === page && same(terms[posted].low, low)) posted++;
    checkBody(page, { i32, f64 });
    low = high;
    page = i32[Word.Right];
  }
  if (posted < terms.length)
    throw corruptPage(terms[posted].parent, `has a wrong term for page ${terms[posted].child}`);
}

function checkIndexPage({ layout }: Tree, page: number, { i32, f64 }: Copy, terms: Term[]): void {
  const count = i32[Word.Count];
  if (count < 1 || count > layout.fanout) throw corruptPage(page, `has ${count} children`);
  for (let index = 0; index < count; index++) {
    const low = readTerm(f64, 0, layout, index, new Position());
    const fits = index === 0 ? same(low, readLow(f64, 0, new Position())) : holds(f64, 0, low);
    if (!fits) throw corruptPage(page, 'has a term outside its keys');
    terms.push({ parent: page, child: i32[layout.children + index], low });
  }
}

function checkLeaf(tree: Tree, page: number, { i32, f64 }: Copy, checkEntry: EntryCheck): number {
  const { layout } = tree;
  const used = i32[Word.Used];
  const slots = i32[Word.Frame] === 0 ? layout.slots : layout.leafEntries;
  if (used >>> 0 > slots) throw corruptPage(page, `uses ${used} of ${slots} slots`);
  const holes = new Set<number>();
  for (let link = i32[Word.Hole]; link !== 0; link = f64[layout.ids + ~link] + 1) {
    const empty = link < 0 && ~link < used && Number.isNaN(f64[pointAt(0, ~link)]);
    if (!empty || holes.has(~link)) throw corruptPage(page, 'has a broken list of holes');
    holes.add(~link);
  }
  if (i32[Word.Count] !== used - holes.size) throw corruptPage(page, 'miscounts its entries');
  const position = new Position();
  for (let slot = 0; slot < used; slot++) {
    if (holes.has(slot)) continue;
    const x = f64[pointAt(0, slot)];
    const y = f64[pointAt(0, slot) + 1];
    tree.locate(f64, pointAt(0, slot), position);
    position.id = f64[layout.ids + slot];
    if (!(position.id >= 0 && Number.isFinite(x + y) && holds(f64, 0, position))) {
      throw corruptPage(page, `holds key ${position.id}, which does not belong there`);
    }
    if (!(x >= f64[Fence.Box] && y >= f64[Fence.Box + 1] && x <= f64[Fence.Box + 2] && y <= f64[Fence.Box + 3])) {
      throw corruptPage(page, 'has the wrong box for its entries');
    }
    if (!tree.outer.holds(f64, pointAt(0, slot))) throw corruptPage(page, 'has a point outside the box of the index');
    checkEntry(page, slot, position.id, position.key, x, y);
  }
  if (i32[Word.Frame] !== 0) checkSignatures(tree, page, { i32, f64 });
  return used - holes.size;
}

function checkSignatures(tree: Tree, page: number, { i32, f64 }: Copy): void {
  const { layout, grid } = tree;
  const frame = i32[Word.Frame];
  let valid = i32[Word.Count] === 0 || hasValidFrame(tree, tree.segment.read(page));
  for (let slot = 0; slot < layout.leafEntries; slot++) {
    const point = pointAt(0, slot);
    const stored = (axis: number): number =>
      (i32[layout.signatures + 2 * (slot >> 2) + axis] >> (8 * (slot & 3))) & 0xff;
    valid &&=
      slot >= i32[Word.Used] || Number.isNaN(f64[point])
        ? stored(0) === 0
        : stored(0) === signatureOf(grid.x.cell(f64, point), frame) &&
          stored(1) === signatureOf(grid.y.cell(f64, point + 1), frame >> Frame.AxisBits);
  }
  if (!valid) throw corruptPage(page, 'has a wrong signature');
}
