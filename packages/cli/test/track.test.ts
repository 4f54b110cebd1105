import { once } from 'node:events';
import { describe, expect, it } from 'vitest';
import { outputOf, parseLines, quoin, resultsOf, start } from './command.js';
import { collection, feature, fileOf, ring } from './scratch.js';

const ZONES = fileOf(
  collection(
    feature('Polygon', [ring(-4, 0, 0, 4), ring(-3, 1, -1, 3)], { name: 'park' }),
    feature('Point', [10, 10], { name: 'stop', Radius: 200 }),
  ),
);
const FIXES = [
  'bus,2026-01-26 10:00:00,-3.5,2,14',
  'bus,2026-01-26 10:01:00,-2,2,14',
  'bus,2026-01-26 10:02:00,10,10.001,15',
];
const csvOf = (rows) => fileOf(`vehicle_id,time,lon,lat,route\n${rows.join('\n')}`);
const brief = (events) => events.map(({ type, object, fence }) => `${object} ${type} ${fence}`);
const track = async (fixes, fences, ...flags) =>
  brief(await resultsOf('track', fileOf(fixes), '--fences', fileOf(fences), ...flags));

describe('track', () => {
  it('prints each event with the place and properties of its fix', async () => {
    const events = await resultsOf('track', csvOf(FIXES), '--fences', ZONES);
    expect(brief(events)).toEqual(['bus enter park', 'bus exit park', 'bus enter stop']);
    expect(events[2]).toMatchObject({
      seq: 3,
      time: '2026-01-26T10:02:00.000Z',
      cause: 'move',
      point: [10, 10.001],
      properties: { route: 15 },
    });
    expect(await outputOf('track', csvOf(FIXES.slice(0, 1)), '--fences', ZONES, '--format', 'csv')).toBe(
      'seq,type,object,fence,time,cause,longitude,latitude,route\n1,enter,bus,park,2026-01-26T10:00:00.000Z,move,-3.5,2,14\n',
    );
  });

  it('warns of fixes out of order, and sorts them on request', async () => {
    const file = csvOf(FIXES.toReversed());
    const { stdout, stderr } = await quoin('track', file, '--fences', ZONES, '-q');
    expect(brief(parseLines(stdout))).toEqual(['bus enter stop']);
    expect(stderr).toMatch(/^Warning: Ignored 2 fixes .* line 3; --sort/);
    expect(await resultsOf('track', file, '--fences', ZONES, '--sort')).toHaveLength(3);
  });

  it('takes boxes, following fences, and the options of a fence from flags or from its own columns', async () => {
    const gates = 'id,minx,miny,maxx,maxy,cross\ngate,1,-1,2,1,\nquiet,3,-1,4,1,false';
    expect(await track('x,y\n0,0\n9,0', gates, '--cross')).toEqual(['1 cross gate']);
    const fixes = 'id,t,x,y\na,0,1,0\nb,0,1.5,0\na,1000,1,0\nb,2000,1.5,0\nb,9000,1.5,0';
    expect(await track(fixes, gates, '--dwell', '2s')).toEqual(['b enter gate']);
    expect(await track(fixes, gates, '--ttl', '5s')).toContain('a exit gate');
    expect(await track(fixes, '{"id":"near-a","follow":"a","radius":1}')).toEqual(['b enter near-a']);
  });

  it('reads the long edge of a fence as --edges says, and warns without it', async () => {
    const [fixes, square] = ['lon,lat\n180,2', collection(feature('Polygon', [ring(178, 0, -178, 4)]))];
    expect(await quoin('track', fileOf(fixes), '--fences', fileOf(square), '-q')).toMatchObject({
      stdout: '',
      stderr: expect.stringMatching(/^Warning: .*line 1: .*--edges shortest/),
    });
    expect(await track(fixes, square, '--edges', 'shortest')).toEqual(['1 enter 1']);
    expect(await track(fixes, 'lon,lat,radius\n180,2,5', '--edges', 'shortest')).toEqual(['1 enter 1']);
  });

  it('takes fences from TopoJSON, and the polygons of one KML placemark as one fence', async () => {
    const objects = { zones: { type: 'Polygon', id: 'park', arcs: [[0]] } };
    const topology = JSON.stringify({ type: 'Topology', arcs: [ring(0, 0, 2, 2)], objects });
    const polygon = (...box) =>
      `<Polygon><LinearRing><coordinates>${ring(...box).join(' ')}</coordinates></LinearRing></Polygon>`;
    const kml = `<kml><Placemark><name>park</name><MultiGeometry>${polygon(5, 5, 6, 6)}${polygon(0, 0, 2, 2)}</MultiGeometry></Placemark></kml>`;
    for (const fences of [topology, kml]) expect(await track('lon,lat\n1,1', fences)).toEqual(['1 enter park']);
  });

  it.each([
    ['JSON Lines', '', (x) => `{"id":"bus","lon":${x},"lat":2}\n`],
    ['CSV', 'id,lon,lat\n', (x) => `bus,${x},2\n`],
  ])(
    'answers a feed of %s while it is still open',
    async (_, header, row) => {
      const { child, ended } = start('track', '-', '--fences', ZONES);
      for (const text of [header + row(-3.5), row(5)]) {
        child.stdin.write(text);
        await once(child.stdout, 'data');
      }
      child.stdin.write(row('"west"'));
      const { code, stdout } = await ended;
      expect([code, brief(parseLines(stdout))]).toEqual([3, ['bus enter park', 'bus exit park']]);
    },
    20_000,
  );

  it.each([
    ['name,lon,lat\nstop,1,1', /line 2: .* needs a "radius"/],
    ['name,lon,lat,radius\nstop,1,1,5\nstop,2,2,5', /line 3: The fence on line 2 is also "stop"/],
    ['name,lon,lat,radius\nstop,1,1,-5', /line 2: .*-5/],
    [collection(feature('LineString', ring(0, 0, 1, 1))), /line 1: A LineString has no inside/],
  ])('refuses the fences %j before any event', async (fences, message) => {
    const run = await quoin('track', csvOf(FIXES), '--fences', fileOf(fences));
    expect(run).toMatchObject({ code: 3, stdout: '', stderr: expect.stringMatching(message) });
  });
});
