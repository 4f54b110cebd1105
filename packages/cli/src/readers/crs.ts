import type { Crs } from './types.js';

/** The blocks of EPSG codes that hold only projections, with the older names of Web Mercator. */
const isProjection = (code: number): boolean =>
  (code >= 2000 && code < 3800) || (code >= 20_000 && code < 33_000) || [3857, 102_100, 900_913].includes(code);

/** From a name such as `urn:ogc:def:crs:EPSG::27700`. Undefined for WGS 84, which needs no mention. */
export function crsNamed(name: string): Crs | undefined {
  if (/CRS:?84h?$|\b4326$/i.test(name)) return undefined;
  const code = /EPSG\b.*\b(\d+)$/i.exec(name.slice(-100))?.[1];
  return code === undefined ? { name, projected: false } : { name: `EPSG:${code}`, projected: isProjection(+code) };
}

/** From the well-known text of a `.prj` file. */
export function crsDescribed(text: string): Crs | undefined {
  const name = /"([^"]+)"/.exec(text)?.[1];
  if (name === undefined) return undefined;
  const projected = /\b(PROJCS|PROJCRS|LOCAL_CS)\s*[[(]/i.test(text);
  if (!projected && /WGS.?(19)?84/i.test(name)) return undefined;
  const code = /(?:AUTHORITY|ID)\["EPSG", ?"?(\d+)"?\]\]\s*$/i.exec(text)?.[1];
  return { name: code === undefined ? name : `${name} (EPSG:${code})`, projected };
}

export const reprojectionAdvice = ({ name }: Crs): string =>
  `The coordinates are in ${name}; read them as they are with --space planar, or convert them to degrees with ` +
  'ogr2ogr -t_srs EPSG:4326 out.geojson FILE.';
