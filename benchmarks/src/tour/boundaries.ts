import { sequentialIds } from '@quoin/datasets';
import { COUNTIES_CREDIT, type CountySegments } from '@quoin/datasets/node';
import { ZRTree } from '@quoin/zr-tree';
import { distinct, formatCell } from '../report/report.js';
import { kilometres, showIndexing, showQuery } from './narration.js';

const FOUR_CORNERS = [-109.06, 36.99, -109.03, 37.01];
const OLD_FAITHFUL = [-110.8281, 44.4605];

export function showBoundaries({ boxes, borders }: CountySegments): void {
  const index = new ZRTree({ space: 'geographic' });
  showIndexing(`${formatCell(borders.length)} segments of US county boundaries`, COUNTIES_CREDIT, () =>
    index.load(sequentialIds(borders.length), boxes),
  );
  const countiesAlong = (ids: number[]) =>
    distinct(ids.flatMap((id) => borders[id].map(({ name, state }) => `${name} (${state})`))).sort();

  const meeting = index.search(FOUR_CORNERS);
  showQuery(
    'Which counties meet at Four Corners?',
    `search([${FOUR_CORNERS.join(', ')}])`,
    `${meeting.length} segments, of ${countiesAlong(meeting).join(', ')}`,
  );
  const [{ id, distance }] = index.nearest(OLD_FAITHFUL);
  showQuery(
    'Which boundary is nearest to Old Faithful?',
    `nearest([${OLD_FAITHFUL.join(', ')}])`,
    `that of ${countiesAlong([id]).join(' and ')}; its segment's box is ${kilometres(distance)} away`,
  );
}
