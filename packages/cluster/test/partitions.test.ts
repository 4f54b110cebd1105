import { Tracker } from '@quoin/moving';
import { Replay } from '@quoin/moving/internal';
import { describe, expect, it } from 'vitest';
import { assign, ownerOf } from '../dist/node/assignment.js';
import { packBatch, unpackFixes, unpackTicks } from '../dist/protocol/batches.js';
import { partitionOf } from '../dist/protocol/names.js';
import { byObject, FILTERS, SIDE, writes } from './workload.js';

const bounds = [0, 0, SIDE, SIDE];

/** Trackers that each get their share of a packed batch, as a node's partitions do. */
function partitioned(tracker, partitions) {
  const settings = { tracker, partitions, messageBytes: 1 << 20 };
  const model = new Replay(new Tracker(tracker));
  const trackers = Array.from({ length: partitions }, () => new Tracker(tracker));
  const replays = trackers.map((one) => new Replay(one));
  return (method, args, now = Date.now()) => {
    if (method !== 'submit') return trackers.flatMap((one) => one[method](...args));
    const batch = packBatch(args[0], now, model, settings);
    const ticks = unpackTicks(batch.sections[partitions]);
    return replays.flatMap((replay, p) =>
      replay.atomically(now, () => replay.submit(batch, unpackFixes(batch.sections[p], settings), ticks).events),
    );
  };
}

describe('partitions', () => {
  it.each([
    ['no options', { bounds }, {}],
    ['a ttl and string ids', { ids: 'string', ttl: 700 }, { strings: true }],
    ['timers alone', { bounds }, { extended: true }],
    ['filters and timers', { bounds, ...FILTERS }, { extended: true }],
    ['filters and no reordering', { bounds, ...FILTERS, reorder: false }, { extended: true }],
  ])('give each object the events of one tracker, with %s', async (_, options, kind) => {
    const [local, apply] = [new Tracker(options), partitioned(options, 5)];
    const steps = writes(7, kind);
    for (let i = 0; i < (process.env.QUOIN_LONG ? 5000 : 120); i++) {
      const [method, ...args] = steps.next().value;
      if (options.maxAhead === undefined) for (const fix of args[0].fixes ?? []) if (fix.time === 1e15) fix.time = 0;
      expect(byObject(apply(method, args))).toEqual(byObject(await local[method](...args)));
    }
    expect(local.lastSeq).toBeGreaterThan(1000);
  });

  it("read the batch's own clock, for undated fixes and for maxAhead", () => {
    const apply = partitioned({ ttl: 100, maxAhead: 50 }, 4);
    apply('setFence', [1, { box: bounds }]);
    const submit = (seq, now, ...fixes) =>
      apply('submit', [{ source: 1, seq, fixes }], now).map(({ type, object, time }) => `${type} ${object} ${time}`);
    expect(submit(1, 1000, { id: 1, point: [1, 1] }, { id: 2, point: [1, 1], time: 1200 })).toEqual(['enter 1 1000']);
    expect(submit(2, 1101, { id: 2, point: [-1, -1] })).toEqual(['exit 1 1101']);
  });

  it('all count the time of a fix that maxSpeed ignores, unless there is only one', () => {
    const exits = [1, 4].map((partitions) => {
      const apply = partitioned({ ttl: 100, maxSpeed: 1 }, partitions);
      apply('setFence', [1, { box: [0, 0, 2, 2] }]);
      const fixes = [
        { id: 1, point: [1, 1], time: 0 },
        { id: 2, point: [9, 9], time: 90 },
        { id: 2, point: [99, 9], time: 110 },
      ];
      return apply('submit', [{ source: 1, seq: 1, fixes }]).filter(({ type }) => type === 'exit').length;
    });
    expect(exits).toEqual([0, 1]);
  });

  it('differ from one tracker with maxSpeed only as if that expired to the time of each fix that is too fast', () => {
    const options = { bounds, ...FILTERS, maxSpeed: 30 };
    let reason: string | undefined;
    const local = new Tracker({
      ...options,
      onIgnored(fix) {
        reason = fix.reason;
      },
    });
    const apply = partitioned(options, 5);
    let [clock, raised] = [-Infinity, 0];
    const move = ({ id, point, time, ...details }) => {
      reason = undefined;
      const events = local.move(id, point, time, details);
      if (time <= clock || (reason !== undefined && reason !== 'speed')) return events;
      clock = time;
      if (reason === undefined) return events;
      raised++;
      return local.expire(time);
    };
    const steps = writes(7, { extended: true });
    for (let i = 0; i < 120; i++) {
      const [method, ...args] = steps.next().value;
      const fixes = args[0].fixes?.toSorted((a, b) => a.time - b.time);
      expect(byObject(apply(method, args))).toEqual(byObject(fixes?.flatMap(move) ?? local[method](...args)));
    }
    expect(raised).toBeGreaterThan(100);
  });

  it('get even shares of regular ids, by a hash that never changes', () => {
    for (const idOf of [(n) => n, (n) => 8 * n, (n) => n * 2 ** 32, (n) => `bus-${n}`]) {
      const counts = new Array(8).fill(0);
      for (let n = 0; n < 8000; n++) counts[partitionOf(idOf(n), 8)]++;
      expect(Math.min(...counts)).toBeGreaterThan(880);
    }
    expect([1, 2 ** 40 + 5, 'bus-4', 'é界'].map((id) => partitionOf(id, 256))).toMatchInlineSnapshot(`
      [
        183,
        12,
        216,
        105,
      ]
    `);
  });
});

describe('the assignment', () => {
  const nodes = (count) => Array.from({ length: count }, (_, i) => `node-${i}`);

  it('shares the partitions out evenly, each with standbys on other nodes', () => {
    for (const partitions of [1, 3, 8, 64]) {
      for (let count = 1; count <= 9; count++) {
        const holders = assign(nodes(count), partitions, 2);
        expect(holders.map((list) => new Set(list).size)).toEqual(new Array(partitions).fill(Math.min(count, 3)));
        const loads = nodes(count).map((node) => holders.filter(([owner]) => owner === node).length);
        expect(Math.max(...loads) - Math.min(...loads)).toBeLessThanOrEqual(1);
      }
    }
  });

  it('leaves most partitions with their owner when a node joins', () => {
    const [before, after] = [8, 9].map((count) => assign(nodes(count), 64, 1));
    expect(after.filter(([owner], p) => owner !== before[p][0]).length).toBeLessThan(16);
  });

  it('lets a node answer until the one that replaces it has caught up', () => {
    expect(
      [['old'], ['old', 'spare'], ['new', 'old', 'spare'], []].map((ready) => ownerOf(['new', 'spare'], ready)),
    ).toEqual(['old', 'spare', 'new', 'new']);
  });
});
