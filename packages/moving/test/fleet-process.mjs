// A server for crash.test.ts. It goes on from what its senders and its subscriber were last told, until it is killed.
import { writeSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { openStore } from '@quoin/core/node';
import { Tracker } from '@quoin/moving';

const { path, acknowledged, after } = JSON.parse(process.argv[2]);
const store = await openStore(path);
const tracker = new Tracker({ store });
const tell = (message) => writeSync(1, `${JSON.stringify(message)}\n`);

async function send(source, first) {
  for (let seq = first; ; seq++) {
    // Applying this twice would repeat its two events.
    const fixes = [0, 5].map((x) => ({ id: source, point: [x, 0], time: seq }));
    const events = await tracker.submit({ source, seq, fixes });
    // The reply takes a while, so that a kill often finds a batch that is applied but must be sent again.
    await (seq % 25 === 0 ? store.checkpoint() : setTimeout(1));
    tell({ source, seq, events });
  }
}

for (const [source, seq] of Object.entries(acknowledged)) send(source, seq + 1);
for await (const event of tracker.subscribe({ after })) tell({ event });
