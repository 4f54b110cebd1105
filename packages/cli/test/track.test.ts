import { once } from 'node:events';
import { openStore } from '@quoin/core/node';
import { Tracker } from '@quoin/moving';
import { describe, expect, it } from 'vitest';
import { outputOf, parseLines, piped, quoin, resultsOf, start } from './command.js';
import { collection, feature, fileOf, newPath, ring } from './scratch.js';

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
    [collection(feature('LineString', ring(0, 0, 1, 1))), /line 1: A LineString has no inside.*--radius/],
    ['wkt,radius\n"MULTILINESTRING((0 0,1 1),(2 2,3 3))",5', /line 2: Part 2 of the line/],
    ['wkt,gate\n"LINESTRING(0 0,1 1,2 0)",yes', /line 2: .*two points/],
    ['lon,lat,radius,where\n1,1,5,route!=14', /line 2: "where" is "route!=14", but must be COLUMN=VALUE/],
    ['lon,lat,radius,exit delay (weeks)\n1,1,5,2', /line 2: The unit of "exit delay \(weeks\)"/],
  ])('refuses the fences %j before any event', async (fences, message) => {
    const run = await quoin('track', csvOf(FIXES), '--fences', fileOf(fences));
    expect(run).toMatchObject({ code: 3, stdout: '', stderr: expect.stringMatching(message) });
  });
});

const YARD = 'id,minx,miny,maxx,maxy\nyard,10,10,20,20';
const run = (fixes, fences, ...flags) => quoin('track', fileOf(fixes), '--fences', fileOf(fences), ...flags);
const timeline = ({ stdout }) => parseLines(stdout).map((e) => `${e.object} ${e.type} ${Date.parse(e.time) / 1000}`);

