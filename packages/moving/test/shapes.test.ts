import { createStore } from '@quoin/core';
import { Tracker } from '@quoin/moving';
import { describe, expect, it } from 'vitest';
import { coded } from './script.js';

const INVALID = coded('QUOIN_INVALID_ARGUMENT');

const square = (x, y, size) => ({
  type: 'Polygon',
  coordinates: [[0, size, size, 0, 0].map((dx, i) => [x + dx, y + (i === 2 || i === 3 ? size : 0)])],
});
const feature = (geometry) => ({ type: 'Feature', properties: {}, geometry });
const LINE = {
  type: 'LineString',
  coordinates: [
    [0, 0],
    [9, 9],
  ],
};

function drive(shape, points, options, trackerOptions) {
  const tracker = new Tracker(trackerOptions);
  tracker.setFence(9, shape, options);
  return points.map((point, time) =>
    tracker
      .move(1, point, time)
      .map((event) => event.direction ?? event.type)
      .join(),
  );
}

describe('GeoJSON as a fence or an area', () => {
  const overlapping = [square(0, 0, 2), square(1, 1, 2)];
  const SHAPES = [
    feature({ type: 'GeometryCollection', geometries: overlapping }),
    { type: 'FeatureCollection', features: [...overlapping, null, LINE].map(feature) },
    { type: 'GeometryCollection', geometries: [LINE, ...overlapping] },
  ];

  it.each(SHAPES)('is the union of the polygons of a $type', async (shape) => {
    const points = [
      [0.5, 0.5],
      [1.5, 1.5],
      [3, 3],
      [5, 5],
      [0.5, 2.5],
    ];
    expect(drive(shape, points)).toEqual(['enter', '', '', 'exit', '']);
    const store = createStore();
    const tracker = new Tracker({ store });
    tracker.moveAll([0, 1, 2, 3, 4], points.flat());
    const { objects } = tracker;
    expect([objects.search(shape).sort(), objects.count(shape), objects.collides(shape)]).toEqual([[0, 1, 2], 3, true]);
    expect(await store.transaction((tx) => tracker.in(tx).objects.search(shape, { filter: (id) => id > 1 }))).toEqual([
      2,
    ]);
  });

  it('finds objects on both sides of the antimeridian', () => {
    const tracker = new Tracker({ space: 'geographic' });
    tracker.moveAll([1, 2, 3, 4], [179, 1, -179, 1, 0, 1, -180, 1]);
    expect(tracker.objects.search(square(178, 0, 4)).sort()).toEqual([1, 2, 4]);
  });

  it('is refused if it has no polygon', () => {
    const tracker = new Tracker();
    const bad = [
      LINE,
      feature(LINE),
      feature(null),
      { type: 'FeatureCollection', features: [] },
      { type: 'FeatureCollection' },
    ];
    for (const shape of [...bad, { type: 'FeatureCollection', features: [square(0, 0, 1)] }]) {
      expect(() => tracker.setFence(1, shape)).toThrow(INVALID);
      expect(() => tracker.objects.search(shape)).toThrow(INVALID);
    }
  });
});

describe('a gate', () => {
  const gate = [
    [0, 0],
    [0, 10],
  ];

  it('gives the side on which a hop ends, and nothing for one past its end', () => {
    const points = [
      [-1, 5],
      [1, 5],
      [1, 6],
      [-1, 6],
      [-1, 11],
      [1, 11],
      [-1, 9],
    ];
    expect(drive({ gate }, points, { dwell: 5 })).toEqual(['', 'right', '', 'left', '', '', 'left']);
  });

  it('counts a crossing once when fixes fall exactly on it, and not at all if the object turns back', () => {
    const points = [
      [-1, 5],
      [0, 5],
      [0, 6],
      [1, 5],
      [0, 5],
      [1, 5],
      [0, 0],
      [-1, 5],
    ];
    expect(drive({ gate }, points)).toEqual(['', '', '', 'right', '', '', '', 'left']);
  });

  it('remembers the side of an object that stands on it when it is set again, unless it has changed', () => {
    const after = (again) => {
      const tracker = new Tracker();
      tracker.setFence(9, { gate });
      tracker.moveAll([1, 1], [-1, 5, 0, 5]);
      tracker.setFence(9, { gate: again });
      return tracker.move(1, [1, 5]).map(({ direction }) => direction);
    };
    expect([after(gate), after(gate.toReversed())]).toEqual([['right'], []]);
  });

  it('lies across the antimeridian, or along it', () => {
    const globe = { space: 'geographic' };
    const across = {
      gate: [
        [179, 0],
        [-179, 0],
      ],
    };
    const points = [
      [-179.5, -1],
      [179.5, 1],
      [-179.5, -1],
      [0, -1],
      [0, 1],
    ];
    expect(drive(across, points, {}, globe)).toEqual(['', 'left', 'right', '', '']);
    expect(drive(across, points, { edges: 'straight' }, globe)).toEqual(['', '', '', '', 'right']);
    const along = {
      gate: [
        [180, -5],
        [180, 5],
      ],
    };
    expect(
      drive(
        along,
        [
          [179, 0],
          [-180, 0],
          [-179, 0],
          [179, 0],
        ],
        {},
        globe,
      ),
    ).toEqual(['', '', 'right', 'left']);
  });
});

it('holds what is within the radius of a route, in metres on the globe', () => {
  const route = {
    route: [
      [179.99, 60],
      [-179.99, 60],
      [-179.99, 60.1],
    ],
    radius: 100,
  };
  const points = [
    [180, 60.0008],
    [-179.9917, 60.05],
    [-179.992, 60.05],
    [-179.98, 60.05],
    [-179.98, 60.1008],
    [-180, 60.1008],
  ];
  expect(drive(route, points, { cross: true }, { space: 'geographic' })).toEqual([
    'enter',
    '',
    'exit',
    'cross',
    '',
    'cross',
  ]);
});

it('describes routes, gates and the further options as they were given, and refuses bad ones', () => {
  const tracker = new Tracker();
  const line = [
    [0, 0],
    [1, 1],
  ];
  const options = { cross: true, dwell: 1, margin: 2, exitDelay: 3, timers: true, where: { a: [1, 'b'], c: false } };
  tracker.setFence(1, { route: line, radius: 4 }, options);
  tracker.setFence(2, { gate: line });
  tracker.getFence(1).options.where.a.pop();
  expect(tracker.getFence(1)).toEqual({ shape: { route: line, radius: 4 }, options });
  expect(tracker.getFence(2)).toEqual({ shape: { gate: line }, options: { cross: true, dwell: 0, margin: 0 } });
  expect([tracker.fencesAt([0.5, 0.5]), tracker.fencesAt([9, 9]), tracker.lastSeq]).toEqual([[1], [], 0]);
  const bad = [
    { route: line },
    { route: [[0, 0]], radius: 1 },
    { route: [0, 0], radius: 1 },
    { gate: [line[0], line[0]] },
  ];
  for (const shape of [...bad, { gate: [...line, [2, 2]] }, { gate: line, radius: 1 }])
    expect(() => tracker.setFence(3, shape)).toThrow(INVALID);
  expect(tracker.fenceIds()).toEqual([1, 2]);
});
