// Files that could be misread without a word: each is read right, or the command says what it doubts.
import { describe, expect, it } from 'vitest';
import { outputOf, parseLines, quoin, resultsOf } from './command.js';
import { first, read, remarksOn } from './reading.js';
import { collection, feature, fileOf, newPath } from './scratch.js';

const WORLD = ['--box', '-180,-90,180,90'];
const DEPOT = JSON.stringify(feature('Point', [-2.96, 53.43], { radius: 400 }, 'depot'));
const PASS = `vehicle_id,timestamp,lon,lat
van,2026-03-14T10:00:00Z,-2.90,53.43
van,2026-03-14T10:01:00Z,-2.961,53.43
van,2026-03-14T10:01:10Z,-2.9611,53.43
van,2026-03-14T10:02:00Z,-2.90,53.43`;

async function load(content, ...flags) {
  const store = newPath('.quoin');
  return { store, ...(await quoin('load', fileOf(content), '--store', store, ...flags)) };
}

const exported = async (content, format) =>
  outputOf('search', (await load(content)).store, ...WORLD, '--format', format);

async function track(fixes, fences, ...flags) {
  const run = await quoin('track', fileOf(fixes), '--fences', fileOf(fences), ...flags);
  return { ...run, types: parseLines(run.stdout).map(({ type }) => type) };
}

describe('a heading', () => {
  it.each([
    ['Longitude (°W),Latitude (°N)\n2.99,53.4', [-2.99, 53.4]],
    ['lon_e,lat_s\n151.2,33.9', [151.2, -33.9]],
    ['West longitude,South latitude\n70,33', [-70, -33]],
    ['lon (W),lat\n2.99 E,53.4', [2.99, 53.4]],
    ['lon (E/W),lat (N/S)\n-2.99,53.4', [-2.99, 53.4]],
    ['lon_s,lat_s\n2.99,53.4', [2.99, 53.4]],
    ['lon,lat\ndegrees_west,degrees_north\n2.99,53.4', [-2.99, 53.4]],
    ['lat,NS,lon,EW\n33.9,S,70.6,W', [-70.6, -33.9]],
    ['lon,lat,heading\n1,2,S', [1, 2]],
    ['longitudeE7,latitudeE7\n-29900000,534000000', [-2.99, 53.4]],
    [`lon (rad),lat (rad)\n${Math.PI / 2},0`, [90, 0]],
    ['X (°),Y (°)\n1,2', [1, 2]],
  ])('of coordinates is honoured in %j', async (content, point) => {
    expect(await first(content)).toMatchObject({ space: 'geographic', box: [...point, ...point] });
  });

  it.each([
    ['lon (W),lat\n-2.99,53.4', /"lon \(W\)" is "-2.99", but its heading names a hemisphere/],
    ['lon (ddmm.mm),lat (ddmm.mm)\n12.5,30.5', /"lon \(ddmm.mm\)" is in degrees and minutes/],
    ['x (km),y (m)\n1,2', /"x \(km\)" and "y \(m\)" must have the same unit/],
    ['lon (m),lat (m)\n1,2', /"lon \(m\)" is a length/],
  ])('of coordinates is refused in %j', (content, message) => expect(read(content)).rejects.toThrow(message));

  it.each([
    ['time (s)', '5', 5000],
    ['t_min', '2', 120_000],
    ['timestamp_ms', '1769443022', 1769443022],
    ['Time (UTC+2)', '2026-01-26 12:00', Date.UTC(2026, 0, 26, 10)],
    ['Time (UTC+2)', '2026-01-26 12:00Z', Date.UTC(2026, 0, 26, 12)],
    ['Date (mm/dd/yyyy)', '01/02/2026', Date.UTC(2026, 0, 2)],
  ])('%j makes the time %j', async (heading, cell, time) => {
    expect((await first(`x,y,${heading}\n0,0,${cell}`, { content: 'fixes' })).time).toBe(time);
  });

  it('that names a zone with no offset gets a warning', async () => {
    const { warnings } = await remarksOn('x,y,Time (CET)\n0,0,2026-01-26 12:00', { content: 'fixes' });
    expect(warnings).toMatch(/"Time \(CET\)" names a zone, but is read as UTC/);
  });

  // The van comes within 66 m of the centre, and stays for 10 s.
  it.each([
    ['Radius (km)', '0.4', ['enter', 'exit']],
    ['radius_mi', '0.05', ['enter', 'exit']],
    ['radiusInFeet', '200', []],
    ['radius,Dwell (s)', '400,5', ['enter', 'exit']],
    ['radius,dwell_min', '400,5', []],
    ['radius,margin [km]', '400,5', ['enter']],
  ])('%j of a fence is honoured for %j', async (headings, cells, types) => {
    expect(await track(PASS, `name,lat,lon,${headings}\ndepot,53.43,-2.96,${cells}`)).toMatchObject({ code: 0, types });
  });

  it('of a fence is refused if its unit is unknown, or the plane has none', async () => {
    expect((await track(PASS, 'lat,lon,radius (furlongs)\n1,2,3')).stderr).toMatch(/unit of "radius \(furlongs\)"/);
    expect((await track('x,y\n0,0', 'x,y,radius (km)\n0,300,1')).stderr).toMatch(/"radius \(km\)" has a unit/);
    expect((await track('x,y\n0,0', 'x (m),y (m),radius (km)\n0,300,1')).types).toEqual(['enter']);
  });
});

