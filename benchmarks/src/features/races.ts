import { FeatureIndex } from '@quoin/features';
import whichPolygon from 'which-polygon';
import { Digest } from '../harness/digest.js';
import type { Meter } from '../harness/meter.js';
import { timeInTurns } from '../harness/turns.js';
import { type Layer, nearVertices } from './layers.js';
import { AT, LOAD, NEAREST, OURS, SEARCH, TURF, WHICH_POLYGON } from './names.js';
import { TurfIndex } from './turf-index.js';

const FIRST_LOAD = 'first load of these data';
/** A first load is mostly compilation, and can outlast the period, which would leave the timed ones no warm-up. */
const WARM_UP_LOADS = 6;
const FEWEST_QUERIES = 5;
/** Half the width and height of a viewport, in degrees. */
const VIEWPORT = [1, 0.5];
/** turf takes an edge for a great circle, which bends away from the straight edge of GeoJSON. */
const SLACK = { share: 0.01, metres: 500 };

/** Gives the numbers of the features that answer a query, or a distance. */
type Ask = (query: number[]) => number[] | number;

function race(work: string, queries: number[][], meters: Map<string, Meter>, asks: Record<string, Ask>): void {
  const runners = [...meters].filter(([name, meter]) => name in asks && meter.wants(work));
  const answers = runners.map(([name]) => queries.map((query) => asks[name](query)));
  for (const [i, [name, meter]] of runners.entries()) {
    const digest = new Digest();
    answers[i].forEach((answer, query) => {
      const first = answers[0][query] as number;
      if (typeof answer !== 'number') for (const n of answer) digest.add(query, n);
      else if (Math.abs(answer - first) <= SLACK.metres + SLACK.share * first) digest.add(query, Number(answer > 0));
      else throw new Error(`${name} has ${answer} m from [${queries[query]}], where ${runners[0][0]} has ${first} m.`);
    });
    meter.answer(work, digest);
  }
  const askAll = (ask: Ask) => () => {
    for (const query of queries) ask(query);
  };
  timeInTurns(
    work,
    queries.length,
    runners.map(([name, meter]) => ({ meter, prepare: () => askAll(asks[name]) })),
  );
}

export function raceOn(layer: Layer, meters: Map<string, Meter>): void {
  const features = layer.features();
  const collection = { type: 'FeatureCollection', features };
  const build = { [OURS]: () => new FeatureIndex().load(collection), [WHICH_POLYGON]: () => whichPolygon(collection) };
  const builders = [...meters].filter(([name]) => name in build);
  for (const [name, meter] of builders.filter(([, one]) => one.wants(LOAD) && !one.tiny)) {
    const start = performance.now();
    build[name]();
    meter.record(FIRST_LOAD, performance.now() - start, 'ms');
    for (let i = 0; i < WARM_UP_LOADS; i++) build[name]();
  }
  timeInTurns(
    LOAD,
    features.length,
    builders.map(([name, meter]) => ({ meter, prepare: () => build[name] })),
  );

  const [ours, which, turf] = [new FeatureIndex().load(collection), whichPolygon(collection), new TurfIndex(features)];
  const [first] = meters.values();
  const countOf = (work: keyof Layer['queries']) => Math.max(FEWEST_QUERIES, first.effort(layer.queries[work]));
  race(AT, nearVertices(features, countOf('at'), 0.5), meters, {
    [OURS]: (point) => {
      const hits = ours.at(point);
      return hits.length > 0 ? [hits[0].properties.n] : [];
    },
    [WHICH_POLYGON]: (point) => {
      const found = which(point);
      return found ? [found.n] : [];
    },
  });
  const [dx, dy] = VIEWPORT;
  const viewports = nearVertices(features, countOf('search'), 1).map(([x, y]) => [x - dx, y - dy, x + dx, y + dy]);
  race(SEARCH, viewports, meters, {
    [OURS]: (box) => ours.search(box).map(({ properties }) => properties.n),
    [TURF]: (box) => turf.search(box),
  });
  race(NEAREST, layer.around(features, countOf('nearest')), meters, {
    [OURS]: (point) => ours.nearest(point)[0].distance,
    [TURF]: (point) => turf.nearest(point),
  });
}
