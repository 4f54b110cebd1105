// A server for crash.test.ts. It submits the batches that its tracker has yet to see, until it is killed.
import { readFileSync, writeSync } from 'node:fs';
import { openStore } from '@quoin/core/node';
import { Tracker } from '@quoin/moving';

const [path, batchFile] = process.argv.slice(2);
const store = await openStore(path);
const tracker = new Tracker({ store });
for (const batch of JSON.parse(readFileSync(batchFile, 'utf8')).slice(tracker.nextSeq('gateway') - 1)) {
  await tracker.submit(batch);
  writeSync(1, `${batch.seq}\n`);
  if (batch.seq % 25 === 0) await store.checkpoint();
}
setInterval(() => undefined, 1000);
