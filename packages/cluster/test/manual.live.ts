import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Loopback } from '@quoin/conformance/loopback';
import { expect, it } from 'vitest';
import { root, runPage } from '../../../docs/test/examples/run-page.ts';

it.for(['docs/cluster.md', 'packages/cluster/README.md'])(
  'runs the examples of %s, which give the results that they state',
  async (page, { onTestFinished }) => {
    const text = readFileSync(join(root, page), 'utf8');
    expect(text).toContain('```js nats');
    const loopback = await Loopback.start(1);
    onTestFinished(() => loopback.close());
    const runnable = text.replaceAll('```js nats', '```js').replaceAll('nats://127.0.0.1:4222', loopback.urls[0]);
    expect(await runPage(runnable)).toEqual([]);
  },
);
