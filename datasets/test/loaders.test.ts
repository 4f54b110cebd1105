import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  loadCounties,
  loadCountySegments,
  loadPlaces,
  loadWorldSegments,
  readRoadNetwork,
  WORLD_SEGMENT_COUNT,
} from '@quoin/datasets/node';
import { afterAll, describe, expect, it } from 'vitest';

describe('real data', () => {
  it('puts Paris where it is', () => {
    const { points, places } = loadPlaces();
    const paris = places.findIndex(({ name, country }) => name === 'Paris' && country === 'FR');
    expect(points.length).toBe(2 * places.length);
    expect(points[2 * paris]).toBeCloseTo(2.35, 1);
    expect(points[2 * paris + 1]).toBeCloseTo(48.85, 1);
  });

  it('gives as many segments of the world as it says, and the first of them on request', () => {
    const all = loadWorldSegments(Infinity);
    expect(all.length).toBe(4 * WORLD_SEGMENT_COUNT);
    expect(loadWorldSegments(1000)).toEqual(all.slice(0, 4000));
  });

  it('gives each edge of a county once among the segments that border it', () => {
    const cook = loadCounties().find(({ id }) => id === '17031');
    expect(cook).toMatchObject({ name: 'Cook', state: 'Illinois', geometry: { type: 'Polygon' } });
    const [ring] = cook.geometry.coordinates;
    const edges = ring
      .slice(1)
      .map((to, i) => [0, 1].flatMap((axis) => [to[axis], ring[i][axis]].sort((a, b) => a - b)));
    const { boxes, borders } = loadCountySegments();
    const found = borders.flatMap((counties, i) =>
      counties.some(({ id }) => id === cook.id) ? [[0, 2, 1, 3].map((side) => boxes[4 * i + side])] : [],
    );
    expect(found.sort()).toEqual(edges.sort());
  });
});

describe('road files', () => {
  const folder = mkdtempSync(join(tmpdir(), 'quoin-roads-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const NODES = '10 0 0\n20 1.5 -2\n30 3e2 4\n';
  const read = (nodes, edges = '0 10 20 2.5\n1 30 20 298.6\n') => {
    writeFileSync(join(folder, 'nodes.txt'), nodes);
    writeFileSync(join(folder, 'edges.txt'), edges);
    return readRoadNetwork(join(folder, 'nodes.txt'), join(folder, 'edges.txt'));
  };

  it.each([
    ['plain text', NODES],
    ['a byte-order mark and Windows line ends', `\ufeff${NODES.replaceAll('\n', '\r\n')}`],
    ['UTF-16', Buffer.from(`\ufeff${NODES}`, 'utf16le')],
    ['big-endian UTF-16 with no mark', Buffer.from(NODES, 'utf16le').swap16()],
    ['a title, a header, comments and blank lines', `Town roads\nid x y\n\n# surveyed\n${NODES}\n`],
    ['commas', NODES.replaceAll(' ', ',')],
    ['semicolons', NODES.replaceAll(' ', ';')],
    ['tabs', NODES.replaceAll(' ', '\t')],
  ])('are read with %s', (_, nodes) => {
    expect(read(nodes)).toEqual({ nodes: Float64Array.of(0, 0, 1.5, -2, 300, 4), edges: Uint32Array.of(0, 1, 2, 1) });
  });

  it.each([
    ['', undefined, /nodes.txt has no rows/],
    ['10 0 0\n20 1\n', undefined, /nodes.txt, line 2: found "20 1"; expected "id x y"/],
    ['10 0 0\n20 1,5 2\n', undefined, /line 2: x is "1,5"/],
    ['ID,Y,X\n10,0,0\n', undefined, /line 1: the columns are "ID,Y,X"/],
    ['10 NaN NaN\n', undefined, /line 1: x is "NaN"/],
    ['10 0 0\n10 1 1\n', undefined, /line 2: node 10 appears again/],
    [NODES, '0 10 99 1\n', /edges.txt, line 1: to is 99/],
  ])('are refused with the line and cause: %j', (nodes, edges, message) => {
    expect(() => read(nodes, edges)).toThrow(message);
  });

  it('are named when missing', () => {
    expect(() => readRoadNetwork(join(folder, 'absent'), folder)).toThrow(/Cannot read .*absent/);
  });
});