describe('a warning', () => {
  it('names the likely column when no id repeats', async () => {
    const fixes = 'id,speed,plate,lon,lat\n1,0,AB12,-2.96,53.43\n2,0,AB12,-2.9601,53.43\n3,9,AB12,-2.90,53.43';
    expect((await track(fixes, DEPOT, '-q')).stderr).toMatch(/^Warning: No id repeats.*--id plate/);
    expect(await track(fixes, DEPOT, '-q', '--id', 'plate')).toMatchObject({ stderr: '', types: ['enter', 'exit'] });
  });

  it('names --space geographic when planar coordinates could be degrees', async () => {
    const degrees = 'X,Y\n-2.90,53.43';
    for (const run of [await load(degrees), await load(degrees, '--x', 'X', '--y', 'Y'), await track(degrees, DEPOT)]) {
      expect(run.stderr).toMatch(/Warning: .*--space geographic.*\n.*planar/s);
    }
    for (const [content, ...flags] of [[degrees, '--space', 'planar'], ['x,y\n1,2'], ['x,y\n1.25,200']]) {
      expect((await load(content, '-q', ...flags)).stderr).toBe('');
    }
  });

  it('tells of fences in degrees with fixes in a projection', async () => {
    expect((await track('x,y\n334000,390000', DEPOT)).stderr).toMatch(/Warning: .*same coordinate system/);
  });

  it('gives the first repeated id with its line, and the count is of what was stored', async () => {
    const { stderr, store } = await load('id,name,lon,lat\n1,A,1,2\n1,B,3,4');
    expect(stderr).toMatch(/Loaded 1 geographic record .*\nWarning: 1 record replaced .* the id 1 on line 3/);
    expect((await quoin('load', fileOf('id,lon,lat\n2,0,0\n1,0,0\n2,1,1'), '--store', store)).stderr).toMatch(
      /Loaded 2 geographic records .*\nWarning: 2 records replaced .* the id 1 on line 3/,
    );
  });
});

describe('a stray quote', () => {
  it.each([
    'id,lon,lat,name\n1,1,2,"Mill\n2,1,3,Quay\n3,1,4,"Gate"\n4,1,5,Dock',
    'id,lon,lat,name\n1,1,2,"Mill\n2,1,3,Pipe 5"\n4,1,5,Dock',
    'name\tlon\tlat\n"Mill\t1\t2\nPipe 5"\t1\t3',
    'id;wkt;name\n1;POINT (1 2);"Mill\n2;POINT (1 3);Pipe 5"',
  ])('is refused at its line in %j, and is text with --no-quotes', async (content) => {
    expect(await load(content)).toMatchObject({ code: 3, stderr: expect.stringMatching(/line 2: A quote opens/) });
    expect(await read(content, { quotes: false })).toHaveLength(content.split('\n').length - 1);
  });

  it('is not suspected in an address of several lines', async () => {
    const address = '1, High St, Anfield\nLiverpool, Merseyside, L4, UK';
    expect((await first(`id,lon,lat,address\n1,1,2,"${address}"`)).properties).toEqual({ address });
  });
});

