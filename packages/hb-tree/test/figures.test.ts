import { describe, expect, it } from 'vitest';
import { cellAfter, cutsOf, pathTo, readKdTree, writeKdTree } from '../dist/page/kd-tree.js';
import { readRecords } from '../dist/page/records.js';
import { scratchRows } from '../dist/page/rows.js';
import { schedulePosting } from '../dist/restructure/post.js';
import { extract } from '../dist/restructure/split-data-page.js';
import { newIndexPage, splitIndexPage } from '../dist/restructure/split-index-page.js';
import { POLICIES } from './matrix.js';
import { everything, innardsOf, smallTree } from './trees.js';

// Evangelidis, Lomet and Salzberg 1997, Figures 8 to 11. C1 is cut at x = 5, then y = 5, then x = 10. The paper loses
// the point (2, 9). Its y axis is mirrored here, so that point is (2, 2).
const POINTS = [
  [2, 2],
  [2, 9],
  [7, 2],
  [7, 9],
  [12, 2],
  [12, 9],
];

function stage(policy: string) {
  const { tree, add } = smallTree({ policy });
  add(POINTS.length, (id) => POINTS[id]);
  const innards = innardsOf(tree);
  const c1 = innards.root;
  const post = (level: number, path) => {
    schedulePosting(innards, level, cellAfter(path, everything(2)));
    tree.index.engine.settle();
  };
  const splitC1 = (path) => {
    const rows = scratchRows(512, 2);
    readRecords(innards, c1, rows, 0);
    extract(innards, c1, path, rows, 0);
    post(0, path);
  };
  const root = readKdTree(innards, c1);
  root.cut(0, 5).high.cut(1, 5).low.cut(0, 10);
  splitC1(pathTo(root, [12, 2]));
  const b1 = innards.root;
  const splitOffC3 = () => splitC1(pathTo(readKdTree(innards, c1), [7, 2]).slice(0, 3));
  const cutsInB1 = () => cutsOf(readKdTree(innards, b1)).map(({ axis, value }) => 'xy'[axis] + value);
  return { tree, innards, b1, post, splitOffC3, cutsInB1 };
}

describe('the sequence that makes the 1990 hB-tree lose a record', () => {
  it.each(POLICIES)('loses none under %s', (policy) => {
    const { tree, innards, b1, post, splitOffC3, cutsInB1 } = stage(policy);
    expect(cutsInB1()).toEqual(policy.endsWith('cp') ? ['y5', 'x10'] : ['x5', 'y5', 'x10']);
    tree.check();

    // Only a full path makes it safe to split B1 inside C1's fragment, and only A does so.
    const path = splitIndexPage(innards, b1);
    expect(path !== undefined).toBe(policy === 'A/fp');
    if (path !== undefined) post(1, path);
    expect(tree.stats().multiParentPages).toBe(policy === 'A/fp' ? 1 : 0);
    tree.check();

    splitOffC3();
    tree.check();
    expect(cutsInB1()).toEqual(policy === 'A/fp' ? ['x5'] : ['x5', 'y5', 'x10']);
    expect(tree.stats()).toMatchObject({
      dataPages: 3,
      unpostedPages: 0,
      restoredNodes: policy.endsWith('cp') ? 1 : 0,
    });
    for (const [id, point] of POINTS.entries()) expect(tree.search([...point, ...point])).toEqual([id]);
    expect(tree.stats().sideTraversals).toBe(0);
  });

  it('is caught by check() at the split of Figure 9', () => {
    const { tree, innards, b1, post } = stage('CB/cp');
    const path = pathTo(readKdTree(innards, b1), [7, 2]).slice(0, 2);
    const b2 = newIndexPage(innards, 1, true);
    writeKdTree(innards, b2, path[1].extractTo(b2, true));
    writeKdTree(innards, b1, path[0]);
    post(1, path);
    expect(() => tree.check()).toThrow(/has a boundary that the data level lacks/);
  });
});
