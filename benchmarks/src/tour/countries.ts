import type { Country } from '@quoin/datasets/node';
import { FeatureIndex } from '@quoin/features';
import { kilometres, showIndexing, showQuery } from './narration.js';

const CREDIT = 'Natural Earth (public domain), through the npm package world-atlas';
const MID_ATLANTIC = [-30, 40];

/** An index of boxes gets each of these wrong. */
const AWKWARD: [question: string, point: number[]][] = [
  ["Chicago, which lies in Canada's box", [-87.63, 41.88]],
  ['Maseru, in a hole in South Africa', [27.5, -29.33]],
  ['the South Pole', [0, -90]],
];

export function showCountries(countries: Country[]): void {
  const index = new FeatureIndex<number, { name: string }>();
  showIndexing(`the outlines of ${countries.length} countries`, CREDIT, () => index.load(countries));
  for (const [where, point] of AWKWARD) {
    const names = index.at(point).map(({ properties }) => properties.name);
    showQuery(`Which country holds ${where}?`, `at([${point.join(', ')}])`, names.join(', '));
  }
  const [{ properties, distance }] = index.nearest(MID_ATLANTIC);
  showQuery(
    'Whose coast is nearest to the middle of the Atlantic?',
    `nearest([${MID_ATLANTIC.join(', ')}])`,
    `that of ${properties.name}, ${kilometres(distance)} away`,
  );
}
