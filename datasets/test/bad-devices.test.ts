import { generateBadDevices, generateDeliveries, USUAL_FAULTS } from '@quoin/datasets';
import { describe, expect, it } from 'vitest';

// No wrong zone moves one fix onto the time of another.
const FLEET = { vans: 8, interval: 10_007 };
const { tracks } = generateDeliveries(FLEET);
const NONE = Object.fromEntries(Object.keys(USUAL_FAULTS).map((name) => [name, 0]));
const TRUE_POINTS = new Map(tracks.flat().map(({ id, time, point }) => [`${id} ${time}`, point]));

/** The marks that the faults have left on some uploads. */
function marksOf(uploads) {
  const marks = new Set();
  for (const { fixes } of uploads) {
    if (fixes.length > 1) marks.add('batch');
    for (const { id, time, point, accuracy } of fixes) {
      const truth = TRUE_POINTS.get(`${id} ${time}`);
      if (truth === undefined) marks.add('misdated');
      else if (point[0] === 0 && point[1] === 0) marks.add('zero');
      else if (accuracy >= 30) marks.add('vague');
      else if (Math.abs(point[1] - truth[1]) > 0.001) marks.add('stray');
    }
  }
  if (uploads.flatMap(({ fixes }) => fixes).length < TRUE_POINTS.size) marks.add('lost');
  return [...marks];
}

describe('bad devices', () => {
  it.each([
    ['outliers', 'stray'],
    ['zeros', 'zero'],
    ['poorAccuracy', 'vague'],
    ['wrongTimes', 'misdated'],
    ['skewedClocks', 'misdated'],
    ['buffering', 'batch'],
    ['gaps', 'lost'],
    ['sleepers', 'lost'],
  ])('with only %s have only the mark "%s"', (fault, mark) => {
    expect(marksOf(generateBadDevices(tracks, { ...NONE, [fault]: 0.5 }))).toEqual([mark]);
  });

  it('follow their seed, arrive in order, and leave the tracks as they were', () => {
    const uploads = generateBadDevices(tracks, { seed: 2 });
    expect(JSON.stringify(generateBadDevices(tracks, { seed: 2 }))).toBe(JSON.stringify(uploads));
    expect(generateBadDevices(tracks, { seed: 3 })[0]).not.toEqual(uploads[0]);
    expect(uploads.every(({ arrival }, i) => i === 0 || arrival >= uploads[i - 1].arrival)).toBe(true);
    expect(JSON.stringify(tracks)).toBe(JSON.stringify(generateDeliveries(FLEET).tracks));
  });

  it('refuse a chance beyond 1', () => {
    expect(() => generateBadDevices(tracks, { gaps: 2 })).toThrow(/gaps is 2/);
  });
});