describe('track, with bad devices', () => {
  const FAULTY = `id,t (s),x,y,acc
a,1,15,15,5
a,2,0,0,5
a,3,15,15,
a,4,900,15,5
a,5,25,15,300
a,4000000000,25,15,5
a,2,25,15,5
b,100,50,50,5
c,1,15,15,5
a,101,15,15,5`;

  it('ignores what the flags say, and ends with the count by reason', async () => {
    const flags = '--ignore-zero --max-speed 70 --max-accuracy 100 --max-ahead 1m --ttl 98s -q'.split(' ');
    const filtered = await run(FAULTY, YARD, ...flags);
    expect(timeline(filtered)).toEqual(['a enter 1']);
    expect(filtered.stderr.match(/1 fix .*line \d+/g)).toEqual([
      '1 fix older than the one before, first on line 8',
      '1 fix that had expired by --ttl on arrival, first on line 10',
      '1 fix dated beyond --max-ahead, first on line 7',
      '1 fix too fast for --max-speed, first on line 5',
      '1 fix too vague for --max-accuracy, first on line 6',
      '1 fix at 0, 0, for --ignore-zero, first on line 3',
    ]);
    expect(timeline(await run(FAULTY, YARD))).toHaveLength(5);
    expect((await run('x,y\n1,1', YARD)).stderr).toMatch(/No fix was ignored.\n$/);
  });

  it('reads the accuracy in the unit of its heading, or from a nested field', async () => {
    const stop = 'lon,lat,radius\n1,1,50';
    expect(await track('lon,lat,Accuracy (ft)\n1,1,300\n2,2,400', stop, '--max-accuracy', '100')).toEqual([
      '1 enter 1',
    ]);
    const nested = '{"lon":1,"lat":1,"gps":{"error":101}}';
    expect(await track(nested, stop, '--max-accuracy', '100', '--accuracy', 'gps.error')).toEqual([]);
  });

  it('reorders a file, and what arrives together on a feed', async () => {
    const fixes = 'id,t (s),x,y\na,3,30,30\na,2,15,15\na,1,15,15\n';
    expect(timeline(await run(fixes, YARD, '--reorder'))).toEqual(['a enter 1', 'a exit 3']);
    const fed = await piped(fixes, 'track', '-', '--fences', fileOf(YARD), '--reorder');
    expect(timeline(fed)).toEqual(['a enter 1', 'a exit 3']);
  });

  it('gives the event of a timer the fix that started it', async () => {
    for (const back of [300, 28_800]) {
      const fixes = `id,t (s),x,y,note\na,0,15,15,parked\na,${back},30,30,gone`;
      expect(parseLines((await run(fixes, YARD, '--dwell', '5m', '--timers')).stdout)).toMatchObject([
        { type: 'enter', time: '1970-01-01T00:05:00.000Z', point: [15, 15], properties: { note: 'parked' } },
        { type: 'exit', point: [30, 30], properties: { note: 'gone' } },
      ]);
    }
  });

  it.each([
    [YARD, ['--exit-delay', '5s', '--timers']],
    ['minx,miny,maxx,maxy,exit_delay_s,Timers\n10,10,20,20,5,yes', []],
    ['{"box":[10,10,20,20],"exitDelay":5000,"timers":true}', ['--exit-delay', '1h']],
    ['minx,miny,maxx,maxy,EXITDELAY\n10,10,20,20,5000', ['--timers']],
  ])('delays the exit from %j with %j', async (fences, flags) => {
    const fixes = 'id,t (s),x,y\na,0,15,15\na,1,30,30\na,2,15,15\na,3,30,30\nb,60,0,1';
    expect(timeline(await run(fixes, fences, ...flags))).toEqual(['a enter 0', 'a exit 8']);
  });

  it('keeps a convoy together, wherever the file is cut into batches', async () => {
    const rows = Array.from(
      { length: 600 },
      (_, i) => `van ${i % 2},${i >> 1},${100 * (i >> 1)},${i % 2},${'-'.repeat(999)}`,
    );
    const near = '{"id":"near","follow":"van 0","radius":5}';
    expect(await track(`id,t,x,y,pad\n${rows.join('\n')}`, near)).toEqual(['van 1 enter near']);
  });

  it.each([
    [['--max-accuracy', '5'], 3, /--max-accuracy needs accuracies/],
    [['--max-accuracy', '5', '--accuracy', 'err'], 3, /no column "err" for --accuracy/],
    [['--max-accuracy', '5', '--accuracy', 'note'], 3, /line 2: "note" is "fine", not a number/],
    [['--max-speed', '5'], 3, /--max-speed needs times/],
    [['--accuracy', 'note'], 2, /--accuracy needs --max-accuracy/],
    [['--where', 'busy'], 2, /--where is "busy", but must be COLUMN=VALUE/],
  ])('refuses %j', async (flags, code, message) => {
    const stderr = expect.stringMatching(message);
    expect(await run('x,y,note\n15,15,fine', YARD, ...flags)).toMatchObject({ code, stdout: '', stderr });
  });
});

