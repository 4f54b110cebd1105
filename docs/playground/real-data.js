import { COUNTIES_CREDIT, loadCountries, loadCountySegments, loadPlaces, PLACES_CREDIT } from '@quoin/datasets/node';

const MIN_POPULATION = 20_000;

/** To about 100 m, which keeps the download small. */
const rounded = (degrees) => Math.round(degrees * 1000) / 1000;

function places() {
  const all = loadPlaces();
  const kept = [...all.places.keys()].filter((i) => all.places[i].population >= MIN_POPULATION);
  return {
    credit: PLACES_CREDIT,
    coordinates: kept.flatMap((i) => [all.points[2 * i], all.points[2 * i + 1]].map(rounded)),
    names: kept.map((i) => all.places[i].name),
  };
}

function counties() {
  const { boxes } = loadCountySegments();
  const coordinates = [];
  for (let at = 0; at < boxes.length; at += 4) {
    const box = boxes.subarray(at, at + 4);
    const contiguous = box[0] > -126 && box[1] > 24 && box[2] < -66 && box[3] < 50;
    if (contiguous) coordinates.push(...box.map(rounded));
  }
  return { credit: COUNTIES_CREDIT, coordinates };
}

function countries() {
  const round = (_, value) => (typeof value === 'number' ? rounded(value) : value);
  return {
    credit: 'Natural Earth (public domain)',
    features: JSON.parse(JSON.stringify(loadCountries('110m'), round)),
  };
}

const MODULES = new Map([
  ['real-data:places', places],
  ['real-data:counties', counties],
  ['real-data:countries', countries],
]);

/** A Vite plugin that turns the real data, whose loaders need Node, into modules that a browser can import. */
export function realData() {
  return {
    name: 'real-data',
    resolveId: (id) => (MODULES.has(id) ? `\0${id}` : undefined),
    load(id) {
      const read = MODULES.get(id.slice(1));
      return read && `export default JSON.parse(${JSON.stringify(JSON.stringify(read()))});`;
    },
  };
}
