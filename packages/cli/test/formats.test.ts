import { writeFileSync } from 'node:fs';
import { zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { first, read, recordsIn, remarksOn } from './reading.js';
import { collection, feature, newPath, ring } from './scratch.js';
import { dbfOf, shpOf } from './writers.js';

const zipOf = (files) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, one]) => [name, Buffer.from(one)])));
const geometries = (records) => records.map(({ geometry }) => geometry);
const geometry = (type, coordinates) => ({ type, coordinates });

describe('TopoJSON', () => {
  const topology = (objects, more = {}) =>
    JSON.stringify({
      type: 'Topology',
      bbox: [0, 0, 3, 1],
      arcs: [ring(0, 0, 1, 1), ring(2, 0, 3, 1)],
      objects,
      ...more,
    });
  const plots = (...ids) => ({
    type: 'GeometryCollection',
    geometries: ids.map((id, i) => ({ type: 'Polygon', id, arcs: [[i]], properties: { n: i } })),
  });

  it('gives its polygons, not its bbox, on one line or on many', async () => {
    const text = topology({ plots: plots('a', 'b') });
    for (const content of [text, JSON.stringify(JSON.parse(text), null, 1)]) {
      expect(await read(content)).toMatchObject([
        { id: 'a', space: 'geographic', geometry: geometry('Polygon', [ring(0, 0, 1, 1)]), properties: { n: 0 } },
        { id: 'b', box: [2, 0, 3, 1] },
      ]);
    }
  });

  it('is read by its first layer, with a warning, or by the one that is named', async () => {
    const transform = { scale: [0.5, 0.5], translate: [10, 20] };
    const text = topology({ plots: plots('a'), well: { type: 'Point', coordinates: [2, 4] } }, { transform });
    expect((await remarksOn(text)).warnings).toBe('Read the layer "plots", but not "well"; --layer chooses.');
    expect(geometries(await read(text, { layer: 'well' }))).toEqual([geometry('Point', [11, 22])]);
    await expect(read(text, { layer: 'roads' })).rejects.toThrow(/no layer "roads", only "plots", "well"/);
  });

  it.each([
    ['a', 'a'],
    ['a', undefined],
  ])('loses no feature when the ids are %s and %s', async (...ids) => {
    const records = await read(topology({ plots: plots(...ids) }));
    expect(records.map(({ id, properties }) => [id, properties.id])).toEqual(ids.map((id) => [undefined, id]));
  });

  it('is refused if an arc is missing', async () => {
    await expect(read(topology({ plots: plots('a', 'b', 'c') }))).rejects.toThrow(/Geometry 3 of the layer "plots"/);
  });
});

describe('a Shapefile', () => {
  const shp = shpOf(1, [[-2.99, 53.4], [1, 1], null, [3, 4]]);
  const columns = { NAME: 'C', CELL: 'N', DEPTH: 'N', BUILT: 'D', OPEN: 'L' };
  const rows = [
    [' ', 'Рали', '617700169958293503', '1.50', '18990131', 'T'],
    ['*', 'deleted', '', '', '', ''],
    [' ', 'nowhere', '', '', '', ''],
    [' ', '', '7', '*****', '00000000', '?'],
  ];
  const expected = [
    [[-2.99, 53.4], { NAME: 'Рали', CELL: '617700169958293503', DEPTH: 1.5, BUILT: '1899-01-31', OPEN: true }],
    [[3, 4], { NAME: null, CELL: 7, DEPTH: null, BUILT: null, OPEN: null }],
  ];
  const meaning = (records) => records.map(({ box, properties }) => [box.slice(0, 2), properties]);

  it('is read with the files beside it, or from an archive, without its deleted records', async () => {
    const files = { shp, DBF: dbfOf(columns, rows, 'cp1251'), cpg: 'ANSI 1251\r\n', prj: 'GEOGCS["GCS_WGS_1984"]' };
    const stem = newPath();
    for (const [extension, content] of Object.entries(files)) writeFileSync(`${stem}.${extension}`, content);
    expect(meaning(await recordsIn(`${stem}.shp`))).toEqual(expected);
    const members = Object.entries(files).map(([extension, content]) => [`data/mills.${extension}`, content]);
    const archive = zipOf({ '__MACOSX/data/._mills.shp': 'junk', 'notes.csv': 'a', ...Object.fromEntries(members) });
    expect(meaning(await read(archive))).toEqual(expected);
  });

  it('with no .cpg is read as UTF-8, or asks for its code page', async () => {
    expect(meaning(await read(zipOf({ 'a.shp': shp, 'a.dbf': dbfOf(columns, rows) })))).toEqual(expected);
    const legacy = zipOf({ 'a.shp': shp, 'a.dbf': dbfOf(columns, rows, 'cp1251') });
    await expect(read(legacy)).rejects.toThrow(/--encoding/);
    expect(meaning(await read(legacy, { encoding: 'cp1251' }))).toEqual(expected);
  });

  it('gives each hole to the smallest shell that is really around it', async () => {
    const shell = (...box) => ring(...box).reverse();
    const [land, lake, island, pond] = [shell(0, 0, 9, 9), ring(1, 1, 8, 8), shell(2, 2, 7, 7), ring(3, 3, 4, 4)];
    // Its box holds the pond, and it is smaller than the island.
    const reef = [2.5, 2.5, 2.5, 5, 2.6, 2.6, 5, 2.5, 2.5, 2.5].flatMap((x, i, all) =>
      i % 2 ? [] : [[x, all[i + 1]]],
    );
    const unwound = ring(20, 0, 21, 1);
    expect((await first(shpOf(5, [[pond, land, reef, unwound, island, lake]]))).geometry).toEqual(
      geometry('MultiPolygon', [[land, lake], [reef], [island, pond], [unwound]]),
    );
  });

  it('in a projection is named, even near its origin, and is read as planar on request', async () => {
    const archive = zipOf({ 'a.shp': shp, 'a.prj': 'PROJCS["British_National_Grid",GEOGCS["GCS_OSGB_1936"]]' });
    await expect(read(archive)).rejects.toThrow(/British_National_Grid.*--space planar.*ogr2ogr/);
    expect((await first(archive, { space: 'planar' })).space).toBe('planar');
  });

  it.each([
    [{ 'a.shp': shp.subarray(0, -4) }, /\.shp file is cut short/],
    [{ 'a.shp': shp, 'a.dbf': dbfOf(columns, rows.slice(1)) }, /4 records, but the \.dbf 3/],
    [{ 'a.shp': shp, 'a.dbf': dbfOf(columns, rows).subarray(0, -9) }, /\.dbf file is damaged/],
    [{ 'a.shp': shpOf(31, []) }, /multipatch/],
    [{ 'a.shp': shpOf(1, [[1]]) }, /line 1: This record of the \.shp file is damaged/],
  ])('is refused when broken: %#', (files, message) => expect(read(zipOf(files))).rejects.toThrow(message));
});

