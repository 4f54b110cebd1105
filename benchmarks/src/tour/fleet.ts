import { generateRoadNetwork, sequentialIds, Traffic } from '@quoin/datasets';
import { COUNTIES_CREDIT, type County } from '@quoin/datasets/node';
import { Tracker, type TrackerEvent } from '@quoin/moving';
import { formatCell } from '../report/report.js';
import { showIndexing, showQuery } from './narration.js';

/** From Colorado to Ohio. */
const MIDWEST = [-105, 35, -82, 43];
const VEHICLES = 10_000;
const STEPS = 12;
const STEP_MINUTES = 5;
/** Degrees in a step: about 80 km an hour. */
const SPEED = 0.07;

export function showFleet(counties: County[]): void {
  const tracker = new Tracker({ space: 'geographic' });
  showIndexing(`${formatCell(counties.length)} county polygons as fences`, COUNTIES_CREDIT, () => {
    for (const [id, { geometry }] of counties.entries()) tracker.setFence(id, geometry);
  });
  const nameOf = (fence: number) => `${counties[fence].name} (${counties[fence].state})`;
  const traffic = new Traffic({ vehicles: VEHICLES, network: generateRoadNetwork({ bounds: MIDWEST }), speed: SPEED });
  const ids = sequentialIds(VEHICLES);
  tracker.moveAll(ids, traffic.positions, 0);

  const steps = Array.from({ length: STEPS }, () => traffic.step().slice());
  const start = performance.now();
  const events: TrackerEvent[] = steps.flatMap((points, i) =>
    tracker.moveAll(ids, points, (i + 1) * STEP_MINUTES * 60_000),
  );
  const took = formatCell(performance.now() - start);
  showQuery(
    `Which county lines do ${formatCell(VEHICLES)} generated vehicles cross in an hour?`,
    'moveAll(ids, positions, time)',
    `${formatCell(VEHICLES * STEPS)} fixes gave ${formatCell(events.length)} events in ${took} ms`,
  );

  const { object, fence } = events.findLast(({ type }) => type === 'enter') as TrackerEvent;
  const journey = events.filter((event) => event.object === object && event.type === 'enter');
  showQuery(
    `Where did vehicle ${object} go?`,
    'its enter events',
    journey.map((event) => `into ${nameOf(event.fence)} at minute ${event.time / 60_000}`).join(', '),
  );
  showQuery(`Who is in ${nameOf(fence)} now?`, `members(${fence})`, `vehicles ${tracker.members(fence).join(', ')}`);
}
