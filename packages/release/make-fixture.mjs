// Writes the fixture of a new format version to the file named. The fixtures of released versions are never rewritten.
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { Table } from '@quoin/core';
import { openStore } from '@quoin/core/node';
import { FeatureIndex } from '@quoin/features';
import { HBTree } from '@quoin/hb-tree';
import { Dime, Tracker } from '@quoin/moving';
import { SFCTree } from '@quoin/sfc-tree';
import { VersionedIndex, VersionedTable } from '@quoin/tsb-tree';
import { ZRTree } from '@quoin/zr-tree';
import { Dice } from '../conformance/dist/random.js';
import { layoutOf } from '../conformance/dist/subject.js';
import { LAST_CALLS, startVans } from './busy-tracker.mjs';

const bounds = [0, 0, 100, 100];
const INDEXES = [
  [ZRTree, {}],
  [ZRTree, { space: 'geographic', ids: 'string' }],
  [ZRTree, { dimensions: 3 }],
  [HBTree, {}],
  [HBTree, { dimensions: 3, policy: 'D/fp', ids: 'string' }],
  [SFCTree, { space: 'geographic' }],
  [SFCTree, { bounds, curve: 'gray', order: 6, bitmap: true, extraCurves: ['z', 'scan', 'sweep'] }],
  [Dime, { bounds, ttl: 1e9 }],
  [Dime, { component: 'hb' }],
  [Dime, { component: 'zr', ids: 'string' }],
];

const path = join(mkdtempSync(join(tmpdir(), 'quoin-fixture-')), 'store');
const store = await openStore(path, { pageSize: 512 });
const subjects = INDEXES.map(([Index, options], i) => {
  const layout = layoutOf({ boxes: Index === ZRTree, options });
  const name = `index ${i}`;
  return {
    Index,
    name,
    layout,
    dice: new Dice(i, layout),
    model: new Map(),
    index: new Index({ ...options, store, name }),
  };
});
const table = new Table({ store, name: 'table', ids: 'string' });
const rows = new Map();
const tracker = new Tracker({ store, name: 'tracker', ids: 'string', bounds, ttl: 1e9 });
const events = [
  tracker.setFence('box', { box: [0, 0, 50, 50] }, { cross: true, margin: 1 }),
  tracker.setFence('circle', { center: [60, 60], radius: 20 }, { dwell: 5 }),
  tracker.setFence('follower', { follow: '1', radius: 30 }),
  tracker.setFence('polygon', {
    type: 'Polygon',
    coordinates: [
      [
        [0, 0],
        [90, 10],
        [40, 90],
        [0, 0],
      ],
    ],
  }),
].flat();
const shapes = new FeatureIndex({ store, name: 'shapes' });
const features = [];

/** A ring of many vertices, a line and a point, all around a place of their own. */
function addFeatures() {
  const x = 10 * features.length;
  const ring = Array.from({ length: 201 }, (_, i) => [
    x + Math.cos(((i % 200) * Math.PI) / 100),
    Math.sin(((i % 200) * Math.PI) / 100),
  ]);
  const geometries = [
    { type: 'Polygon', coordinates: [ring] },
    {
      type: 'LineString',
      coordinates: [
        [x, 0],
        [x + 3, 3],
      ],
    },
    { type: 'Point', coordinates: [x, 0] },
  ];
  const added = geometries.map((geometry) => ({ type: 'Feature', properties: { x }, geometry }));
  shapes.load(added);
  features.push(...added);
}

const plots = new VersionedIndex({ store, name: 'plots' });
// Retention gives the deeds a queue. It is centuries long, so that nothing in the fixture expires.
const deeds = new VersionedTable({ store, name: 'deeds', ids: 'string', retain: 3e13 });
const survey = new Dice(98, layoutOf({ boxes: true }));
const commits = [];

/** Each commit reads the plot of the one before, and writes a plot and a deed. */
async function addVersions(count) {
  for (let i = 0; i < count; i++) {
    const [id, box] = [survey.below(40), survey.next() < 0.1 ? null : survey.geometry()];
    await store.transaction(async (tx) => {
      await plots.in(tx).has(commits.at(-1)?.id ?? 0);
      await (box === null ? plots.in(tx).delete(id) : plots.in(tx).set(id, box));
      await deeds.in(tx).set(`deed ${id}`, box);
    });
    commits.push({ time: plots.time, id, box });
  }
}