describe('GPX', () => {
  const point = (tag, lon, minute) =>
    `<${tag} lat="53" lon="${lon}"><time>2026-03-14T10:0${minute}:00Z</time></${tag}>`;
  const gpx = `<?xml version="1.0" encoding="ISO-8859-2"?>
    <gpx xmlns="http://www.topografix.com/GPX/1/1">
    <wpt lat="53.40" lon="-2.99"><name>Łódź</name></wpt>
    <trk><name>walk</name><trkseg>${point('trkpt', 1, 0)}
    ${point('trkpt', 2, 1)}</trkseg></trk></gpx>`;
  const content = iconv.encode(gpx, 'iso-8859-2');

  it('gives waypoints and tracks as places, in the encoding that it declares', async () => {
    expect(await read(content)).toMatchObject([
      { line: 4, box: [1, 53, 2, 53], geometry: { type: 'LineString' }, properties: { name: 'walk' } },
      { line: 3, box: [-2.99, 53.4, -2.99, 53.4], properties: { name: 'Łódź' } },
    ]);
  });

  it('gives the points of a track as fixes of one object', async () => {
    expect((await read(content, { content: 'fixes' })).map(({ id, box, time }) => [id, box[0], time])).toEqual([
      ['walk', 1, Date.UTC(2026, 2, 14, 10, 0)],
      ['walk', 2, Date.UTC(2026, 2, 14, 10, 1)],
    ]);
  });

  it('is refused at a point that cannot be read, and when cut short', async () => {
    await expect(read(gpx.replace('lon="2"', 'lon="two"'))).rejects.toThrow(/line 5: "lon" is "two"/);
    await expect(read(gpx.slice(0, -12))).rejects.toThrow(/not valid XML/);
  });
});

describe('KML', () => {
  const kml = (shape) =>
    `<kml xmlns="http://www.opengis.net/kml/2.2">\n<Placemark><name>Mill</name>${shape}</Placemark></kml>`;
  const line = (text) => kml(`<LineString><coordinates>${text}</coordinates></LineString>`);

  it('is read bare, zipped as KMZ, and with a prefix', async () => {
    const text = kml(
      '<description><![CDATA[<b>Old</b>]]></description><Point><coordinates>\n-2.99,53.40,0</coordinates></Point>',
    );
    const prefixed = text.replace(/<(\/?)(?=kml|Pl|Po|name|desc|coo)/g, '<$1k:').replace('xmlns', 'xmlns:k');
    for (const content of [text, `\n<?xml version="1.0"?>${text}`, zipOf({ 'doc.kml': text }), prefixed]) {
      expect(await read(content)).toMatchObject([
        { geometry: geometry('Point', [-2.99, 53.4, 0]), properties: { name: 'Mill', description: '<b>Old</b>' } },
      ]);
    }
  });

  it('drops no position of a line', async () => {
    expect((await first(line('1, 2\n 3 ,4 5,6'))).geometry.coordinates.join(' ')).toBe('1,2 3,4 5,6');
    await expect(read(line('1,2 3;4 5,6'))).rejects.toThrow(/line 2: The position "3;4"/);
  });

  it('gives a gx:Track as fixes', async () => {
    const track = kml('<gx:Track><when>2026-03-14T10:00:00Z</when><gx:coord>1  2 0</gx:coord></gx:Track>');
    expect(await read(track, { content: 'fixes' })).toMatchObject([
      { id: 'Mill', box: [1, 2, 1, 2], time: Date.UTC(2026, 2, 14, 10) },
    ]);
  });
});

