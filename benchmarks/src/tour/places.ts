import { boxesAround, sequentialIds } from '@quoin/datasets';
import { PLACES_CREDIT, type Places } from '@quoin/datasets/node';
import { ZRTree } from '@quoin/zr-tree';
import { formatCell } from '../report/report.js';
import { kilometres, showIndexing, showQuery } from './narration.js';

const SHOWN = 4;

export function showPlaces({ points, places }: Places): void {
  const index = new ZRTree({ space: 'geographic' });
  showIndexing(`${formatCell(places.length)} towns and cities`, PLACES_CREDIT, () =>
    index.load(sequentialIds(places.length), boxesAround(points)),
  );

  const showWindow = (where: string, box: number[]) => {
    const found = index.search(box).map((id) => places[id]);
    const largest = found.sort((a, b) => b.population - a.population).slice(0, SHOWN);
    const names = largest.map(({ name, country }) => `${name} (${country})`).join(', ');
    showQuery(`What lies ${where}?`, `search([${box.join(', ')}])`, `${found.length} places; the largest are ${names}`);
  };
  const showNearest = (where: string, point: number[]) => {
    const found = index
      .nearest(point, { k: SHOWN })
      .map(({ id, distance }) => `${places[id].name} ${kilometres(distance)}`);
    showQuery(`What is nearest to ${where}?`, `nearest([${point.join(', ')}], { k: ${SHOWN} })`, found.join(', '));
  };
  showWindow('around Lake Geneva', [6, 46.1, 7, 46.6]);
  showWindow('from Fiji to Samoa, across the antimeridian', [176, -22, -170, -12]);
  showNearest('the Matterhorn', [7.6586, 45.9763]);
}
