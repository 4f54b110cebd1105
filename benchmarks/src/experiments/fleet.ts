import { createRandom, type Random, randomInteger, Traffic } from '@quoin/datasets';
import type { Box } from '../baselines/box.js';
import { type Setting, seedOf } from './experiment.js';
import { networkOf, SPACE, tuples } from './stand-ins.js';

/** How far a vehicle goes between two fixes, in a space 100 wide. */
const SPEED = 0.5;

/** Vehicles that drive on the setting's roads. The same arguments give the same journeys. */
export class Fleet {
  readonly random: Random;
  private readonly traffic: Traffic;
  private readonly size: number;

  constructor(setting: Setting, size: number, stream: number) {
    const seed = seedOf(setting, stream);
    this.size = size;
    this.random = createRandom(seed);
    this.traffic = new Traffic({ vehicles: size, network: networkOf(setting), speed: SPEED, seed });
  }

  positions(): number[][] {
    return tuples(this.traffic.positions, 2);
  }

  /** Moves a vehicle, by default any, and returns it with its new position. */
  move(id = randomInteger(this.random, this.size)): [id: number, point: number[]] {
    this.traffic.move(id);
    return [id, this.positionOf(id)];
  }

  /** A window around any vehicle. */
  window(percent: number): Box {
    return squareAround(this.positionOf(randomInteger(this.random, this.size)), percent);
  }

  /** True this often. */
  chance(percent: number): boolean {
    return 100 * this.random() < percent;
  }

  private positionOf(id: number): number[] {
    return [this.traffic.positions[2 * id], this.traffic.positions[2 * id + 1]];
  }
}

export function squareAround([x, y]: number[], percent: number): Box {
  const reach = (SPACE[2] * Math.sqrt(percent / 100)) / 2;
  return [x - reach, y - reach, x + reach, y + reach];
}
