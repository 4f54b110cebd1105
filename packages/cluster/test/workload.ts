import { createRandom } from '@quoin/datasets';

export const SIDE = 100;

/** Options that the `extended` writes put to work. */
export const FILTERS = {
  ttl: 1200,
  maxAhead: 60_000,
  maxAccuracy: 50,
  ignoreZero: true,
  reorder: true,
  positions: true,
};

/** Seeded writes, as `[method, ...args]`: batches from three sources, with late and silent objects, among other writes. */
export function* writes(seed, { objects = 200, batch = 50, strings = false, extended = false } = {}) {
  const random = createRandom(seed);
  const below = (limit) => Math.floor(random() * limit);
  const pick = (choices) => choices[below(choices.length)];
  const idOf = (n) => (strings ? `${['bus', 'a.b', '*', '> é界\n'][n % 4]}${n}` : n % 7 === 0 ? n * 2 ** 33 : n);
  const point = () => [SIDE * random(), SIDE * random()];
  const fence = (n) => {
    const [x, y] = point();
    const ring = [
      [x, y],
      [x + 30, y],
      [x, y + 30],
      [x, y],
    ];
    const shapes = [
      { box: [x, y, x + 25, y + 25] },
      { center: [x, y], radius: 15 },
      { type: 'Polygon', coordinates: [ring] },
    ];
    const options = [undefined, { cross: true }, { dwell: 300 }, { margin: 3 }];
    if (extended) {
      if (n % 6 === 5)
        return [
          'setFence',
          idOf(n),
          {
            gate: [
              [x, 0],
              [y, SIDE],
            ],
          },
        ];
      shapes.push({ route: [[x, y], point()], radius: 5 });
      options.push({ dwell: 200, timers: true }, { exitDelay: 150, timers: true }, { where: { kind: ['van', 'bus'] } });
    }
    return ['setFence', idOf(n), pick(shapes), pick(options)];
  };
  const places = Array.from({ length: objects }, point);
  const seqs = { a: 0, 7: 0, 'gate.way *': 0 };
  let time = 1_000_000;
  const fix = () => {
    // The objects with high numbers seldom report, and so expire.
    const n = Math.floor(objects * random() ** 2);
    places[n] = places[n].map((value) => Math.abs((value + 20 * (random() - 0.5)) % SIDE));
    time += below(4);
    const sent = { id: idOf(n), point: places[n], time: random() < 0.1 ? time - below(1500) : time };
    if (!extended || random() < 0.6) return sent;
    const kind = pick(['van', 'bus', 'car', null]);
    return {
      ...sent,
      ...pick([
        { accuracy: 100 * random(), time: time + 90 },
        { point: [0, 0], time: time + 70 },
        { time: 1e15 },
        { fields: { kind } },
      ]),
    };
  };
  for (let n = 0; n < 12; n++) yield fence(n);
  for (;;) {
    const choice = random();
    const name = pick(Object.keys(seqs));
    if (choice < 0.06) yield fence(below(16));
    else if (choice < 0.08) yield ['removeFence', idOf(below(16))];
    else if (choice < 0.14) yield ['remove', idOf(below(objects / 10))];
    else
      yield [
        'submit',
        { source: name === '7' ? 7 : name, seq: ++seqs[name], fixes: Array.from({ length: below(2 * batch) }, fix) },
      ];
  }
}

/** Each object's events in order, without what numbers them. */
export function byObject(events) {
  const lists = {};
  for (const { seq: _, cursor: __, ...event } of events) {
    lists[event.object] ??= [];
    lists[event.object].push(event);
  }
  return lists;
}

/** The next `count` events of a subscription. */
export async function take(client, count, after?) {
  const events = [];
  for await (const event of client.subscribe({ after })) if (events.push(event) === count) break;
  return events;
}

export const sorted = (ids) => [...ids].sort();
