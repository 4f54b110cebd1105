import { show } from '@quoin/core/kit';
import { gpx, kml } from '@tmcw/togeojson';
import { DOMParser, type Document, type Element } from '@xmldom/xmldom';
import { gather } from '../bytes.js';
import { readNumber } from '../fields/numbers.js';
import { type Fields, type Geometry, LineError, type ReadOptions, type Row, wantsPoints } from '../types.js';
import { unreadXml } from './unread.js';

/** A parsed document takes some thirty times the room of its text. */
const MAX_XML_LENGTH = 2 ** 26;

const lineOf = (element: Element): number => element.lineNumber ?? 1;

const named = (parent: Document | Element, ...tags: string[]): Element[] =>
  tags.flatMap((tag) => [...parent.getElementsByTagName(tag)]);

function parse(text: string, prefix: string | undefined): Document {
  const plain = prefix === undefined ? text : text.replaceAll(`<${prefix}:`, '<').replaceAll(`</${prefix}:`, '</');
  const start = plain.indexOf('<');
  let refusal: LineError | undefined;
  const parser = new DOMParser({
    // Google Earth forgives a prefix that is never declared, so files with one abound.
    xmlns: Object.fromEntries(['gx', 'xsi', 'atom'].map((name) => [name, `urn:${name}`])),
    onError(level, message, handler) {
      if (level === 'warning') return;
      const cause = message.split('\n')[0].slice(0, 200);
      refusal ??= new LineError(Math.max(1, handler?.locator?.lineNumber ?? 1), `This is not valid XML (${cause}).`);
      throw refusal;
    },
  });
  try {
    // A declaration is valid only at the very start. Its line ends stay, so that lines keep their numbers.
    const declared = /^<\?xml\s[^>]*>/.exec(plain.slice(start))?.[0].length ?? 0;
    const body = plain.slice(0, start + declared).replace(/[^\n]/g, '') + plain.slice(start + declared);
    return parser.parseFromString(body, 'text/xml');
  } catch (error) {
    throw refusal ?? error;
  }
}

/** The converter skips a position that it cannot read, and so would change a shape unnoticed. */
function checkGpx(document: Document): void {
  for (const point of named(document, 'wpt', 'rtept', 'trkpt')) {
    for (const [axis, name] of ['lon', 'lat'].entries()) {
      point.setAttribute(name, String(readNumber(point.getAttribute(name), name, lineOf(point), '.', axis)));
    }
  }
}

/** As `checkGpx`. It also closes up `1, 2`, which Google Earth reads as one position. */
function checkKml(document: Document): void {
  for (const element of named(document, 'coordinates', 'gx:coord')) {
    const words = (element.textContent ?? '').trim().split(/\s+/).join(' ');
    const text = words.replace(/ ?, ?/g, ',');
    const positions = element.tagName === 'coordinates' ? text.split(' ') : [text.replaceAll(' ', ',')];
    const least = { LinearRing: 3, LineString: 2 }[element.parentNode?.nodeName as string] ?? 1;
    for (const position of text === '' ? [] : positions) {
      const numbers = position.replace(/,$/, '').split(',');
      if (numbers.length < 2 || numbers.length > 3 || numbers.some((one) => one === '' || !Number.isFinite(+one))) {
        throw new LineError(lineOf(element), `The position ${show(position)} is not "longitude,latitude[,altitude]".`);
      }
    }
    if (text !== '' && positions.length < least) {
      throw new LineError(lineOf(element), `The ${element.parentNode?.nodeName} has fewer than ${least} positions.`);
    }
    element.textContent = text;
  }
}

const childrenOf = (element: Element): Element[] =>
  [...element.childNodes].filter((node): node is Element => node.nodeType === node.ELEMENT_NODE);

/** The texts of the children that have no children of their own. */
const textsOf = (element: Element): Fields =>
  Object.fromEntries(
    childrenOf(element)
      .filter((child) => childrenOf(child).length === 0 && child.textContent?.trim())
      .map((child) => [child.tagName, child.textContent?.trim()]),
  );

const pointRow = (line: number, fields: Fields, coordinates: unknown[], id?: unknown): Row => ({
  line,
  fields,
  feature: { id, geometry: { type: 'Point', coordinates } },
});

