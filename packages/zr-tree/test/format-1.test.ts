import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { assertSameAnswers, assertSameContents, Dice, Scan } from '@quoin/conformance';
import { ZRTree } from '@quoin/zr-tree';
import { it } from 'vitest';
import { hardEntries } from './hard-entries.mjs';

// Release 0.1.0 wrote these buffers, after a `set` of each of `hardEntries`.
const saved = JSON.parse(gunzipSync(readFileSync(new URL('./format-1.json.gz', import.meta.url))).toString());

it.each(saved)('opens format 1 with layers, piles and wide keys: $options, $pageSize', ({ options, buffer }) => {
  const layout = { dimensions: options.dimensions ?? 2, boxes: true, geographic: 'space' in options, strings: false };
  const scan = new Scan(layout);
  for (const [id, box] of hardEntries(layout.dimensions, layout.geographic)) scan.set(id, box);
  const tree = ZRTree.from(Buffer.from(buffer, 'base64'));
  assertSameContents(tree, scan);
  assertSameAnswers(tree, scan, new Dice(1, layout));
  assertSameContents(ZRTree.from(tree.toBuffer()), scan);
});
