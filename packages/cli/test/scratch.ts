import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

/** A folder that lasts as long as the test file. */
export const folder = mkdtempSync(join(tmpdir(), 'quoin-cli-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

let paths = 0;

export const newPath = (extension = '') => join(folder, `${++paths}${extension}`);

export function fileOf(content, extension = '') {
  const path = newPath(extension);
  writeFileSync(path, content);
  return path;
}

export const feature = (type, coordinates, properties = {}, id?) => ({
  type: 'Feature',
  id,
  properties,
  geometry: { type, coordinates },
});

export const collection = (...features) => JSON.stringify({ type: 'FeatureCollection', features });

/** A closed ring around a box. */
export const ring = (west, south, east, north) =>
  [west, east, east, west, west].map((x, corner) => [x, corner === 2 || corner === 3 ? north : south]);