const traffic = new Dice(99, { dimensions: 2, strings: true });
let time = 0;
let submission;

const archive = new Tracker({ store, name: 'archive', ids: 'string', ttl: 50, history: { retain: 150 } });
const past = { fixes: [], clock: 0 };

/** Short and long forms of points and times, late fixes, and an object that is removed after each fix. */
function addHistory(steps) {
  const move = (id, point, time) => {
    archive.move(id, point, time);
    past.fixes.push({ id, point, time });
  };
  for (let step = 0; step < steps; step++) {
    const now = ++past.clock;
    move('short', [now, 1], now);
    move('long', [now / 3, 2], now - 0.5);
    if (now % 20 === 0) move('short', [0, 3], now - 15.25);
    if (now % 20 === 10) move('visitor', [now, 4], now);
    if (now % 20 === 15) archive.remove('visitor');
    if (now === 200) archive.configure({ ttl: 60 });
    if (now === 130 || now === 195) move(`parked at ${now}`, [0, 5], now);
  }
}

const busy = new Tracker({ store, name: 'busy', ids: 'string', positions: true });
const calls = [];

async function write(steps) {
  calls.push(...startVans(busy, steps));
  for (const { index, model, dice } of subjects) {
    for (let step = 0; step < steps; step++) {
      const id = dice.id(150);
      if (dice.next() < 0.1) model.delete(id) && index.delete(id);
      else index.set(id, model.set(id, dice.geometry()).get(id), ++time);
    }
  }
  addFeatures();
  addHistory(steps);
  await addVersions(steps);
  for (const length of [0, 10, 2000]) rows.set(`行 ${time} ${length}`, { text: 'é'.repeat(length) });
  for (const [id, row] of rows) table.set(id, row);
  const fixes = Array.from({ length: 40 }, () => ({ id: traffic.id(12), point: traffic.point(), time: ++time }));
  const batch = { source: 'sender', seq: (submission?.batch.seq ?? 0) + 1, fixes };
  submission = { batch, reply: await tracker.submit(batch) };
  events.push(...submission.reply);
}

// The files are taken while the store is open, so they hold a checkpoint, a log, and a transaction that never ends.
await write(250);
await store.checkpoint();
await write(20);
const buffers = subjects.map(({ index }) => Buffer.from(index.toBuffer()).toString('base64'));
const shapesBuffer = Buffer.from(shapes.toBuffer()).toString('base64');
const plotsBuffer = Buffer.from(plots.toBuffer()).toString('base64');
const members = Object.fromEntries(tracker.fenceIds().map((fence) => [fence, tracker.members(fence)]));
await new Promise((written) => {
  const unfinished = async (tx) => {
    await table.in(tx).set('uncommitted', 1);
    await subjects[0].index.in(tx).clear();
    await archive.in(tx).history.forget('long');
    await plots.in(tx).clear();
    written();
    await new Promise(() => {});
  };
  store.transaction(unfinished).catch(() => {});
});
await store.flush();
const names = readdirSync(path).filter((name) => /^quoin\.(header|pages|log)/.test(name));
const files = Object.fromEntries(names.map((name) => [name, readFileSync(join(path, name)).toString('base64')]));
// The results come from a twin that has never been stored.
const replay = new Tracker({ ids: 'string', positions: true });
for (const steps of [250, 20]) startVans(replay, steps);
const sequel = [];
for (const [method, ...args] of [...calls, ...LAST_CALLS]) sequel.push([method, args, await replay[method](...args)]);
await store.close();
rmSync(join(path, '..'), { recursive: true });

const indexes = subjects.map(({ Index, name, layout, model }, i) => ({
  type: Index.name,
  name,
  layout,
  entries: [...model],
  buffer: buffers[i],
}));
const fixture = {
  files,
  indexes,
  rows: [...rows],
  versions: { commits, buffer: plotsBuffer },
  shapes: { features, buffer: shapesBuffer },
  past,
  sequel,
  tracker: { events, members, submission },
};
writeFileSync(process.argv[2], gzipSync(JSON.stringify(fixture), { level: 9 }), { flag: 'wx' });
