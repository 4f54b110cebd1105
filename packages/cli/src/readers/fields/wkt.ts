import { show } from '@quoin/core/kit';
import { wktToGeoJSON } from 'betterknown';
import { crsNamed } from '../crs.js';
import { type Feature, type Geometry, LineError } from '../types.js';

const NUMBER = /^[-+]?(\d+(\.\d*)?|\.\d+)(E[-+]?\d+)?$/;
const TAG = /^((?:MULTI)?(?:POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION) ?(ZM|Z|M)?( EMPTY)?$/;
const MAX_DEPTH = 40;

/**
 * Rewrites well-known text as strictly as the parser needs it. The parser reads `1x` as 1, ignores what follows a
 * geometry, and has to be told of heights. Measures are dropped.
 */
function regularize(text: string): string {
  const tokens = text.split(/([(),])/).map((token) => token.trim());
  const out: string[] = [];
  let depth = 0;
  let tag = { at: -1, type: '', marks: '', width: 0 };
  for (const token of tokens.filter((one) => one !== '')) {
    if (depth === 0 && out.length > 1) throw new Error(`${show(token)} follows its end`);
    const [, type, marks = '', empty = ''] = TAG.exec(token) ?? [];
    if (type !== undefined) {
      tag = { at: out.push(type + empty) - 1, type, marks, width: 0 };
    } else if ('(),'.includes(token)) {
      depth += token === '(' ? 1 : token === ')' ? -1 : 0;
      if (depth > MAX_DEPTH) throw new Error(`it nests over ${MAX_DEPTH} deep`);
      out.push(token);
    } else {
      const numbers = token.split(' ');
      if (numbers.length < 2 || numbers.length > 4 || !numbers.every((number) => NUMBER.test(number))) {
        throw new Error(`${show(token)} is neither a position nor a geometry of straight edges`);
      }
      const position = numbers.slice(0, tag.marks === 'M' ? 2 : 3);
      tag.width ||= position.length;
      if (position.length !== tag.width) throw new Error('only some of its positions have a height');
      if (tag.width === 3) out[tag.at] = `${tag.type} Z`;
      out.push(position.join(' '));
    }
  }
  if (depth !== 0) throw new Error('its brackets do not match');
  return out.join('');
}

/** The parser runs out of stack on a long ring of a multipolygon, though not on that of a polygon. */
function parse(text: string): unknown {
  const [, height, polygons] = /^MULTIPOLYGON( Z|)\((\(.*\))\)$/.exec(text) ?? [];
  if (polygons === undefined) return wktToGeoJSON(text);
  const parts = polygons.split(/(?<=\)\)),/).map((rings) => wktToGeoJSON(`POLYGON${height}${rings}`) as Geometry);
  return { type: 'MultiPolygon', coordinates: parts.map(({ coordinates }) => coordinates) };
}

/** Reads well-known text, with or without PostGIS's `SRID=…;`. */
export function readWkt(cell: string, column: string, line: number): Feature {
  const [, srid, text] = /^(?:SRID=(\d+); ?)?(.*)$/.exec(cell.toUpperCase().replace(/\s+/g, ' ').trim()) as string[];
  try {
    return { geometry: parse(regularize(text)), crs: Number(srid) ? crsNamed(`EPSG:${srid}`) : undefined };
  } catch (error) {
    throw new LineError(line, `${show(column)} is ${show(cell)}, which is not valid WKT: ${(error as Error).message}.`);
  }
}
