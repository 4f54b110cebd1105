import { boundsOf, generateRoadNetwork, Traffic } from '@quoin/datasets';
import { describe, expect, it } from 'vitest';

const roadsOf = ({ edges }) => Array.from({ length: edges.length / 2 }, (_, i) => [edges[2 * i], edges[2 * i + 1]]);
const pointAt = (flat, i) => [flat[2 * i], flat[2 * i + 1]];
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

describe('traffic', () => {
  const network = generateRoadNetwork({ junctions: 64, bounds: [-4, 50, 4, 58] });

  it('has a connected network that fills its bounds', () => {
    const reached = new Set([0]);
    for (const node of reached) {
      for (const road of roadsOf(network)) if (road.includes(node)) reached.add(road[0]).add(road[1]);
    }
    expect(reached.size).toBe(64);
    expect(boundsOf(network.nodes)).toEqual([-4, 50, 4, 58]);
  });

  it('keeps every vehicle moving, on a road and within its speed', () => {
    const traffic = new Traffic({ vehicles: 20, network, speed: 0.4 });
    const roads = roadsOf(network).map((road) => road.map((node) => pointAt(network.nodes, node)));
    for (let step = 0; step < 30; step++) {
      const before = traffic.positions.slice();
      traffic.step();
      for (let vehicle = 0; vehicle < 20; vehicle++) {
        const at = pointAt(traffic.positions, vehicle);
        const detours = roads.map(([a, b]) => distance(a, at) + distance(at, b) - distance(a, b));
        expect(Math.min(...detours)).toBeLessThan(1e-9);
        expect(distance(at, pointAt(before, vehicle))).toBeGreaterThan(0);
        expect(distance(at, pointAt(before, vehicle))).toBeLessThanOrEqual(0.6);
      }
    }
  });

  it('never turns back where the road goes on', () => {
    const line = { nodes: Float64Array.of(0, 0, 1, 0, 2, 0, 3, 0), edges: Uint32Array.of(0, 1, 2, 1, 2, 3) };
    const traffic = new Traffic({ vehicles: 1, network: line, speed: 0.05 });
    const xs = Array.from({ length: 1000 }, () => traffic.step()[0]);
    const turns = xs.filter((x, i) => (x - xs[i - 1]) * (xs[i + 1] - x) < 0);
    expect(turns.length).toBeGreaterThan(5);
    expect(turns.filter((x) => x > 0.1 && x < 2.9)).toEqual([]);
  });

  it('depends on the seed alone', () => {
    const positions = (seed) => new Traffic({ vehicles: 10, seed }).step(50);
    expect(positions(3)).toEqual(positions(3));
    expect(positions(3)).not.toEqual(positions(4));
  });

  it('gets past roads of no length, and refuses a network of nothing else', () => {
    const nodes = Float64Array.of(5, 5, 0, 0, 1, 0);
    const traffic = new Traffic({ vehicles: 20, network: { nodes, edges: Uint32Array.of(0, 0, 1, 2) } });
    expect(traffic.step().every(Number.isFinite)).toBe(true);
    expect(() => new Traffic({ vehicles: 1, network: { nodes, edges: Uint32Array.of(0, 0) } })).toThrow(/no road/);
  });
});
