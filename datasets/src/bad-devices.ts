import { requireBetween } from './arguments.js';
import { type DeviceFix, type Place, shifted } from './deliveries.js';
import { createRandom, type Random, randomBetween, randomInteger, randomNormal } from './random.js';

/** The first six are the chance that the fault starts at any one fix. */
export interface Faults {
  /** One fix is 50 m to 50 km off, and claims its usual accuracy. */
  outliers: number;
  /** One to five fixes are at 0, 0, as from a receiver that has no position yet. */
  zeros: number;
  /** One to six fixes come from one mast or Wi-Fi point, and admit to an accuracy of 30 m to 2 km. */
  poorAccuracy: number;
  /** One to three fixes are dated in a wrong zone, 1,024 weeks early, in 1970, or decades ahead. */
  wrongTimes: number;
  /** The link is down for 1 to 20 minutes. The fixes come in one upload afterwards, from half the devices newest first. */
  buffering: number;
  /** The fixes of 10 s to 2 minutes are lost, as in a tunnel. */
  gaps: number;
  /** The share of devices that send nothing from 1 to 5 minutes after they park until they move again. */
  sleepers: number;
  /** The share of devices whose clock is always 1 s to 2 minutes fast or slow. */
  skewedClocks: number;
}

export interface BadDeviceOptions extends Partial<Faults> {
  /** Default 1. */
  seed?: number;
}

/** What a server receives at once. */
export interface Upload {
  /** By the server's clock. */
  arrival: number;
  fixes: DeviceFix[];
}

export const USUAL_FAULTS: Readonly<Faults> = {
  outliers: 0.01,
  zeros: 0.002,
  poorAccuracy: 0.005,
  wrongTimes: 0.002,
  buffering: 0.003,
  gaps: 0.003,
  sleepers: 0.5,
  skewedClocks: 0.1,
};

const [SECOND, MINUTE, HOUR, WEEK] = [1000, 60_000, 3_600_000, 604_800_000];

/** As likely to lie between 1 and 10 as between 10 and 100. */
const anyMagnitude = (random: Random, least: number, most: number): number => least * (most / least) ** random();

const eitherSign = (random: Random): number => (random() < 0.5 ? -1 : 1);

/** An error whose distance is within `accuracy` two times in three, as receivers reckon it. */
const errorOf = (random: Random, accuracy: number): [number, number] => [
  (randomNormal(random) * accuracy) / 1.5,
  (randomNormal(random) * accuracy) / 1.5,
];

function clockJump(random: Random, time: number): number {
  const zone = eitherSign(random) * (1 + randomInteger(random, 12)) * HOUR;
  return [zone, zone, -1024 * WEEK, -time, Math.round(randomBetween(random, 500, 3000)) * WEEK][
    randomInteger(random, 5)
  ];
}

/** Calls `start` where a fault begins, and what that returns on each of up to `longest` fixes in a row. */
function inSpells(
  fixes: DeviceFix[],
  random: Random,
  chance: number,
  longest: number,
  start: (first: DeviceFix) => (fix: DeviceFix) => Partial<DeviceFix>,
): void {
  for (let i = 0; i < fixes.length; i++) {
    if (random() >= chance) continue;
    const spell = fixes.slice(i, i + 1 + randomInteger(random, longest));
    const spoil = start(fixes[i]);
    for (const fix of spell) Object.assign(fix, spoil(fix));
    i += spell.length;
  }
}

/** The fixes that a device takes at all. */
function taken(track: readonly DeviceFix[], random: Random, faults: Faults): DeviceFix[] {
  const awake = random() < faults.sleepers ? randomBetween(random, MINUTE, 5 * MINUTE) : Infinity;
  let moved = -Infinity;
  let gapEnd = -Infinity;
  return track.filter(({ point, time }, i) => {
    if (point.some((value, axis) => value !== track[i - 1]?.point[axis])) moved = time;
    if (time >= gapEnd && random() < faults.gaps) gapEnd = time + anyMagnitude(random, 10 * SECOND, 2 * MINUTE);
    return time >= gapEnd && time - moved <= awake;
  });
}

/** What the device says of them. */
function reported(truth: DeviceFix[], random: Random, faults: Faults): DeviceFix[] {
  const skewed = random() < faults.skewedClocks;
  const skew = skewed ? eitherSign(random) * Math.round(anyMagnitude(random, SECOND, 2 * MINUTE)) : 0;
  const fixes = truth.map(({ id, point, time }) => {
    const accuracy = anyMagnitude(random, 3, 15);
    return { id, point: shifted(point, ...errorOf(random, accuracy)), time: time + skew, accuracy };
  });
  inSpells(fixes, random, faults.outliers, 1, ({ point }) => {
    const [distance, angle] = [anyMagnitude(random, 50, 50_000), 2 * Math.PI * random()];
    return () => ({ point: shifted(point, distance * Math.cos(angle), distance * Math.sin(angle)) });
  });
  inSpells(fixes, random, faults.poorAccuracy, 6, ({ point }) => {
    const accuracy = anyMagnitude(random, 30, 2000);
    const mast = shifted(point, ...errorOf(random, accuracy));
    return () => ({ point: [...mast] as Place, accuracy });
  });
  inSpells(fixes, random, faults.zeros, 5, () => () => ({ point: [0, 0] }));
  inSpells(fixes, random, faults.wrongTimes, 3, (first) => {
    const jump = clockJump(random, first.time);
    return ({ time }) => ({ time: time + jump });
  });
  return fixes;
}

function uploadsOf(track: readonly DeviceFix[], random: Random, faults: Faults): Upload[] {
  const truth = taken(track, random, faults);
  const newestFirst = random() < 0.5;
  const uploads: Upload[] = [];
  let last: Upload | undefined;
  for (const [i, fix] of reported(truth, random, faults).entries()) {
    const { time } = truth[i];
    if (last === undefined || last.arrival < time) {
      const down = random() < faults.buffering;
      const delay = down ? anyMagnitude(random, MINUTE, 20 * MINUTE) : anyMagnitude(random, 100, 3 * SECOND);
      last = { arrival: time + Math.round(delay), fixes: [] };
      uploads.push(last);
    }
    if (newestFirst) last.fixes.unshift(fix);
    else last.fixes.push(fix);
  }
  return uploads;
}

/**
 * What a server receives, in order of arrival, when real devices report these clean tracks. Beside the faults, every fix
 * is some metres off and takes up to 3 s to arrive.
 */
export function generateBadDevices(
  tracks: readonly (readonly DeviceFix[])[],
  options: BadDeviceOptions = {},
): Upload[] {
  const faults = { ...USUAL_FAULTS };
  for (const name of Object.keys(faults) as (keyof Faults)[]) {
    faults[name] = options[name] ?? faults[name];
    requireBetween(name, faults[name], 0, 1);
  }
  const random = createRandom(options.seed ?? 1);
  return tracks.flatMap((track) => uploadsOf(track, random, faults)).sort((a, b) => a.arrival - b.arrival);
}
