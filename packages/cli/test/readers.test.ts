import { gzipSync } from 'node:zlib';
import { InputError, readBoxes } from '@quoin/cli/readers';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { first, read } from './reading.js';
import { collection, feature, fileOf, folder, ring } from './scratch.js';

const meaning = (records) => records.map(({ id, box, space, properties }) => ({ id, box, space, properties }));
const lines = (values) => values.map((value) => JSON.stringify(value)).join('\n');

const CLEAN = `id,name,lon,lat,riders,open,time
02134,Café Zürich,-2.925,53.444,1200.5,true,2026-01-26T15:57:02
00501,Peña’s €1,8.5417,47.3769,7,false,2026-02-03T09:30:00
`;
const EXPECTED = [
  ['02134', -2.925, 53.444, { name: 'Café Zürich', riders: 1200.5, open: true, time: '2026-01-26T15:57:02' }],
  ['00501', 8.5417, 47.3769, { name: 'Peña’s €1', riders: 7, open: false, time: '2026-02-03T09:30:00' }],
].map(([id, x, y, properties]) => ({ id, box: [x, y, x, y], space: 'geographic', properties }));
const FLAT = EXPECTED.map(({ id, box, properties }) => ({ id, lon: box[0], lat: box[1], ...properties }));
const FEATURES = EXPECTED.map(({ id, box, properties }) => feature('Point', box.slice(0, 2), properties, id));

describe('the same records', () => {
  it.each(
    Object.entries({
      'a clean CSV file': CLEAN,
      'a byte-order mark': `\ufeff${CLEAN}`,
      'UTF-16 with tabs': iconv.encode(CLEAN.replaceAll(',', '\t'), 'utf-16le', { addBOM: true }),
      'UTF-16 with no mark': iconv.encode(CLEAN, 'utf-16be'),
      'Windows-1252': iconv.encode(CLEAN, 'windows-1252'),
      'separate accents': CLEAN.normalize('NFD'),
      gzip: gzipSync(CLEAN),
      'CRLF line ends': CLEAN.replaceAll('\n', '\r\n'),
      'CR line ends': CLEAN.replaceAll('\n', '\r'),
      'semicolons and decimal commas': CLEAN.replaceAll(',', ';').replaceAll('.', ',').replace('1200', '1.200'),
      'a sep line': `sep=|\n${CLEAN.replaceAll(',', '|')}`,
      'quotes and spaces': CLEAN.replace(/[^,\n]+/g, ' "$&"'),
      'other spellings of the header': CLEAN.replace('id,name,lon,lat', 'ID ,name,Longitude (°),stop_LAT'),
      'blank rows and a trailing separator': CLEAN.replaceAll('\n', ',\n  \n,,,\n'),
      'a title that mentions coordinates': `Longitude, latitude of "our" stops\n# 2026\n\n${CLEAN}`,
      'a padded title': `Longitude,latitude,,,,,\n${CLEAN}`,
      'a row of units': CLEAN.replace('\n', '\n,,deg,deg,,,\n'),
      'a row of hemispheres': CLEAN.replace('\n', '\n,,E,N,,,\n'),
      'a row of totals': `${CLEAN}Total,,5.6167,100.8209,1207.5,,\n`,
      'compass letters and exponents': CLEAN.replace('-2.925', '2.925° W').replace('53.444', '5.3444e+1'),
      'a typographic minus': CLEAN.replace('-2.925', '−2.925'),
      'day-first dates': CLEAN.replace('2026-01-26T', '26/01/2026 ').replace('2026-02-03T', '03/02/2026 '),
      'JSON Lines': `${lines(FLAT)}\n\n`,
      'a JSON array': JSON.stringify(FLAT, null, 2),
      'objects over several lines': FLAT.map((one) => JSON.stringify(one, null, 1)).join('\n'),
      'a feature collection on one line': collection(...FEATURES),
      'a feature collection with its type last': JSON.stringify(
        { features: FEATURES, type: 'FeatureCollection' },
        null,
        1,
      ),
      'a GeoJSON sequence': lines(FEATURES).replace(/^/gm, '\x1e'),
    }),
  )('come from %s', async (_, content) => {
    expect(meaning(await read(content))).toEqual(EXPECTED);
  });

  it('come from a large file, wherever its chunks end, with the right lines', async () => {
    const names = Array.from({ length: 5000 }, (_, i) => `Рали ${'語'.repeat(i % 7)}\n😀${i}`);
    const csv = `name,x,y\r\n${names.map((name, i) => `"${name}",${i},0\r\n`).join('')}`;
    const json = `[\r\n${names.map((name, x) => `{"name":${JSON.stringify(name)},\r\n"x":${x},"y":0}`).join(',\r\n')}]`;
    for (const content of [csv, iconv.encode(csv, 'utf-16'), json]) {
      const found = (await read(content)).map(({ line, box, properties }) => `${line} ${box[0]} ${properties.name}`);
      expect(found).toEqual(names.map((name, i) => `${2 + 2 * i} ${i} ${name}`));
    }
  });
});

