import { generatePoints, sequentialIds } from '@quoin/datasets';
import { expect, it } from 'vitest';
import { RBushGeofencer } from '../dist/contenders/rbush-geofencer.js';

const ring = (...flat) => [0, 2, 4, 0].map((at) => flat.slice(at, at + 2));
const FENCES = [
  { shape: { box: [10, 10, 60, 40] }, holds: (x, y) => x >= 10 && x <= 60 && y >= 10 && y <= 40 },
  { shape: { center: [50, 50], radius: 30 }, holds: (x, y) => Math.hypot(x - 50, y - 50) <= 30 },
  { shape: { type: 'Polygon', coordinates: [ring(0, 0, 100, 0, 0, 100)] }, holds: (x, y) => x + y <= 100 },
  {
    shape: { type: 'MultiPolygon', coordinates: [[ring(0, 0, 30, 0, 0, 30)], [ring(100, 100, 70, 100, 100, 70)]] },
    holds: (x, y) => x + y <= 30 || x + y >= 170,
  },
];

it('gives events that keep every membership equal to a scan', () => {
  const geofencer = new RBushGeofencer();
  const members = new Set();
  const apply = (events) => {
    for (const { type, object, fence } of events) {
      expect(members.delete(`${object} in ${fence}`)).toBe(type === 'exit');
      if (type === 'enter') members.add(`${object} in ${fence}`);
    }
  };
  const shapes = FENCES.map(({ shape }, id) => [id, shape]);
  const ids = [...sequentialIds(100)];
  apply(geofencer.addFences(shapes.slice(0, 2)));
  apply(geofencer.addObjects(ids.slice(0, 50), generatePoints({ count: 50 })));
  for (const seed of [2, 3, 4]) {
    const points = generatePoints({ count: 100, seed });
    for (const id of ids) apply(geofencer.move(id, points[2 * id], points[2 * id + 1]));
    if (seed === 2) apply(geofencer.addFences(shapes.slice(2)));
    const scan = FENCES.flatMap(({ holds }, fence) =>
      ids.filter((id) => holds(points[2 * id], points[2 * id + 1])).map((id) => `${id} in ${fence}`),
    );
    expect(members).toEqual(new Set(scan));
  }
});
