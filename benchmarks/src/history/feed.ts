import { createRandom, generateRoadNetwork, randomOrder, Traffic } from '@quoin/datasets';

/** About 20 km by 20 km. */
export const CITY = [-3.1, 53.3, -2.8, 53.48];
export const START = Date.UTC(2026, 0, 1);
/** Milliseconds from one fix of a vehicle to its next. */
export const PERIOD = 30_000;
/** The mean way that it goes in that time, in degrees: about 30 km an hour. */
export const STRIDE = 0.003;
const BATCH = 1000;

export interface Fixes {
  ids: Uint32Array;
  points: Float64Array;
  times: Float64Array;
}

/** The fixes of vehicles on a road network, in order of time. Each vehicle reports once a round, at a moment of its own. */
export class Feed {
  rounds = 0;
  private readonly traffic: Traffic;
  private readonly order: Uint32Array;

  constructor(readonly vehicles: number) {
    this.traffic = new Traffic({ vehicles, speed: STRIDE, network: generateRoadNetwork({ bounds: CITY }) });
    this.order = Uint32Array.from(randomOrder(createRandom(3), vehicles));
  }

  /** The next rounds, in batches. */
  *take(rounds: number): Generator<Fixes> {
    const { order, vehicles } = this;
    for (const last = this.rounds + rounds; this.rounds < last; this.rounds++) {
      const positions = this.traffic.step();
      for (let first = 0; first < vehicles; first += BATCH) {
        const ids = order.subarray(first, first + BATCH);
        const points = new Float64Array(2 * ids.length);
        const times = new Float64Array(ids.length);
        for (let i = 0; i < ids.length; i++) {
          points[2 * i] = positions[2 * ids[i]];
          points[2 * i + 1] = positions[2 * ids[i] + 1];
          times[i] = START + this.rounds * PERIOD + Math.floor(((first + i) * PERIOD) / vehicles);
        }
        yield { ids, points, times };
      }
    }
  }
}
