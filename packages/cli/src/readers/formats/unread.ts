import { FileError } from '../types.js';

const OGR = 'convert it with GDAL: ogr2ogr -t_srs EPSG:4326 out.geojson FILE';
const SAVE = 'save the sheet as CSV';
const UNPACK = 'unpack it first';
const VECTORS = 'Quoin reads points, lines and polygons, which gdal_polygonize can trace from a raster';
const SIDECAR = 'give the .shp file beside it';

/** By the first bytes, read as Latin-1. */
const BINARY: [signature: string | RegExp, name: string, advice: string][] = [
  [/^SQLite format 3.{53}GP/s, 'a GeoPackage', OGR],
  ['SQLite format 3\0', 'an SQLite database, such as a GeoPackage or SpatiaLite file', OGR],
  ['fgb\x03', 'a FlatGeobuf file', OGR],
  ['PAR1\x15', 'a Parquet or GeoParquet file', OGR],
  ['ARROW1\0', 'an Arrow or Feather file', OGR],
  ['PMTiles\x03', 'a PMTiles archive', OGR],
  [/^\0.{5}OSMHeader/s, 'an OpenStreetMap PBF file', 'convert it with osmium export FILE -o out.geojson'],
  ['\xd0\xcf\x11\xe0', 'a workbook', SAVE],
  [/^(II[*+]\0|MM\0[*+])/, 'a TIFF or GeoTIFF image', VECTORS],
  [/^(\x89PNG|\xff\xd8\xff|%PDF-)/, 'an image or a PDF document', VECTORS],
  [/^(\x89HDF|CDF.\0)/s, 'a NetCDF or HDF file', OGR],
  [/^.{8}\.FIT/s, 'a Garmin FIT file', 'convert it with gpsbabel -i garmin_fit -f FILE -o gpx -F out.gpx'],
  [/^(7z\xbc\xaf|Rar!.{2,3}\0|.{257}ustar(\0| {2}\0))/s, 'a 7z, RAR or tar archive', UNPACK],
  [/^(BZh\d1AY&SY|\xfd7zXZ|\(\xb5\/\xfd)/, 'packed by bzip2, xz or Zstandard', UNPACK],
];

/** By the name of a file, a folder or a member of an archive. */
const NAMED: [pattern: RegExp, name: string, advice: string][] = [
  [/\.gpkg$/i, 'a GeoPackage', OGR],
  [/\.gdb([/\\]|$)/i, 'an Esri file geodatabase', OGR],
  [/^(xl\/workbook\.|content\.xml$)|\.xls[xmb]?$/i, 'a workbook', SAVE],
  [/\.(dxf|dwg|dgn|mif|gml|fgb)$/i, 'a CAD, MapInfo, GML or FlatGeobuf file', OGR],
  [/\.(dbf|shx|prj|cpg)$/i, 'only a part of a Shapefile', SIDECAR],
];

/** By the root element. */
const XML: Record<string, [name: string, advice: string]> = {
  osm: ['an OpenStreetMap XML file', 'convert it with osmium export FILE -o out.geojson'],
  FeatureCollection: ['a GML file', OGR],
  TrainingCenterDatabase: ['a TCX file', 'convert it with gpsbabel -i gtrnctr -f FILE -o gpx -F out.gpx'],
  Workbook: ['a workbook', SAVE],
  html: ['a web page', 'download the data itself, not the page that shows it'],
};

const unread = (name: string, advice: string): FileError =>
  new FileError(`This is ${name}, which Quoin does not read; ${advice}.`);

export function unreadBinary(head: Buffer): FileError | undefined {
  const start = head.toString('latin1', 0, 512);
  const found = BINARY.find(([mark]) => (typeof mark === 'string' ? start.startsWith(mark) : mark.test(start)));
  return found && unread(found[1], found[2]);
}

export function unreadNamed(paths: string[]): FileError | undefined {
  const found = NAMED.find(([pattern]) => paths.some((path) => pattern.test(path)));
  return found && unread(found[1], found[2]);
}

export const unreadXml = (root: string): FileError =>
  Object.hasOwn(XML, root) ? unread(...XML[root]) : unread(`XML with the root <${root}>, not GPX or KML`, OGR);

export const unreadEsriJson = (): FileError => unread('Esri JSON', `ask the server for f=geojson, or ${OGR}`);

export const unreadOther = (): FileError => unread('a binary file of an unknown format', OGR);