describe('track, with fields, routes and gates', () => {
  const SHIFTS = 'id,t,x,y,Route,busy\na,1,15,15,14,true\nb,1,15,15,14A,true\na,2,15,15,14,false\nb,2,15,15,,true';

  it('takes fields from the columns that a where names', async () => {
    expect(await track(SHIFTS, YARD, '--where', 'route=14|15, busy=true')).toEqual(['a enter yard', 'a exit yard']);
    expect(await track('x,y,Route Name\n15,15,14', YARD, '--where', 'route_name=14')).toEqual(['1 enter yard']);
    expect(await track(SHIFTS, YARD, '--where', 'object=b')).toEqual(['b enter yard']);
    for (const where of ['"route=14A"', '{"route":["14A"]}']) {
      const own = `{"id":"yard","box":[10,10,20,20],"where":${where}}`;
      expect(await track(SHIFTS, own, '--where', 'busy=false')).toEqual(['b enter yard', 'b exit yard']);
    }
    expect(await track(SHIFTS, '{"box":[10,10,20,20],"where":"by the docks"}')).toHaveLength(2);
    expect((await run(SHIFTS, YARD, '--where', 'rout=14', '-q')).stderr).toMatch(/^Warning: .*no field "rout"/);
  });

  it.each([
    ['wkt,radius\n"LINESTRING(0 0,10 0,10 10)",2', []],
    ['wkt\n"MULTILINESTRING((0 0,10 0),(10 0,10 10))"', ['--radius', '2']],
    ['{"route":[[0,0],[10,0],[10,10]],"radius":2}', []],
  ])('reads %j as a route', async (fences, flags) => {
    expect(await track('x,y\n5,3\n5,1\n11,5\n5,5', fences, ...flags)).toEqual(['1 enter 1', '1 exit 1']);
  });

  it.each([
    ['wkt\n"LINESTRING Z(0 0 7,0 10 7,0 10 7)"', []],
    ['wkt,gate\n"LINESTRING(0 0,0 10)",true', ['--radius', '2']],
    ['{"gate":[[0,0],[0,10]]}', []],
  ])('reads %j as a gate', async (fences, flags) => {
    const { stdout } = await run('x,y\n-1,5\n1,5\n-1,5', fences, ...flags);
    expect(parseLines(stdout).map(({ type, direction }) => `${type} ${direction}`)).toEqual([
      'cross right',
      'cross left',
    ]);
  });

  it('prints the direction and the point in every format', async () => {
    const printed = async (format) =>
      (await run('x,y,direction\n-1,5,in\n1,5,in', '{"gate":[[0,0],[0,10]]}', '--format', format)).stdout;
    expect(await printed('csv')).toBe(
      'seq,type,object,fence,time,cause,direction,x,y,properties.direction\n1,cross,1,1,,move,right,1,5,in\n',
    );
    expect(JSON.parse(await printed('geojson')).features).toMatchObject([
      { geometry: { coordinates: [1, 5] }, properties: { direction: 'right', 'properties.direction': 'in' } },
    ]);
  });
});

describe('track --store', () => {
  const head = 'id,t (s),x,y,status,fuel\n';
  const resume = (store, rows, ...flags) => quoin('track', fileOf(head + rows), '--store', store, ...flags);

  it('goes on from its last run, and changes only the options that are given', async () => {
    const store = newPath('.quoin');
    const flags = ['--store', store, '--ignore-zero', '--max-speed', '1', '--where', 'status=busy', '--fields', 'fuel'];
    expect(timeline(await run(`${head}a,1,15,15,busy,7\nb,50,16,16,busy,8`, YARD, ...flags))).toHaveLength(2);
    const second = await resume(store, 'b,51,0,0,busy,8\nb,52,19,19,idle,8', '--max-speed', 'inf', '--ttl', '10s');
    expect(parseLines(second.stdout)).toMatchObject([
      { seq: 3, type: 'exit', object: 'a', cause: 'expired', point: [15, 15] },
      { seq: 4, type: 'exit', object: 'b', cause: 'move', point: [19, 19] },
    ]);
    expect(await resultsOf('check', store)).toMatchObject([{ options: { ttl: 10_000, ignoreZero: true } }]);
    const opened = await openStore(store);
    const tracker = new Tracker({ store: opened, name: 'fleet', ignoreZero: true, maxSpeed: Infinity, ttl: 10_000 });
    expect(tracker.fieldsOf('b')).toEqual({ status: 'idle', fuel: 8 });
    await opened.close();
  });

  it('changes nothing for a bad fence, and prints what it has applied before a bad row', async () => {
    const store = newPath('.quoin');
    await resume(store, 'a,1,15,15,,');
    const bad = await resume(store, 'a,2,15,15,,', '--fences', fileOf(`${YARD}\nbad,5,5,,`));
    expect(bad).toMatchObject({ code: 3, stdout: '' });
    const fixes = '{"id":"a","t":3000,"x":30,"y":30}\n{"id":"a","t":4000,"x":15,"y":15,"s":[]}';
    const cut = await run(fixes, YARD, '--store', store, '--fields', 's');
    expect([cut.code, timeline(cut)]).toEqual([3, ['a enter 1', 'a exit 3']]);
    expect(cut.stderr).toMatch(/line 2: Field "s"/);
  });
});
