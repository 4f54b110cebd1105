import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { openStore } from '@quoin/core/node';
import { Tracker } from '@quoin/moving';
import { afterAll, expect, it } from 'vitest';
import { Model } from './model.js';
import { expectSameState, perform, ROUNDS, Script } from './script.js';

const folder = mkdtempSync(join(tmpdir(), 'quoin-moving-'));
afterAll(() => rmSync(folder, { recursive: true }));

const SERVER = fileURLToPath(new URL('./fleet-process.mjs', import.meta.url));

it('applies each batch once and skips or repeats no event, though the process is killed again and again', async () => {
  const path = join(folder, 'killed');
  const created = await openStore(path);
  new Tracker({ store: created, ids: 'string', space: 'geographic' }).setFence('yard', { center: [0, 0], radius: 9 });
  await created.close();

  const acknowledged = { a: 0, b: 0, c: 0 };
  const [replies, heard] = [[], []];
  for (let life = 0; life < 4 * ROUNDS; life++) {
    const job = JSON.stringify({ path, acknowledged, after: heard.length });
    const child = spawn(process.execPath, [SERVER, job], { stdio: ['ignore', 'pipe', 'inherit'] });
    const closed = once(child, 'close');
    let left = 40 + ((life * 71) % 200);
    for await (const line of createInterface({ input: child.stdout })) {
      const { source, seq, events, event } = JSON.parse(line);
      if (event) heard.push(event);
      else replies.push({ source, seq, events });
      if (--left === 0) child.kill('SIGKILL');
    }
    expect((await closed)[1]).toBe('SIGKILL');
    for (const { source, seq } of replies) acknowledged[source] = seq;
  }

  const store = await openStore(path);
  const log = await new Tracker({ store }).events({ after: 0 });
  expect(heard.length).toBeGreaterThan(100);
  expect(heard).toEqual(log.slice(0, heard.length));
  for (const { events } of replies) expect(events).toEqual(log.slice(events[0].seq - 1, events[0].seq + 1));
  for (const [source, last] of Object.entries(acknowledged)) {
    const own = log.filter(({ object }) => object === source).map(({ type, time }) => `${type} ${time}`);
    expect(own).toEqual(own.map((_, i) => `${i % 2 ? 'exit' : 'enter'} ${1 + (i >> 1)}`));
    expect([2 * last, 2 * last + 2]).toContain(own.length);
  }
  store.check();
  await store.close();
});

it('recovers its objects, dwells, followers, clock and events from the log, without an unfinished transaction', async () => {
  const options = { ids: 'string', bounds: [0, 0, 40, 40], ttl: 150, keepEvents: 100, index: 'dime' };
  const [model, script] = [new Model(options), new Script(1, options)];
  for (let life = 0; life < 3 * ROUNDS; life++) {
    const store = await openStore(join(folder, `life ${life}`), { pageSize: 512 });
    const tracker = new Tracker({ ...options, store });
    await expectSameState(tracker, model);
    for (let step = 0; step < 150; step++) {
      const call = script.call();
      expect(perform(tracker, call)).toEqual(perform(model, call));
      if (step === 60 && life % 2) await store.checkpoint();
    }
    const unfinished = store.transaction(async (tx) => {
      for (let step = 0; step < 20; step++) await perform(tracker.in(tx), script.call());
      await store.flush();
      // The files as a crash at this moment would leave them.
      const filter = (file) => !/\.sock$|lock/.test(file.slice(folder.length));
      cpSync(join(folder, `life ${life}`), join(folder, `life ${life + 1}`), { recursive: true, filter });
      throw new Error('crashed');
    });
    await expect(unfinished).rejects.toThrow('crashed');
    store.check();
    await store.close();
  }
});