describe('columns', () => {
  it.each([
    ['x,y\n1,2', {}, 'planar', [1, 2, 1, 2]],
    ['x,y\n1,2', { space: 'geographic' }, 'geographic', [1, 2, 1, 2]],
    ['x,y,lat,lng\n1,2,3,4', {}, 'geographic', [4, 3, 4, 3]],
    ['xmin,xmax,minY,max_y\n1,2,3,4', {}, 'planar', [1, 3, 2, 4]],
    ['west,south,east,north\n170,1,-170,2', {}, 'geographic', [170, 1, -170, 2]],
    ['a,B\n1,2', { coordinates: ['b', 'a'] }, 'planar', [2, 1, 2, 1]],
    ['x,y\n"1,234",5', { decimal: '.' }, 'planar', [1234, 5, 1234, 5]],
    ['x;y\n1,234;5', {}, 'planar', [1.234, 5, 1.234, 5]],
    ['x;y\n1.234;5,5', {}, 'planar', [1234, 5.5, 1234, 5.5]],
    ['{"box":[1,2,3,4],"properties":{"x":9,"y":9}}', {}, 'planar', [1, 2, 3, 4]],
  ])('of %j with %j are %s', async (content, options, space, box) => {
    expect(await first(content, options)).toMatchObject({ space, box });
  });

  it.each([
    ['id,x,y\n7,0,0\n007,0,0\n12345678901234567890,0,0', [7, '007', '12345678901234567890']],
    ['zip,x,y\n10001,0,0\n02134,0,0', ['10001', '02134']],
    ['zip,x,y\n10001,0,0\n10001,1,1', [undefined, undefined]],
    ['id,x,y\n1.0,0,0\n2.0,0,0', [1, 2]],
    ['id,x,y\n1.0,0,0\n1.10,0,0', ['1.0', '1.10']],
    ['name,x,y\nEsso,1,1\nShell,2,2\nTotal,4,4', [undefined, undefined, undefined]],
    [collection(feature('Point', [0, 0], { id: 1 }, 'own'), feature('Point', [0, 0], { id: 2 })), ['own', 2]],
  ])('of %j give the ids %j', async (content, ids) => {
    expect((await read(content)).map(({ id }) => id)).toEqual(ids);
  });

  it('of fixes take the vehicle as the id, not the row number', async () => {
    expect((await first('id,vehicle_id,x,y\n1,bus,0,0', { content: 'fixes' })).id).toBe('bus');
  });

  it('keep as text what a number would spoil, and __proto__ as a name', async () => {
    const { properties } = await first('x,y,route,code,phone,__proto__,none\n0,0,14,007,+4415,a,\n0,0,10A,8,+4416,b,');
    expect(JSON.stringify(properties)).toBe('{"route":"14","code":"007","phone":"+4415","__proto__":"a","none":null}');
  });

  it('are read in a code page that is named', async () => {
    const record = await first(iconv.encode('x,y,имя\n0,0,Рали', 'windows-1251'), { encoding: 'windows-1251' });
    expect(record.properties).toEqual({ имя: 'Рали' });
    for (const saved of ['windows-1251', 'utf-8']) {
      const fence = await first(iconv.encode('name,x,y\nРали,0,0', saved), {
        content: 'fences',
        encoding: 'windows-1251',
      });
      expect(fence.id).toBe('Рали');
    }
  });
});

describe('times', () => {
  it.each([
    ...['2026-01-26T15:57:02Z', '2026-01-26 15:57:02', '2026-01-26T21:27:02+05:30', '2026-01-26 10:57:02 -0500'],
    ...['26/01/2026 15:57:02', '1/26/26 3:57:02 PM', '26.01.2026 15:57:02', '2026/01/26 15:57:02.000'],
    ...['26-Jan-2026 15:57:02', 'January 26, 2026, 3:57:02 pm', 'Mon, 26 Jan 2026 15:57:02 GMT', '20260126T155702Z'],
    ...['20260126155702', '1769443022', '1769443022000', '1769443022000000', '46048.6646064815'],
  ])('may be spelled %s', async (time) => {
    expect((await first(`x,y,time\n0,0,"${time}"`, { content: 'fixes' })).time).toBe(Date.UTC(2026, 0, 26, 15, 57, 2));
  });

  it.each([
    ['x,y,date,time\n0,0,2026-02-01,09:30', {}, Date.UTC(2026, 1, 1, 9, 30)],
    ['x,y,time\n0,0,01/02/2026\n0,0,13/02/2026', {}, Date.UTC(2026, 1, 1)],
    ['x,y,time\n0,0,01/02/2026', { dateOrder: 'mdy' }, Date.UTC(2026, 0, 2)],
    ['x,y,time\n0,0,5', {}, 5],
    ['x,y,time\n0,0,5', { timeUnit: 's' }, 5000],
  ])('of %j follow the file and %j', async (content, options, time) => {
    expect((await first(content, { content: 'fixes', ...options })).time).toBe(time);
  });
});