describe('a column of geometries', () => {
  const csv = (cell) => `id,outline,name\n7,"${cell.replaceAll('"', '""')}",Mill`;

  it.each([
    ['POINT (-2.99 53.40)', geometry('Point', [-2.99, 53.4])],
    ['srid=4326;point(1 2 3)', geometry('Point', [1, 2, 3])],
    ['POINT M (1 2 9)', geometry('Point', [1, 2])],
    ['MULTIPOINT ZM ((1 2 3 9))', geometry('MultiPoint', [[1, 2, 3]])],
    ['POLYGON ((0 0,1 0,\n\t1 1, 0 1,0 0))', geometry('Polygon', [ring(0, 0, 1, 1)])],
    [
      'MULTIPOLYGON (((0 0,3 0,3 3,0 3,0 0),(1 1,2 1,2 2,1 2,1 1)), ((5 0,6 0,6 1,5 1,5 0)))',
      geometry('MultiPolygon', [[ring(0, 0, 3, 3), ring(1, 1, 2, 2)], [ring(5, 0, 6, 1)]]),
    ],
    ['GEOMETRYCOLLECTION(POINT EMPTY,POINT(1e0 2))', { geometries: [geometry('Point', [1, 2])] }],
    ['{"type":"Point","coordinates":[1,2]}', geometry('Point', [1, 2])],
  ])('may hold %j', async (cell, expected) => {
    const record = await first(csv(cell));
    expect(record).toMatchObject({ id: 7, space: 'geographic', geometry: expected });
    expect(record.properties).toEqual({ name: 'Mill' });
  });

  it('is planar when its numbers cannot be degrees, and says which it is', async () => {
    expect((await remarksOn(csv('POINT (334000 390000)'))).notes).toMatch(/geometry "outline" as planar/);
    expect((await first('{"location":{"type":"Point","coordinates":[1,2]}}')).space).toBe('geographic');
  });

  it('may have a row of units above and of totals below', async () => {
    const records = await read('wkt,area\n,ha\nPOINT (1 2),3\nPOINT (1 3),4\nTotal,7');
    expect(records.map(({ properties }) => properties.area)).toEqual([3, 4]);
  });

  it('gives way to columns of coordinates, unless it is named', async () => {
    const content = 'lon,lat,WKT\n1,2,POINT (3 4)';
    expect([(await first(content)).box[0], (await first(content, { geometry: 'wkt' })).box[0]]).toEqual([1, 3]);
  });

  it.each([
    ['POINT (1x 2)', /line 2: .* "1X 2" is neither/],
    ['POINT (1 2) POINT (3 4)', /follows its end/],
    ['LINESTRING (1 2, 3 4', /brackets do not match/],
    ['CIRCULARSTRING (0 0, 1 1, 2 0)', /straight edges/],
    ['SRID=27700;POINT (1 2)', /EPSG:27700/],
    ['0101000000000000000000F03F0000000000000040', /WKB.*ST_AsText/],
  ])('is refused for %j', (cell, message) => expect(read(`id,geom\n1,"${cell}"`)).rejects.toThrow(message));
});

it.each([
  [/a GeoPackage, .*ogr2ogr/, `${'SQLite format 3'.padEnd(68, '\0')}GPKG`],
  [/a FlatGeobuf file, .*ogr2ogr/, 'fgb\x03fgb\0'],
  [/GeoParquet/, 'PAR1\x15\x04..'],
  [/OpenStreetMap PBF.*osmium/, '\0\0\0\r\n\tOSMHeader'],
  [/OpenStreetMap XML/, '<?xml version="1.0"?>\n<!-- <gpx> -->\n<osm version="0.6"/>'],
  [/a GML file/, '<ogr:FeatureCollection xmlns:ogr="urn:x"/>'],
  [/a workbook, .*CSV/, zipOf({ 'xl/workbook.xml': '<a/>' })],
  [/file geodatabase/, zipOf({ 'roads.gdb/a00000001.gdbtable': '.' })],
  [/Esri JSON, .*f=geojson/, '{"features":[{"attributes":{},"geometry":{"x":-2.99,"y":53.4}}]}'],
  [/Esri JSON/, '{"features":[\n{"attributes":{},"geometry":{"rings":[]}}]}'],
])('a format that is not read is named: %s', (message, content) => expect(read(content)).rejects.toThrow(message));

it('an archive may hold any text format', async () => {
  const archive = zipOf({
    'README.txt': 'Hello',
    'a.geojson': collection(feature('Point', [1, 2])),
    'b.csv': 'x,y\n3,4',
  });
  expect([(await first(archive)).box[0], (await first(archive, { layer: 'b' })).box[0]]).toEqual([1, 3]);
});
