import { corruptPage, type PageVisitor, type StructureContext } from '@quoin/core/kit';
import { Entry, Row } from '../page/layout.js';
import { Item } from '../page/queue.js';
import type { Tree } from '../page/tree.js';
import { findRow } from '../query/find.js';
import { visitVersions } from '../query/versions.js';
import { TreeCheck } from './check.js';

/** Verifies the order of the queue, and that it lists the history pages. Returns how many values and keys it lists. */
function checkQueue({ timeline }: Tree, { heap }: StructureContext, checks: TreeCheck[], visit: PageVisitor): number[] {
  const { metaPage } = timeline.segment;
  const listed = new Set<number>();
  const counts = [0, 0, 0, 0];
  let last = timeline.horizon;
  timeline.queue.forEach((item, reference, time) => {
    if (time < last || !(item in counts)) throw corruptPage(metaPage, `has a malformed queue at time ${time}`);
    last = time;
    counts[item]++;
    if (item === Item.Reads || item === Item.Value) heap.checkValue(reference);
    if (item !== Item.Page) return;
    visit(reference);
    listed.add(reference);
    const end = checks.map(({ reached }) => reached.get(reference)?.[Entry.To] ?? -Infinity);
    if (Math.max(...end) > time) throw corruptPage(reference, 'would be freed while queries need it');
  }, visit);
  for (const { reached } of checks) {
    for (const [page, entry] of reached) {
      if (!timeline.expires || entry[Entry.To] === Infinity) visit(page);
      else if (!listed.has(page)) throw corruptPage(page, 'is history, but would never be freed');
    }
  }
  return counts;
}

/** Verifies the trees of a history, and that its values, string ids and queue agree with them. */
export function checkHistory(trees: readonly Tree[], context: StructureContext, visit: PageVisitor): void {
  const [main, codes] = trees;
  const { horizon, expires } = main.timeline;
  const { segment, heap, places, strings } = context;
  const checks = trees.map((tree) => new TreeCheck(tree).run());
  const queued = checkQueue(main, context, checks, visit);
  const fault = (problem: string): Error => corruptPage(segment.metaPage, `has a history ${problem}`);
  if (checks.some(({ live }) => live !== checks[0].live)) throw fault('whose two trees differ in their live versions');

  const versions: number[][] = [];
  const counts = new Map<number, number>();
  visitVersions(main, horizon, (...version) => versions.push(version));
  for (const [key, start, end, payload] of versions) {
    if (strings !== undefined) counts.set(key, (counts.get(key) ?? 0) + 1);
    if (codes === undefined) {
      heap.checkValue(payload);
      continue;
    }
    const row = findRow(codes, key, key, Math.max(start, horizon));
    const agrees = row >= 0 && segment.f64[row + Row.Payload] === payload && segment.f64[row + Row.End] >= end;
    if (!agrees) throw fault(`that lacks the code of key ${key} at time ${start}`);
  }
  for (const [key, count] of counts)
    if (places.get(key) !== count) throw fault(`that miscounts the versions of key ${key}`);
  const superseded = expires ? versions.length - checks[0].live : 0;
  if (queued[Item.Value] !== (codes ? 0 : superseded) || queued[Item.Key] !== (strings ? superseded : 0)) {
    throw fault(`whose queue does not list its ${superseded} superseded versions`);
  }
}
