import { createStore } from '@quoin/core';
import { Dime, Tracker } from '@quoin/moving';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { coded, told } from './script.js';

const INVALID = coded('QUOIN_INVALID_ARGUMENT');
const [MINUTE, HOUR] = [60_000, 3_600_000];
const [INSIDE, AWAY] = [
  [10, 50],
  [10, 50.005],
];

afterEach(() => vi.restoreAllMocks());

function depot(options, fenceOptions) {
  const ignored = [];
  const tracker = new Tracker({ space: 'geographic', onIgnored: (fix) => ignored.push(fix), ...options });
  tracker.setFence(9, { center: INSIDE, radius: 100 }, fenceOptions);
  return { tracker, ignored, reasons: () => ignored.map(({ reason }) => reason) };
}

describe('the filters', () => {
  it('ignore and report one fix from the future, which would expire the fleet', () => {
    const { tracker, ignored } = depot({ ttl: 10 * MINUTE, maxAhead: MINUTE });
    const now = Date.now();
    for (let id = 0; id < 100; id++) tracker.move(id, INSIDE, now);
    expect(tracker.move(100, AWAY, now + 2 * HOUR)).toEqual([]);
    expect(ignored).toEqual([{ id: 100, point: AWAY, time: now + 2 * HOUR, reason: 'ahead' }]);
    expect(told(tracker.move(0, AWAY, now + 1000))).toEqual(['0 exit 9']);
    const none = { older: 0, expired: 0, speed: 0, accuracy: 0, zero: 0 };
    expect(tracker.stats()).toEqual({ objects: 100, fences: 1, ignored: { ...none, ahead: 1 } });
  });

  it('report the older fixes of a batch, or with reorder apply them', () => {
    const upload = (tracker) => told(tracker.moveAll([1, 1, 1], [...AWAY, ...INSIDE, ...INSIDE], [3000, 2000, 1000]));
    const plain = depot();
    expect([upload(plain.tracker), plain.reasons()]).toEqual([[], ['older', 'older']]);
    const sorting = depot({ reorder: true });
    expect([upload(sorting.tracker), sorting.reasons()]).toEqual([['1 enter 9', '1 exit 9'], []]);
  });

  it.each([
    [{}, {}, AWAY, ['1 exit 9', '1 enter 9'], []],
    [{}, { exitDelay: 5000 }, AWAY, [], []],
    [{ maxSpeed: 60 }, {}, AWAY, [], ['speed']],
    [{ maxAccuracy: 50 }, {}, AWAY, [], ['accuracy']],
    [{ ignoreZero: true }, {}, [0, -0], [], ['zero']],
  ])('with %j and %j, meet one stray fix at %j', (options, fenceOptions, stray, events, reasons) => {
    const one = depot(options, fenceOptions);
    one.tracker.move(1, INSIDE, 0, { accuracy: 50 });
    const caused = [...one.tracker.move(1, stray, 1000, { accuracy: 51 }), ...one.tracker.move(1, INSIDE, 2000)];
    expect([told(caused), one.reasons()]).toEqual([events, reasons]);
  });

  it('believe three fixes that agree after a bad first one, and take the jump for no journey', () => {
    const { tracker, reasons } = depot({ maxSpeed: 60 });
    tracker.setFence(8, {
      gate: [
        [5, 0],
        [5, 60],
      ],
    });
    tracker.move(1, [0, 0], 0);
    const points = [INSIDE, [80, 0], INSIDE, INSIDE, INSIDE];
    const events = points.map((point, i) => told(tracker.move(1, point, 1000 * (i + 1))));
    expect(events).toEqual([[], [], [], [], ['1 enter 9']]);
    expect(reasons()).toEqual(['speed', 'speed', 'speed', 'speed']);
  });

  it('take a stray fix that is sent three times for one fix', () => {
    const { tracker, reasons } = depot({ maxSpeed: 60 });
    tracker.move(1, INSIDE, 0);
    const events = [1000, 1000, 1000, 2000, 2000, 3000].map((time) => told(tracker.move(1, AWAY, time)));
    expect(events).toEqual([[], [], [], [], [], ['1 exit 9']]);
    expect(reasons()).toHaveLength(5);
  });

  it('believe three undated fixes that agree, though they come in one millisecond', () => {
    vi.spyOn(Date, 'now').mockReturnValue(5000);
    const { tracker } = depot({ maxSpeed: 60 });
    tracker.move(1, AWAY);
    expect([1, 2, 3].map(() => told(tracker.move(1, INSIDE)))).toEqual([[], [], ['1 enter 9']]);
  });

  it('report after the write, after the commit, and not for a rollback or a repeated batch', async () => {
    const store = createStore();
    const seen = [];
    const tracker = new Tracker({ store, onIgnored: ({ time }) => seen.push([time, tracker.stats().ignored.older]) });
    tracker.move(1, [1, 1], 100);
    const late = (time, end) =>
      store.transaction(async (tx) => {
        await tracker.in(tx).move(1, [2, 2], time);
        expect(seen).toEqual([]);
        end();
      });
    await expect(late(1, () => expect.unreachable())).rejects.toThrow();
    await late(2, () => undefined);
    for (let i = 0; i < 2; i++) await tracker.submit({ source: 1, seq: 1, fixes: [{ id: 1, point: [3, 3], time: 3 }] });
    expect(seen).toEqual([
      [2, 1],
      [3, 2],
    ]);
  });

  it('give the caller its events, and a warning, when the listener throws', () => {
    const warning = vi.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
    const { tracker } = depot({ onIgnored: () => JSON.parse('{') });
    expect(told(tracker.moveAll([1, 1], [...INSIDE, ...AWAY], [2, 1]))).toEqual(['1 enter 9']);
    expect(warning).toHaveBeenCalledWith(expect.stringContaining('SyntaxError'), expect.anything());
  });
});

