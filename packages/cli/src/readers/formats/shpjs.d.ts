declare module 'shpjs' {
  /** A GeoJSON geometry, or null, for each record of a `.shp` file. */
  export function parseShp(shp: Uint8Array): ({ type: string; coordinates: unknown[] } | null)[];
}
