import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { assertSameAnswers, assertSameContents, Dice, Scan } from '@quoin/conformance';
import { Table } from '@quoin/core';
import { openStore } from '@quoin/core/node';
import { FeatureIndex } from '@quoin/features';
import { HBTree } from '@quoin/hb-tree';
import { Dime, Tracker } from '@quoin/moving';
import { SFCTree } from '@quoin/sfc-tree';
import { revert, VersionedIndex, VersionedTable } from '@quoin/tsb-tree';
import { ZRTree } from '@quoin/zr-tree';
import { describe, expect, it, onTestFinished } from 'vitest';
import { FORMAT_VERSION } from '../../core/dist/format/entry.js';

const CLASSES = { ZRTree, HBTree, SFCTree, Dime };
const folder = new URL('./fixtures/', import.meta.url);

function assertWholeAndWritable(index, { layout, entries }) {
  const scan = new Scan(layout);
  const dice = new Dice(1, layout);
  for (const [id, geometry] of entries) scan.set(id, geometry);
  assertSameContents(index, scan);
  for (let step = 0; step < 100; step++) {
    if (step % 10 === 0) assertSameAnswers(index, scan, dice);
    const id = dice.id(200);
    index.set(id, scan.set(id, dice.geometry()).get(id), 1e6);
  }
  assertSameContents(index, scan);
}

function assertSameFeatures(index, features) {
  index.check();
  expect(new Map(index)).toEqual(new Map(features.entries()));
  expect(
    index
      .at([30, 0])
      .map(({ id }) => id)
      .sort(),
  ).toEqual([3, 4, 5]);
}

function assertSameHistory({ history }, { fixes, clock }) {
  const kept = fixes.filter(({ time }) => time >= clock - 150).sort((a, b) => a.time - b.time);
  for (const id of new Set(fixes.map((fix) => fix.id))) {
    expect(history.track(id).map((fix) => ({ id, ...fix }))).toEqual(kept.filter((fix) => fix.id === id));
  }
  // The visitor stays from 10 to 15 in every 20. The ttl rose from 50 to 60 at time 200.
  expect([154, 155, 180, 181, 255, 256].map((time) => history.searchAt([0, 4, 999, 5], time))).toEqual([
    ['parked at 130', 'visitor'],
    ['parked at 130'],
    ['parked at 130'],
    [],
    ['parked at 195'],
    [],
  ]);
  expect(history.searchDuring([0, 2, 51, 3], 150, 160)).toEqual(['long']);
}

function assertSamePast(plots, { commits }) {
  const held = new Map();
  plots.check();
  for (const [i, { time, id, box }] of commits.entries()) {
    if (box === null) held.delete(id);
    else held.set(id, box);
    if (i % 10 === 9) expect(new Map(plots.asOf(time))).toEqual(held);
  }
  expect([new Map(plots), plots.time]).toEqual([held, commits.at(-1).time]);
}

async function assertSameVersions(store, { commits }) {
  assertSamePast(new VersionedIndex({ store, name: 'plots' }), { commits });
  const own = commits.filter(({ id }) => id === 7).map(({ time, box }) => ({ time, value: box }));
  expect(new VersionedTable({ store, name: 'deeds' }).versions('deed 7')).toEqual(own);
  // Each commit read what the one before it had written, unless that deleted a plot that was not there.
  const from = commits.findLastIndex(({ box }) => box === null) + 1;
  const { transactions } = await revert(store, commits[from].time, { dryRun: true });
  expect(transactions).toEqual(commits.slice(from).map(({ time }) => time));
}

it('has a fixture for every format version', () => {
  expect(readdirSync(folder)).toEqual(Array.from({ length: FORMAT_VERSION }, (_, i) => `format-${i + 1}.json.gz`));
});