describe('timers', () => {
  const visit = (timers, options) => {
    const { tracker } = depot(options, { dwell: 5 * MINUTE, timers });
    tracker.move(1, INSIDE, 0);
    return tracker.move(1, AWAY, 8 * HOUR).map(({ type, time, cause }) => [type, time, cause]);
  };

  it('let a parked, silent device enter', () => {
    expect(visit(false)).toEqual([]);
    expect(visit(true)).toEqual([
      ['enter', 5 * MINUTE, 'move'],
      ['exit', 8 * HOUR, 'move'],
    ]);
  });

  it('complete before the object expires, but not after', () => {
    expect(visit(true, { ttl: HOUR })).toEqual([
      ['enter', 5 * MINUTE, 'move'],
      ['exit', 8 * HOUR, 'expired'],
    ]);
    expect(visit(true, { ttl: MINUTE })).toEqual([]);
  });

  it("complete by expire and by another object's fix, with the position of the object that waited", () => {
    const { tracker } = depot({ positions: true }, { dwell: 100, exitDelay: 50, timers: true });
    tracker.move(1, INSIDE, 0);
    expect(tracker.expire(99)).toEqual([]);
    expect(tracker.expire(120)).toMatchObject([{ type: 'enter', time: 100, point: INSIDE }]);
    tracker.move(1, [100, 0], 200);
    expect(tracker.members(9)).toEqual([1]);
    expect(tracker.move(2, AWAY, 250)).toMatchObject([{ type: 'exit', object: 1, time: 250, point: [100, 0] }]);
  });

  it('do not take a drive through for a stop when its fixes are uploaded late', () => {
    const { tracker } = depot({}, { dwell: 5 * MINUTE, timers: true });
    tracker.move(2, AWAY, HOUR);
    expect([INSIDE, INSIDE, AWAY].flatMap((point, i) => tracker.move(1, point, 1000 * i))).toEqual([]);
    expect(tracker.expire(2 * HOUR)).toEqual([]);
  });
});

it('completes the dwell of a van that is parked on the edge', () => {
  const tracker = new Tracker();
  tracker.setFence(9, { box: [0, 0, 10, 10] }, { dwell: 40, margin: 2 });
  const events = [9.9, 10.1, 9.9, 10.1, 10.1, 9.9].flatMap((x, i) => tracker.move(1, [x, 5], 10 * i));
  expect(events).toMatchObject([{ type: 'enter', time: 40 }]);
});

