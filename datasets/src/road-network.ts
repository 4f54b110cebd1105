import { requireInteger } from './arguments.js';
import { boundsOf } from './coordinates.js';
import { createRandom, randomOrder } from './random.js';

/** Straight two-way roads between junctions. */
export interface RoadNetwork {
  /** `x, y` for each junction. */
  nodes: Float64Array;
  /** Two junction numbers for each road. */
  edges: Uint32Array;
}

export interface RoadNetworkOptions {
  /** Rounded up to a square number. Default 6,400, about the size of a town's network. */
  junctions?: number;
  /** Default `[0, 0, 100, 100]`. */
  bounds?: ArrayLike<number>;
  /** Default 1. */
  seed?: number;
}

/** How far a junction strays from the middle of its grid cell. Under half a cell, roads seldom cross between junctions. */
const JITTER = 0.35;
/** Share of the grid's streets kept beyond those that connect it, which leaves about 1.3 roads a junction. */
const LOOP_SHARE = 0.3;

/** Moves and stretches a network so that it fills `bounds`. */
export function fitRoadNetwork({ nodes, edges }: RoadNetwork, bounds: ArrayLike<number>): RoadNetwork {
  const from = boundsOf(nodes);
  const fitted = nodes.map((value, i) => {
    const axis = i % 2;
    const share = (value - from[axis]) / (from[axis + 2] - from[axis] || 1);
    return Math.min(bounds[axis] + share * (bounds[axis + 2] - bounds[axis]), bounds[axis + 2]);
  });
  return { nodes: fitted, edges };
}

function gridStreets(side: number): [number, number][] {
  const streets: [number, number][] = [];
  for (let node = 0; node < side * side; node++) {
    if ((node + 1) % side !== 0) streets.push([node, node + 1]);
    if (node + side < side * side) streets.push([node, node + side]);
  }
  return streets;
}

/** A connected network: a random spanning tree of an irregular grid, with some loops. */
export function generateRoadNetwork(options: RoadNetworkOptions = {}): RoadNetwork {
  const { junctions = 6400, bounds = [0, 0, 100, 100], seed = 1 } = options;
  requireInteger('junctions', junctions, 2);
  const random = createRandom(seed);
  const side = Math.ceil(Math.sqrt(junctions));
  const nodes = new Float64Array(side * side * 2).map((_, i) => {
    const node = i >> 1;
    return (i % 2 === 0 ? node % side : Math.floor(node / side)) + (2 * random() - 1) * JITTER;
  });

  const parent = new Uint32Array(side * side).map((_, node) => node);
  const districtOf = (start: number) => {
    let node = start;
    while (parent[node] !== node) {
      parent[node] = parent[parent[node]];
      node = parent[node];
    }
    return node;
  };
  const streets = gridStreets(side);
  const edges: number[] = [];
  for (const street of randomOrder(random, streets.length)) {
    const [from, to] = streets[street];
    if (districtOf(from) !== districtOf(to) || random() < LOOP_SHARE) edges.push(from, to);
    parent[districtOf(from)] = districtOf(to);
  }
  return fitRoadNetwork({ nodes, edges: Uint32Array.from(edges) }, bounds);
}