describe.each(readdirSync(folder))('%s', (file) => {
  const {
    files,
    indexes,
    rows,
    tracker,
    versions,
    shapes,
    past,
    sequel = [],
  } = JSON.parse(gunzipSync(readFileSync(new URL(file, folder))).toString());

  it('holds buffers that open whole', () => {
    // Format 1 had no FeatureIndex and no versioned collections.
    if (shapes) assertSameFeatures(FeatureIndex.from(Buffer.from(shapes.buffer, 'base64')), shapes.features);
    if (versions) assertSamePast(VersionedIndex.from(Buffer.from(versions.buffer, 'base64')), versions);
    for (const saved of indexes)
      assertWholeAndWritable(CLASSES[saved.type].from(Buffer.from(saved.buffer, 'base64')), saved);
  });

  function unpack() {
    const path = mkdtempSync(join(tmpdir(), 'quoin-format-'));
    onTestFinished(() => rmSync(path, { recursive: true }));
    for (const [name, content] of Object.entries(files)) writeFileSync(join(path, name), content, 'base64');
    return path;
  }

  it('holds a crashed store that opens read-only, and stays as it is', async () => {
    const path = unpack();
    const store = await openStore(path, { readOnly: true, cacheBytes: 1 });
    for (const { type, name, layout, entries } of indexes) {
      const scan = new Scan(layout);
      for (const [id, geometry] of entries) scan.set(id, geometry);
      assertSameAnswers(new CLASSES[type]({ store, name }), scan, new Dice(1, layout));
    }
    expect(await new Tracker({ store, name: 'tracker' }).events()).toEqual(tracker.events);
    if (past) assertSameHistory(new Tracker({ store, name: 'archive' }), past);
    if (versions) await assertSameVersions(store, versions);
    store.check();
    await store.close();
    expect(
      Object.fromEntries(readdirSync(path).map((name) => [name, readFileSync(join(path, name), 'base64')])),
    ).toEqual(files);
  });

  it('holds a crashed store that opens whole', async () => {
    const store = await openStore(unpack());
    store.check();
    for (const saved of indexes) assertWholeAndWritable(new CLASSES[saved.type]({ store, name: saved.name }), saved);
    expect(new Map(new Table({ store, name: 'table' }))).toEqual(new Map(rows));
    if (versions) await assertSameVersions(store, versions);
    if (shapes) assertSameFeatures(new FeatureIndex({ store, name: 'shapes' }), shapes.features);

    for (const [method, args, result] of sequel)
      expect(await new Tracker({ store, name: 'busy' })[method](...args), method).toEqual(result);

    const fleet = new Tracker({ store, name: 'tracker' });
    expect(await fleet.submit(tracker.submission.batch)).toEqual(tracker.submission.reply);
    expect(await fleet.events()).toEqual(tracker.events);
    for (const [fence, members] of Object.entries(tracker.members)) expect(fleet.members(fence)).toEqual(members);
    expect(fleet.move('new', [30, 20], 1e6).map(({ fence }) => fence)).toEqual(
      expect.arrayContaining(['box', 'polygon']),
    );
    // Format 1 had no history, but its trackers can start one.
    if (past) assertSameHistory(new Tracker({ store, name: 'archive' }), past);
    fleet.configure({ history: true });
    const present = [...fleet.objects.keys()].sort();
    fleet.move('new', [31, 20], 1e6 - 1);
    expect(fleet.history.track('new').map(({ point }) => point[0])).toEqual([31, 30]);
    expect(fleet.history.searchAt([-Infinity, -Infinity, Infinity, Infinity], 1e6)).toEqual(present);
    fleet.configure({ ttl: 10, positions: true, maxAccuracy: 5 });
    fleet.setFence('rank', { center: [95, 95], radius: 1 }, { where: { free: true }, dwell: 3, timers: true });
    for (const accuracy of [5, 6]) fleet.move('new', [95, 95], 1e6, { accuracy, fields: { free: accuracy === 5 } });
    expect(fleet.expire(1e6 + 5)).toMatchObject([{ type: 'enter', fence: 'rank', time: 1e6 + 3, point: [95, 95] }]);
    expect(fleet.stats()).toMatchObject({ objects: 1, ignored: { accuracy: 1 } });
    store.check();
    await store.close();
  });
});