describe('a geometry', () => {
  const members = [feature('Point', [9, 9]).geometry, feature('MultiPoint', [[-1, 0]]).geometry];
  it.each([
    [feature('Point', [1, 2, 300]), [1, 2, 1, 2]],
    [feature('linestring', ring(1, 2, 3, 4)), [1, 2, 3, 4]],
    [feature('MultiPolygon', [[ring(1, 2, 3, 4)], [ring(5, 0, 6, 1)]]), [1, 0, 6, 4]],
    [feature('MultiPolygon', [[ring(170, 0, 180, 1)], [ring(-180, 0, -175, 1)]]), [170, 0, -175, 1]],
    [feature('Polygon', [ring(170, 0, 185, 1)]), [170, 0, -175, 1]],
    [feature('Polygon', [ring(-180, -90, 180, -60)]), [-180, -90, 180, -60]],
    [{ type: 'GeometryCollection', geometries: members }, [-1, 0, 9, 9]],
  ])('%j has the box %j', async (value, box) => {
    expect([...(await readBoxes(fileOf(JSON.stringify(value)))).boxes]).toEqual(box);
  });

  it('that is null or empty is left out, with a note', async () => {
    const notes = [];
    const content = collection({ type: 'Feature', geometry: null }, feature('Polygon', []), feature('Point', [1, 2]));
    expect(await read(content, { note: (text) => notes.push(text) })).toHaveLength(1);
    expect(notes).toEqual(['Left out 2 features with no geometry, the first on line 1.']);
  });
});

describe('a refusal', () => {
  const many = '0,0,é\n'.repeat(20_000);
  const refusals = [
    ['', /line 1: The file is empty/],
    ['Report\n\na,b\n1,2', /line 3: There are no coordinates among "a", "b"/],
    ['from_lon,from_lat,to_lon,to_lat\n1,2,3,4', /line 1: Both "from_lon" and "to_lon"/],
    ['x,y,a,a\n1,2,3,4', /line 1: Two columns are named "a"/],
    ['x,y\n1,2\n\n3,', /line 4: "y" is empty/],
    ['x,y\n1,2\n0x10,2', /line 3: "x" is "0x10", not a number/],
    ['x,y\n1,2\n1e999,2', /line 3: "x" is "1e999", not a number/],
    ['x,y\n1,5,2,5', /line 2: The row has 4 fields, but the header on line 1 has 2/],
    ['x,y,name\n1,2,a\n1,2', /line 3: The row has 2 fields/],
    ['x,y,name\n1,2,a\n1,2,"b\n1,2,c\n', /line 3: A quote opens/],
    ['x,y\n"1,234",5', /line 2: The comma in "1,234" may mark decimals or thousands; give --decimal/],
    ['x;y\n1,5;2\n1.5;2', /line 3: "x" is "1.5", not a number with the decimal mark ","/],
    ['lon,lat\n1,2\n53,120', /line 3: Latitude 120 is beyond ±90/],
    ['minx,miny,maxx,maxy\n5,0,2,1', /line 2: The box has a minimum x of 5/],
    ['x,y,time\n0,0,01/02/2026', /line 2: The date "01\/02\/2026" may start with the day or the month/],
    ['x,y,time\n0,0,2026-02-28\n0,0,2026-02-30', /line 3: The time "2026-02-30" is not a date/],
    ['x,y,time\n0,0,13/01/2026\n0,0,01/13/2026', /line 3: The time "01\/13\/2026"/],
    [iconv.encode('x,y,n\n0,0,a\n0,0,Рали', 'windows-1251'), /line 3: The text is not UTF-8.*--encoding/],
    [Buffer.concat([Buffer.from(`x,y,n\n${many}0,0,`), Buffer.of(0xe9)]), /line 20002: The text is only partly UTF-8/],
    [gzipSync(CLEAN).subarray(0, 60), /the gzip data is damaged/],
    ['PK\x03\x04....', /The zip archive or workbook is damaged/],
    ['{"x":1,"y":2}\n\n{"x":1,"y":NaN}', /line 3: This is not valid JSON/],
    ['{"x":1,"y":2}\n[1,2]', /line 2: Expected an object/],
    ['{"id":1e20,"x":1,"y":2}', /line 1: The id is .* below 2\^53/],
    ['[\n{"x":1,"y":2},\n{"x":1,,}]', /line 3: This is not valid JSON/],
    ['[\n{"x":1,"y":2},\n{"x":1', /line 3: The file ends before/],
    [`[\n\n${JSON.stringify(feature('Circle', [1, 2]), null, 1)}]`, /line 3: "Circle" is not a GeoJSON geometry/],
    [collection(feature('Polygon', ring(0, 0, 1, 1))), /line 1: Expected coordinates, not 0/],
  ];

  it.each(refusals.map((pair) => pair.toReversed()))('says %s', async (message, content) => {
    const error = await read(content, { content: 'fixes' }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });

  it('names a file that cannot be read', async () => {
    await expect(readBoxes(`${folder}/absent.csv`)).rejects.toThrow(/Cannot read .*absent.csv: no such file/);
    await expect(readBoxes(folder)).rejects.toThrow(InputError);
  });
});