describe('fields', () => {
  it('are merged, removed by null, copied both ways, and gone with the object', () => {
    const tracker = new Tracker({ ids: 'string' });
    const fields = JSON.parse('{ "__proto__": "text", "fuel": 0.5, "busy": true, "driver": "\\ud800" }');
    tracker.move('van', [0, 0], 1, { fields });
    fields.fuel = 9;
    tracker.fieldsOf('van').busy = false;
    tracker.move('van', [0, 0], 2, { fields: { driver: null, load: -0, unset: undefined } });
    tracker.move('van', [0, 0], 0, { fields: { fuel: 1 } });
    const expected = [
      ['__proto__', 'text'],
      ['fuel', 0.5],
      ['busy', true],
      ['load', -0],
    ];
    expect(Object.entries(tracker.fieldsOf('van'))).toEqual(expected);
    tracker.remove('van');
    expect(tracker.fieldsOf('van')).toBeUndefined();
    tracker.move('van', [0, 0], 3);
    expect(tracker.fieldsOf('van')).toEqual({});
  });

  it('make an object enter and exit at once where it stands', () => {
    const { tracker } = depot({}, { where: { status: ['free', 0] }, exitDelay: HOUR });
    const events = ['busy', 'free', 0, '0', 'free', null].map((status, i) =>
      told(tracker.move(1, INSIDE, i, { fields: { status } })).join(),
    );
    expect(events).toEqual(['', '1 enter 9', '', '1 exit 9', '1 enter 9', '1 exit 9']);
  });

  it('count in a repeat of a batch, in any order', async () => {
    const { tracker } = depot({ positions: true });
    const send = (details) =>
      tracker.submit({ source: 'a', seq: 1, fixes: [{ id: 1, point: INSIDE, time: 1, ...details }] });
    expect(tracker.nextSeq('a')).toBe(1);
    const reply = await send({ accuracy: 3, fields: { a: 1, b: 'x', c: true } });
    expect(await send({ accuracy: 3, fields: { c: true, b: 'x', a: 1 } })).toEqual(reply);
    for (const changed of [
      {},
      { accuracy: 4, fields: { a: 1, b: 'x', c: true } },
      { accuracy: 3, fields: { a: 1, b: 'x', c: false } },
    ])
      await expect(send(changed)).rejects.toThrow(coded('QUOIN_SEQUENCE'));
    expect([tracker.nextSeq('a'), tracker.nextSeq(1)]).toEqual([2, 1]);
  });

  it('are refused whole if one is bad', async () => {
    const { tracker } = depot();
    const many = Object.fromEntries(Array.from({ length: 1001 }, (_, i) => [i, i]));
    const bad = [
      { a: {} },
      { a: [1] },
      { a: Number.NaN },
      { a: 1n },
      [],
      'text',
      new Map(),
      many,
      { a: 'x'.repeat(70_000) },
    ];
    for (const details of [...bad.map((fields) => ({ fields })), { accuracy: -1 }, { accuracy: '5' }]) {
      expect(() => tracker.move(1, INSIDE, 1, details)).toThrow(INVALID);
      const fixes = [
        { id: 2, point: INSIDE },
        { id: 1, point: INSIDE, ...details },
      ];
      await expect(tracker.submit({ source: 1, seq: 1, fixes })).rejects.toThrow(INVALID);
    }
    expect(() => tracker.move(1, INSIDE, 1, { status: 'busy' })).toThrow(/status.*accuracy, fields/);
    for (const where of [[], 'a', { a: null }, { a: [{}] }, { a: undefined }, many])
      expect(() => tracker.setFence(9, { box: [0, 0, 1, 1] }, { where })).toThrow(INVALID);
    expect([tracker.objects.size, tracker.getFence(9).shape.radius]).toEqual([0, 100]);
  });
});

describe('configure', () => {
  it.each(['sfc', 'dime'])('gives a ttl to a tracker that had none, over %s', async (index) => {
    const store = createStore({ pageSize: 512 });
    const tracker = new Tracker({ store, bounds: [0, 0, 9, 9], index });
    for (let id = 0; id < 2000; id++) tracker.move(id, [1, 1], (id * 7) % 2000);
    tracker.setFence(9, { box: [0, 0, 9, 9] });
    expect(tracker.configure({ ttl: 499 })).toHaveLength(1500);
    await store.compact();
    store.check();
    expect(tracker.expire(2099)).toHaveLength(100);
    expect(Dime.from(tracker.objects.toBuffer()).expire(2109)).toHaveLength(10);
    tracker.configure({ ttl: Infinity });
    expect([tracker.expire(1e9), Dime.from(tracker.objects.toBuffer()).expire(1e9)]).toEqual([[], []]);
    store.check();
  });

  it('is seen by all who open the tracker, and is undone with its transaction', async () => {
    const store = createStore();
    const [one, other] = [new Tracker({ store, ttl: 5, maxSpeed: 1 }), new Tracker({ store })];
    one.configure({ ttl: 6, ignoreZero: true });
    expect(other.toJSON().options).toMatchObject({ ttl: 6, maxSpeed: 1, ignoreZero: true });
    expect(new Tracker({ store, ttl: 6, maxSpeed: 1, reorder: false }).objects.size).toBe(0);
    for (const options of [{ ttl: 5 }, { positions: true }])
      expect(() => new Tracker({ store, ...options })).toThrow(/configure/);
    const onIgnored = vi.fn();
    const undone = store.transaction(async (tx) => {
      await other.in(tx).configure({ ignoreZero: false, onIgnored });
      throw new Error('undone');
    });
    await expect(undone).rejects.toThrow('undone');
    other.move(1, [0, 0]);
    expect([other.objects.size, onIgnored.mock.calls]).toEqual([0, []]);
    other.configure({ onIgnored });
    for (const tracker of [one, other]) tracker.move(1, [0, 0]);
    expect(onIgnored).toHaveBeenCalledOnce();
  });

  it('refuses a bad option, and changes none of the others', () => {
    const tracker = new Tracker();
    for (const bad of [{ maxSpeed: -1 }, { ttl: '5' }, { reorder: 1 }, { onIgnored: 3 }, { space: 'planar' }])
      expect(() => tracker.configure({ positions: true, ...bad })).toThrow(INVALID);
    expect(tracker.toJSON().options.positions).toBeUndefined();
  });
});
