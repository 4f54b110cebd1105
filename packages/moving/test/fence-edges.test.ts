import { createStore } from '@quoin/core';
import { loadCountries } from '@quoin/datasets/node';
import { Tracker } from '@quoin/moving';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';

let warnings = [];
beforeEach(() => {
  warnings = [];
  vi.spyOn(process, 'emitWarning').mockImplementation((message) => warnings.push(message));
});
afterEach(() => vi.restoreAllMocks());

function polygon(...xy) {
  const ring = xy.flatMap((x, i) => (i % 2 ? [] : [[x, xy[i + 1]]]));
  return { type: 'Polygon', coordinates: [[...ring, ring[0]]] };
}

const FIJI = polygon(178, -18, 179.5, -18.2, -179, -18, -178, -17, -179, -16, 179.5, -15.8);
const SEAM = [180, -17, -180, -17, 0, -17];

/** Which of the points are members, if they come before the fence and if they come after it. */
function membersOf(shape, options, points) {
  const ids = Array.from({ length: points.length / 2 }, (_, id) => id);
  const [early, late] = [0, 1].map(() => new Tracker({ space: 'geographic' }));
  early.moveAll(ids, points);
  for (const tracker of [early, late]) tracker.setFence(1, shape, options);
  late.moveAll(ids, points);
  expect(early.members(1)).toEqual(late.members(1));
  expect(late.getFence(1)).toEqual({ shape, options: { cross: false, dwell: 0, margin: 0, ...options } });
  return late.members(1);
}

it('reads a ring across the antimeridian the short way, unless told otherwise', () => {
  expect(membersOf(FIJI, {}, SEAM)).toEqual([0, 1]);
  expect(membersOf(FIJI, { edges: 'straight' }, SEAM)).toEqual([2]);
  expect(() => membersOf(FIJI, { edges: 'long' }, SEAM)).toThrow(/Option edges/);
  expect(warnings).toEqual([]);
});

it('closes a ring around the globe over the nearer pole', () => {
  const cap = polygon(-180, -70, -90, -71, 0, -69, 90, -70, 178, -70);
  expect(membersOf(cap, {}, [0, -90, 179, -80, -180, -75, 0, -60, 0, 90])).toEqual([0, 1, 2]);
});

it('reads a square from 178 to −178 the long way with one warning, or the short way if told', () => {
  const square = polygon(178, -18, -178, -18, -178, -16, 178, -16);
  expect(membersOf(square, { edges: 'shortest' }, SEAM)).toEqual([0, 1]);
  expect(warnings).toEqual([]);
  const tracker = new Tracker({ space: 'geographic' });
  for (const id of [1, 2]) tracker.setFence(id, square);
  expect(warnings).toEqual([expect.stringMatching(/fence 1 .* edges /)]);
  expect(membersOf(square, {}, SEAM)).toEqual([2]);
});

it('measures margins and hops by the same reading', () => {
  const tracker = new Tracker({ space: 'geographic' });
  tracker.setFence(1, FIJI, { margin: 50_000, cross: true });
  const told = (id, ...points) =>
    tracker
      .moveAll(
        points.map(() => id),
        points.flat(),
      )
      .map(({ type }) => type);
  expect(told(1, [179, -17], [-177.7, -17])).toEqual(['enter']);
  expect(told(1, [-177.3, -17])).toEqual(['exit']);
  expect(told(2, [179.9, -25], [-179.9, -10])).toEqual(['cross']);
  expect(told(3, [0, -25], [0, -10])).toEqual([]);
});

it('puts northern Iceland in Iceland and the South Pole in Antarctica', () => {
  const tracker = new Tracker({ space: 'geographic', ids: 'string' });
  for (const { properties, geometry } of loadCountries('110m')) tracker.setFence(properties.name, geometry);
  const places = [
    [-18.1, 65.5],
    [0, -90],
    [-175, 66.8],
    [0, -16.5],
  ];
  const fences = places.map((point, i) => tracker.move(`${i}`, point).map(({ fence }) => fence));
  expect([fences, warnings]).toEqual([[['Iceland'], ['Antarctica'], ['Russia'], []], []]);
});

it('keeps the long way for a polygon as format 1 stored it', () => {
  const store = createStore();
  const tracker = new Tracker({ store, space: 'geographic' });
  tracker.setFence(1, FIJI, { edges: 'straight' });
  const { fences } = tracker.writer.parts;
  // Format 1 has zeros after the stamp.
  fences.set(1, fences.contents.get(1).slice().fill(0, 5));
  tracker.moveAll([0, 1, 2], SEAM);
  expect([tracker.members(1), tracker.getFence(1).options]).toEqual([[2], { cross: false, dwell: 0, margin: 0 }]);
});