describe('a value comes back as it was', () => {
  it('from CSV that the command wrote', async () => {
    const once = await exported("id,lon,lat,=note,phone\n-a,1,2,=1+1,+44 20\nb,1,3,@home,-\nc,1,4,''- first,-5", 'csv');
    expect(once).toContain("'-a,1,2,'=1+1,'+44 20");
    expect(parseLines(await exported(once, 'jsonl')).map(({ id, properties }) => [id, properties])).toEqual([
      ['-a', { '=note': '=1+1', phone: '+44 20' }],
      ['b', { '=note': '@home', phone: '-' }],
      ['c', { '=note': "'- first", phone: '-5' }],
    ]);
  });

  it('when it is a whole number beyond 2^53', async () => {
    const text = JSON.stringify(
      feature('Point', [1, 2], { cell: 0, text: ': 1234567890123456789', small: 2 ** 53 - 1 }),
    );
    for (const content of [text, `[\n${text}]`]) {
      expect((await first(content.replace(':0', ':617700169958293503'))).properties).toEqual({
        cell: '617700169958293503',
        text: ': 1234567890123456789',
        small: 2 ** 53 - 1,
      });
    }
  });

  it('when its last zero counts', async () => {
    const records = await read('lon,lat,a,b,price\n1,2,1.10,1.9,2.50\n1,3,1.1,1.10,3.00');
    expect(records.map(({ properties }) => properties)).toEqual([
      { a: '1.10', b: '1.9', price: 2.5 },
      { a: '1.1', b: '1.10', price: 3 },
    ]);
    expect((await read(`x,y,a\n${'0,0,1.1\n'.repeat(1000)}0,0,1.10`)).at(-1).properties.a).toBe('1.10');
  });

  it('when it is the property "id" of a feature', async () => {
    const features = [feature('Point', [1, 2], { id: 'r1', name: 'A' }, 'r1')];
    expect(JSON.parse(await exported(collection(...features), 'geojson')).features).toEqual(features);
    expect(await exported(collection(...features), 'csv')).toBe('id,longitude,latitude,name\nr1,1,2,A\n');
  });

  it('when it nests as deep as the limit', async () => {
    const nested = (depth) => `{"lon":1,"lat":2,"p":${'['.repeat(depth - 1)}null${']'.repeat(depth - 1)}}`;
    expect(await exported(nested(1000), 'jsonl')).toContain('['.repeat(999));
    for (const content of [nested(1001), nested(6000), nested(100_000), `[\n${nested(1000)}]`]) {
      expect(await load(content)).toMatchObject({ code: 3, stderr: expect.stringMatching(/limit of 1000 levels/) });
    }
  });
});

it('rows with no coordinates are left out, with a note', async () => {
  const { stderr } = await load('stop_id,stop_lat,stop_lon\nS1,53.40,-2.99\nN1,,\nN2,NA,NA\nS2,53.41,-2.97');
  expect(stderr).toMatch(/Left out 2 records with no coordinates, the first on line 3.\nLoaded 2 /);
});

it('nested coordinates are found, or named by their paths', async () => {
  const content = '{"id":1,"position":{"latitude":53.4,"longitude":-2.99}}';
  for (const flags of [[], ['--lon', 'position.longitude', '--lat', 'position.latitude']]) {
    const { store } = await load(content, ...flags);
    expect(await resultsOf('search', store, ...WORLD)).toMatchObject([{ id: 1, point: [-2.99, 53.4] }]);
  }
});

it('a sequence may mix values of one line and of several', async () => {
  const [one, two] = [2, 3].map((y) => feature('Point', [1, y]));
  const text = [JSON.stringify(one), JSON.stringify(two, null, 1), JSON.stringify(one)].join('\n');
  for (const content of [text, text.replace(/^\{/gm, '\x1e{')]) {
    expect((await read(content)).map(({ line, box }) => `${line} ${box[1]}`)).toEqual(['1 2', '2 3', '13 2']);
  }
  await expect(read('{"x":1,"y":2}\n{"x":1,\n{"x":1,"y":2}')).rejects.toThrow(/line 2: The value that starts here/);
});

it('coordinates off the globe get the likeliest cause', async () => {
  const crs = { type: 'name', properties: { name: 'urn:ogc:def:crs:EPSG::27700' } };
  const projected = { type: 'FeatureCollection', crs, features: [feature('Point', [334000, 390000])] };
  for (const indent of [0, 1])
    await expect(read(JSON.stringify(projected, null, indent))).rejects.toThrow(/EPSG:27700/);
  await expect(read('lon,lat\n181.5,10')).rejects.toThrow(/Longitudes from 0 to 360/);
  await expect(read('lon,lat\n53,120')).rejects.toThrow(/swapped/);
});
