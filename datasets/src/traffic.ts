import { requireBetween, requireInteger } from './arguments.js';
import { createRandom, type Random, randomInteger } from './random.js';
import { generateRoadNetwork, type RoadNetwork } from './road-network.js';

export interface TrafficOptions {
  vehicles: number;
  /** Default: `generateRoadNetwork({ seed })`. */
  network?: RoadNetwork;
  /** Mean distance in a step; each vehicle keeps from half to one and a half times this. Default: a tenth of the mean road. */
  speed?: number;
  /** Default 1. */
  seed?: number;
}

/** Keeps a step short when a vehicle is trapped among roads of almost no length. */
const MAX_TURNS_IN_A_STEP = 1000;

/**
 * Vehicles that drive along a road network and turn at random, never back unless at a dead end.
 *
 * Each road is two lanes. Lane `n` starts at junction `edges[n]`, and lane `n ^ 1` is its opposite.
 */
export class Traffic {
  readonly network: RoadNetwork;
  /** `x, y` for each vehicle. Moves write to this array in place. */
  readonly positions: Float64Array;
  private readonly random: Random;
  private readonly roadLengths: Float64Array;
  private readonly lanesFrom: number[][];
  private readonly lanes: Uint32Array;
  private readonly travelled: Float64Array;
  private readonly speeds: Float64Array;

  constructor({ vehicles, seed = 1, network = generateRoadNetwork({ seed }), speed }: TrafficOptions) {
    requireInteger('vehicles', vehicles, 0);
    requireBetween('speed', speed ?? 0, 0);
    const { nodes, edges } = network;
    this.network = network;
    this.random = createRandom(seed);
    this.roadLengths = new Float64Array(edges.length / 2).map((_, road) => {
      const [from, to] = [2 * edges[2 * road], 2 * edges[2 * road + 1]];
      return Math.hypot(nodes[to] - nodes[from], nodes[to + 1] - nodes[from + 1]);
    });
    const totalLength = this.roadLengths.reduce((sum, length) => sum + length, 0);
    if (!(totalLength > 0)) throw new RangeError('The network has no road of any length; expected at least one.');
    this.lanesFrom = Array.from({ length: nodes.length / 2 }, () => []);
    for (const [lane, junction] of edges.entries()) this.lanesFrom[junction].push(lane);

    const meanSpeed = speed ?? totalLength / this.roadLengths.length / 10;
    this.speeds = new Float64Array(vehicles).map(() => meanSpeed * (0.5 + this.random()));
    this.lanes = new Uint32Array(vehicles).map(() => randomInteger(this.random, edges.length));
    this.travelled = this.speeds.map((_, vehicle) => this.random() * this.roadLengths[this.lanes[vehicle] >> 1]);
    this.positions = new Float64Array(2 * vehicles);
    for (let vehicle = 0; vehicle < vehicles; vehicle++) this.place(vehicle);
  }

  /** Moves every vehicle and returns `positions`. */
  step(duration = 1): Float64Array {
    for (let vehicle = 0; vehicle < this.lanes.length; vehicle++) this.move(vehicle, duration);
    return this.positions;
  }

  /** Moves one vehicle. */
  move(vehicle: number, duration = 1): void {
    requireBetween('duration', duration, 0);
    let lane = this.lanes[vehicle];
    let travelled = this.travelled[vehicle] + this.speeds[vehicle] * duration;
    for (let turns = 0; travelled > this.roadLengths[lane >> 1] && turns < MAX_TURNS_IN_A_STEP; turns++) {
      travelled -= this.roadLengths[lane >> 1];
      lane = this.laneAfter(lane);
    }
    this.lanes[vehicle] = lane;
    this.travelled[vehicle] = Math.min(travelled, this.roadLengths[lane >> 1]);
    this.place(vehicle);
  }

  private laneAfter(lane: number): number {
    const back = lane ^ 1;
    const exits = this.lanesFrom[this.network.edges[back]];
    // The last exit is left out of the draw, and stands in for the way back.
    const chosen = exits[randomInteger(this.random, exits.length - 1)];
    return chosen === back ? exits[exits.length - 1] : chosen;
  }

  private place(vehicle: number): void {
    const { nodes, edges } = this.network;
    const lane = this.lanes[vehicle];
    const share = this.travelled[vehicle] / (this.roadLengths[lane >> 1] || 1);
    for (let axis = 0; axis < 2; axis++) {
      const from = nodes[2 * edges[lane] + axis];
      this.positions[2 * vehicle + axis] = from + share * (nodes[2 * edges[lane ^ 1] + axis] - from);
    }
  }
}
