import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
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
const REPLAY = fileURLToPath(new URL('./replay-process.mjs', import.meta.url));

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

it('goes on with its timers, fields, doubted fixes and counts as if it had never been killed', async () => {
  const [path, batchFile] = [join(folder, 'timed'), join(folder, 'batches.json')];
  const options = { ids: 'string', bounds: [0, 0, 40, 40], maxAccuracy: 20, positions: true };
  const [model, script] = [new Model(options), new Script(2, options)];
  const created = await openStore(path, { pageSize: 512 });
  const setUp = Array.from({ length: 25 }, (_, i) => {
    const waits = { dwell: 5, exitDelay: 9, timers: true, ...(i % 2 && { where: { kind: 'van' } }) };
    return ['setFence', `fence ${i}`, script.shape(), waits];
  });
  for (const call of [...setUp, ['configure', { maxSpeed: 900, ttl: 300, reorder: true }]])
    for (const one of [model, new Tracker({ ...options, store: created })]) perform(one, call);
  await created.close();
  const batches = Array.from({ length: 130 * ROUNDS }, (_, i) => script.submission(i + 1));
  writeFileSync(batchFile, JSON.stringify(batches));

  for (let life = 1; model.nextSeq('gateway') < batches.length - 60; life++) {
    const child = spawn(process.execPath, [REPLAY, path, batchFile], { stdio: ['ignore', 'pipe', 'inherit'] });
    const closed = once(child, 'close');
    const fatal = model.nextSeq('gateway') + 20 + ((life * 13) % 30);
    let acknowledged = 0;
    for await (const line of createInterface({ input: child.stdout })) {
      acknowledged = Number(line);
      if (acknowledged === fatal) child.kill('SIGKILL');
    }
    expect((await closed)[1]).toBe('SIGKILL');
    const store = await openStore(path);
    const tracker = new Tracker({ store });
    expect([1, 2]).toContain(tracker.nextSeq('gateway') - acknowledged);
    for (const batch of batches.slice(model.nextSeq('gateway') - 1, tracker.nextSeq('gateway') - 1))
      model.submit(batch);
    await expectSameState(tracker, model);
    store.check();
    await store.close();
  }
  expect(model.log.length).toBeGreaterThan(200);
});

it('recovers its objects, dwells, followers, clock and events from the log, without an unfinished transaction', async () => {
  const options = { ids: 'string', bounds: [0, 0, 40, 40], ttl: 150, keepEvents: 100, index: 'dime' };
  const [model, script] = [new Model(options), new Script(1, options)];
  for (let life = 0; life < 3 * ROUNDS; life++) {
    const store = await openStore(join(folder, `life ${life}`), { pageSize: 512 });
    const tracker = new Tracker({ ...(life === 0 && options), store });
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
