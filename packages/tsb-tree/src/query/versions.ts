import { bodyOf, Entry, Head, holdsKey, Row } from '../page/layout.js';
import type { Tree } from '../page/tree.js';

/** Narrows a visit to one key, and to the times before `until`. */
export interface Strand {
  readonly code: number;
  readonly id: number;
  readonly until: number;
}

/** Visits, once each, the pages that answer for any time after `since`. */
export function visitPages(
  tree: Tree,
  since: number,
  visit: (at: number, current: boolean) => void,
  only?: Strand,
): void {
  const { segment, root } = tree;
  const { i32, f64 } = segment;
  // Whether each page is current. A Map's iteration goes on to what is added.
  const found = new Map<number, boolean>(root === 0 ? [] : [[root, true]]);
  for (const [page, current] of found) {
    const at = segment.read(page);
    for (let slot = 0; i32[at + Head.Level] > 0 && slot < i32[at + Head.Count]; slot++) {
      const entry = tree.entryAt(at, slot);
      if (f64[entry + Entry.To] <= since) continue;
      if (only && (f64[entry + Entry.From] >= only.until || !holdsKey(f64, entry, only.code, only.id))) continue;
      found.set(f64[entry + Entry.Child] | 0, f64[entry + Entry.To] === Infinity);
    }
    visit(at, current);
  }
}

/** It must touch no page. */
export type VersionVisitor = (id: number, start: number, end: number, payload: number) => void;

/**
 * Visits each version that ended after `since` or has not ended, in no stated order. A version's last copy stands for
 * it: the one with its end, or the one in a current leaf.
 */
export function visitVersions(tree: Tree, since: number, visit: VersionVisitor, only?: Strand): void {
  const { i32, f64 } = tree.segment;
  const scan = (at: number, current: boolean): void => {
    for (let slot = 0; i32[at + Head.Level] === 0 && slot < i32[at + Head.Count]; slot++) {
      const id = f64[bodyOf(at) + slot];
      const row = tree.rowAt(at, slot);
      const end = f64[row + Row.End];
      if (end <= since || (end === Infinity && !current) || (only && (id !== only.id || end > only.until))) continue;
      visit(id, f64[row + Row.Start], end, f64[row + Row.Payload]);
    }
  };
  visitPages(tree, since, scan, only);
}
