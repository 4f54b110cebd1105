import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { assertSameAnswers, assertSameContents } from '@quoin/conformance';
import { SFCTree } from '@quoin/sfc-tree';
import { expect, it } from 'vitest';
import { smallTree } from './trees.js';

// Version 0.1.0 wrote this buffer, on 512-byte pages, from the same writes that fill the oracle here.
const buffer = gunzipSync(readFileSync(new URL('./format-1.gz', import.meta.url)));

it('reads the pages of format 1 as they are, and stays right while writes replace them', () => {
  const index = SFCTree.from(buffer);
  const { scan, dice } = smallTree();
  for (let id = 0; id < 400; id++)
    if (id % 7 !== 1) scan.set(id, id % 4 === 0 ? [50, 50] : [(id * 37) % 101, (id * id) % 97]);
  expect(index.nearest([50, 50], { k: 3 }).map(({ id }) => id)).toEqual([0, 4, 12]);
  for (let step = 0; step < 1500; step++) {
    if (step % 100 === 0) assertSameContents(index, scan);
    if (step % 50 === 0) assertSameAnswers(index, scan, dice);
    const id = dice.below(600);
    const point = step % 5 === 0 ? [50, 50] : dice.point();
    if (step > 900 && step % 3 > 0) expect(index.delete(id)).toBe(scan.delete(id));
    else index.set(id, scan.set(id, point).get(id));
  }
  assertSameContents(index, scan);
});
