import { tmpdir } from 'node:os';
import { loadCounties, loadCountries, loadCountySegments, loadPlaces } from '@quoin/datasets/node';
import { runSuite } from './harness/run-suite.js';
import { FULL_SIZE } from './harness/settings.js';
import { sectionToText } from './report/markdown.js';
import { showBoundaries } from './tour/boundaries.js';
import { showCountries } from './tour/countries.js';
import { showFleet } from './tour/fleet.js';
import { showPlaces } from './tour/places.js';
import { withRatios } from './tour/race.js';

/** Milliseconds of timing for a measurement. */
const TIME = 120;

const places = loadPlaces();
const segments = loadCountySegments();
showPlaces(places);
showCountries(loadCountries('50m'));
showBoundaries(segments);
showFleet(loadCounties());

console.log();
const { section, failures } = await runSuite(
  'timing',
  new URL('./tour/race.js', import.meta.url),
  { size: FULL_SIZE, time: TIME, work: [], scratch: tmpdir(), places: places.points, segments: segments.boxes },
  { contenders: [], data: [] },
);
console.log(sectionToText(withRatios(section)));
console.log('For more, run "npx pnpm@10 bench --quick", or "npx pnpm@10 bench --data FILE" on data of your own.');
if (failures.length > 0) process.exitCode = 1;