/** Each point of the tracks; of the routes or the waypoints if there are none. A track is one object. */
function gpxPoints(document: Document, options: ReadOptions): Row[] {
  const rowOf = (point: Element, fields: Fields): Row =>
    pointRow(lineOf(point), fields, [Number(point.getAttribute('lon')), Number(point.getAttribute('lat'))]);
  const waypoints = named(document, 'wpt').map((point) => rowOf(point, textsOf(point)));
  const [tracks, routes] = ['trk', 'rte'].map((tag) =>
    named(document, tag).flatMap((path, i) => {
      const track = textsOf(path).name ?? String(i + 1);
      return named(path, `${tag}pt`).map((point) => rowOf(point, { track_id: track, ...textsOf(point) }));
    }),
  );
  if (options.content === 'points') return [...waypoints, ...routes, ...tracks];
  const chosen = [tracks, routes].find((rows) => rows.length > 0) ?? waypoints;
  const others = waypoints.length + routes.length + tracks.length - chosen.length;
  if (others > 0) options.note?.(`Left out ${others} of the points, which are not on a track.`);
  return chosen;
}

function gpxShapes(document: Document, options: ReadOptions): Row[] {
  const isLine = (path: Element): boolean => named(path, 'trkpt', 'rtept').length >= 2;
  const short = named(document, 'trkseg', 'rte').filter((path) => named(path, 'trkpt', 'rtept').length === 1);
  if (short.length > 0) options.warn?.(`Left out each path of one point, the first on line ${lineOf(short[0])}.`);
  // In the order of the converter.
  const elements = [
    ...named(document, 'trk').filter((track) => named(track, 'trkseg').some(isLine)),
    ...named(document, 'rte').filter(isLine),
    ...named(document, 'wpt'),
  ];
  return gpx(document).features.map(({ geometry, properties }, i) => {
    const { _gpxType, coordinateProperties, ...fields } = properties ?? {};
    if (Object.keys(coordinateProperties ?? {}).length > 0) fields.coordinateProperties = coordinateProperties;
    return { line: lineOf(elements[i]), fields, feature: { geometry } };
  });
}

/** Each position of a `gx:Track` with its time. Any other placemark stays as it is. */
function trackPoints(row: Row, placemark: Element, number: number): Row[] {
  const tracks = named(placemark, 'gx:Track');
  if (tracks.length === 0) return [row];
  const { coordinateProperties: _, ...fields } = row.fields;
  const track_id = fields.name ?? row.feature?.id ?? String(number);
  return tracks.flatMap((track) => {
    const times = named(track, 'when').map((when) => when.textContent?.trim());
    return named(track, 'gx:coord').map((coord, i) =>
      pointRow(lineOf(coord), { track_id, ...fields, time: times[i] }, `${coord.textContent}`.split(' ').map(Number)),
    );
  });
}

function kmlRows(document: Document, options: ReadOptions): Row[] {
  const { features } = kml(document);
  const placemarks = named(document, 'Placemark');
  const others = features.length - placemarks.length;
  if (others > 0) options.note?.(`Left out ${others} of the features: overlays and network links are not read.`);
  return placemarks.flatMap((placemark, i) => {
    const { id, geometry, properties } = features[i];
    const fields: Fields = { ...properties };
    if (properties?.description?.['@type'] === 'html') fields.description = properties.description.value;
    const row = { line: lineOf(placemark), fields, feature: { id, idMayRepeat: true, geometry: geometry as Geometry } };
    return wantsPoints(options) ? trackPoints(row, placemark, i + 1) : [row];
  });
}

/** The features of a GPX or KML document whose root element is `root`. */
export async function* readXml(root: string, text: AsyncIterable<string>, options: ReadOptions): AsyncGenerator<Row[]> {
  const [name, prefix] = root.split(':').reverse();
  if (!['gpx', 'kml', 'Document', 'Folder', 'Placemark'].includes(name)) throw unreadXml(name);
  const document = parse((await gather(text, 'A GPX or KML file', MAX_XML_LENGTH)).join(''), prefix);
  if (name === 'gpx') {
    checkGpx(document);
    yield wantsPoints(options) ? gpxPoints(document, options) : gpxShapes(document, options);
  } else {
    checkKml(document);
    yield kmlRows(document, options);
  }
}
