import { parseShp } from 'shpjs';
import { crsDescribed } from '../crs.js';
import { FileError, type Geometry, LineError, type ReadOptions, type Row } from '../types.js';
import { Dbf } from './dbf.js';
import { polygonsOf, type Ring } from './rings.js';

const HEADER_BYTES = 100;
const LENGTH_AT = 24;
const TYPE_AT = 32;
const RECORD_HEADER_BYTES = 8;
const BATCH_RECORDS = 1000;

/** Points, lines, polygons and multipoints: plain, with heights, and with measures. */
const TYPES = [0, 10, 20].flatMap((family) => [1, 3, 5, 8].map((type) => family + type));

/** Reads the file that differs from the `.shp` only in its extension. */
export type Sidecars = (extension: string) => Promise<Buffer | undefined>;

/** Where each record starts, and where the last one ends. */
function recordOffsets(shp: Buffer): number[] {
  const end = shp.length < HEADER_BYTES ? Infinity : 2 * shp.readUInt32BE(LENGTH_AT);
  if (end > shp.length) throw new FileError('The .shp file is cut short.');
  const offsets = [HEADER_BYTES];
  let at = HEADER_BYTES;
  while (at + RECORD_HEADER_BYTES <= shp.length) {
    const length = 2 * shp.readUInt32BE(at + 4);
    const fits = length > 0 && at + RECORD_HEADER_BYTES + length <= shp.length;
    if (!fits && at >= end) break;
    if (!fits) throw new FileError(`Record ${offsets.length} of the .shp file is damaged.`);
    at += RECORD_HEADER_BYTES + length;
    offsets.push(at);
  }
  return offsets;
}

/** Returns the function that parses one record. */
function recordParser(shp: Buffer): (record: Buffer) => Geometry | null {
  const type = shp.readInt32LE(TYPE_AT);
  if (type === 0) return () => null;
  if (!TYPES.includes(type)) {
    const advice = 'convert it with ogr2ogr -nlt MULTIPOLYGON out.geojson FILE';
    throw new FileError(`The Shapefile has the shape type ${type}, such as a 3-D multipatch; ${advice}.`);
  }
  // Polygons have the layout of lines, and are parsed as such: the parser would give a hole to a shell by their boxes.
  const polygons = type % 10 === 5;
  const header = Buffer.from(shp.subarray(0, HEADER_BYTES));
  header.writeInt32LE(polygons ? type - 2 : type, TYPE_AT);
  return (record) => {
    const [geometry] = parseShp(Buffer.concat([header, record]));
    if (!polygons || geometry === null) return geometry;
    return polygonsOf((geometry.type === 'LineString' ? [geometry.coordinates] : geometry.coordinates) as Ring[]);
  };
}

/** The records of a Shapefile, in batches. A record's number stands for its line. */
export async function* readShapefile(shp: Buffer, beside: Sidecars, options: ReadOptions): AsyncGenerator<Row[]> {
  const offsets = recordOffsets(shp);
  const count = offsets.length - 1;
  const parse = recordParser(shp);
  const [table, prj, cpg] = await Promise.all(['dbf', 'prj', 'cpg'].map(beside));
  const crs = prj && crsDescribed(prj.toString());
  const dbf = table && new Dbf(table, cpg?.toString().trim(), options);
  if (dbf === undefined) options.note?.('The Shapefile has no .dbf file beside it, so its records have no properties.');
  else if (dbf.count !== count) throw new FileError(`The .shp file has ${count} records, but the .dbf ${dbf.count}.`);
  if (prj === undefined && options.space === undefined) {
    options.note?.('The Shapefile has no .prj file, so it is read as degrees; --space planar reads it otherwise.');
  }
  const rows: Row[] = [];
  for (let line = 1; line <= count; line++) {
    const fields = dbf === undefined ? {} : dbf.record(line - 1);
    if (fields === undefined) continue;
    try {
      rows.push({ line, fields, feature: { geometry: parse(shp.subarray(offsets[line - 1], offsets[line])), crs } });
    } catch (error) {
      throw error instanceof RangeError ? new LineError(line, 'This record of the .shp file is damaged.') : error;
    }
    if (rows.length === BATCH_RECORDS) yield rows.splice(0);
  }
  yield rows;
}
