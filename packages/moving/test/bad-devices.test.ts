import { generateBadDevices, generateDeliveries } from '@quoin/datasets';
import { Tracker } from '@quoin/moving';
import { afterEach, describe, expect, it, vi } from 'vitest';

/** What a live fleet should use. The two delays are long enough to outlast a few bad fixes in a row. */
const LIVE = {
  tracker: { maxAhead: 300_000, maxSpeed: 70, maxAccuracy: 100, ignoreZero: true, reorder: true, ttl: 86_400_000 },
  fences: { margin: 20, dwell: 30_000, exitDelay: 90_000 },
};
const DEFAULTS = { tracker: {}, fences: {} };

afterEach(() => vi.useRealTimers());

/** By van: the sites that it has entered, in order, and whether it has left each. */
async function visitsFound(sites, uploads, setUp) {
  vi.useFakeTimers({ toFake: ['Date'] });
  const tracker = new Tracker({ space: 'geographic', ids: 'string', ...setUp.tracker });
  for (const [site, center] of sites.entries()) tracker.setFence(`${site}`, { center, radius: 60 }, setUp.fences);
  const visits = {};
  for (const [i, { arrival, fixes }] of uploads.entries()) {
    vi.setSystemTime(arrival);
    const [{ id, point, time, accuracy }] = fixes;
    const events =
      fixes.length === 1
        ? tracker.move(id, point, time, { accuracy })
        : await tracker.submit({ source: i, seq: 1, fixes });
    for (const { object, type, fence } of events) {
      visits[object] ??= [];
      if (type === 'enter') visits[object].push({ site: +fence, left: false });
      else visits[object].findLast(({ site }) => site === +fence).left = true;
    }
  }
  return visits;
}

function fleet(seed, faults) {
  const { sites, tracks, stops } = generateDeliveries({ vans: 20, seed });
  const truth = {};
  for (const { id, site } of stops) truth[id] = [...(truth[id] ?? []), { site, left: true }];
  const clean = tracks
    .flat()
    .sort((a, b) => a.time - b.time)
    .map((fix) => ({ arrival: fix.time, fixes: [fix] }));
  const bad = generateBadDevices(tracks, { ...faults, seed });
  return { truth, clean: (setUp) => visitsFound(sites, clean, setUp), bad: (setUp) => visitsFound(sites, bad, setUp) };
}

/** How many visits one account has that the other lacks. */
function surplus(visits, other) {
  const entries = (list = []) => list.map(({ site }) => site);
  let count = 0;
  for (const [van, events] of Object.entries(visits)) {
    const unmatched = entries(other[van]);
    for (const entry of entries(events)) {
      if (unmatched.includes(entry)) unmatched.splice(unmatched.indexOf(entry), 1);
      else count++;
    }
  }
  return count;
}

describe('a fleet of bad devices', () => {
  it.each([1, 2, 3])('has the visits of its clean tracks with the live set-up (seed %d)', async (seed) => {
    const { truth, clean, bad } = fleet(seed);
    expect(await clean(LIVE)).toEqual(truth);
    expect(await bad(LIVE)).toEqual(truth);
    expect(await bad(DEFAULTS)).not.toEqual(await clean(DEFAULTS));
  });

  it('loses visits without the filters, and gains some without the delays', async () => {
    const { truth, bad } = fleet(1);
    expect(surplus(truth, await bad({ ...LIVE, tracker: {} }))).toBeGreaterThan(10);
    expect(surplus(await bad({ ...LIVE, fences: {} }), truth)).toBeGreaterThan(10);
  });

  it('gains visits from timers, which one fast clock or a few lost fixes complete', async () => {
    const { truth, bad } = fleet(1);
    expect(surplus(await bad({ ...LIVE, fences: { ...LIVE.fences, timers: true } }), truth)).toBeGreaterThan(0);
  });

  // A device may fall asleep before it has sent good fixes for a whole dwell, so over many fleets the two accounts differ a little.
  it.runIf(process.env.QUOIN_LONG)('has over 99.5% of its visits right, in 40 fleets', async () => {
    let [all, lost, invented] = [0, 0, 0];
    for (let seed = 1; seed <= 40; seed++) {
      const { truth, bad } = fleet(seed);
      const found = await bad(LIVE);
      all += surplus(truth, {});
      lost += surplus(truth, found);
      invented += surplus(found, truth);
    }
    expect((lost + invented) / all).toBeLessThan(0.005);
  });
});
