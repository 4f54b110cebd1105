import { generateUuids } from '@quoin/datasets';
import { Tracker } from '@quoin/moving';
import { RBushGeofencer } from '../contenders/rbush-geofencer.js';
import { Digest } from '../harness/digest.js';
import { type Race, raceOf } from '../harness/suite.js';
import { timeInTurns } from '../harness/turns.js';
import type { Id } from '../inputs/batch.js';
import { useEveryIndex } from './everyday.js';
import { createFleet, type Fleet } from './fleet.js';

export const MOVE = 'move with events';

const VEHICLES_A_FENCE = 5;

type Move = (id: Id, point: number[]) => readonly { type: string; fence: Id }[];

/** `names` are the ids of the vehicles, and the first of them those of the fences too. */
type Start = (fleet: Fleet, names: Id[]) => Move;

const startTracker: Start = ({ bounds, fences, start }, names) => {
  const tracker = new Tracker({ bounds, ids: typeof names[0] === 'string' ? 'string' : 'number' });
  for (const [id, shape] of fences) tracker.setFence(names[id], shape);
  tracker.moveAll(names, start, 0);
  let time = 0;
  return (id, point) => tracker.move(id, point, ++time);
};

const startGeofencer: Start = ({ fences, start }, names) => {
  const geofencer = new RBushGeofencer<Id>();
  geofencer.addFences(fences.map(([id, shape]) => [names[id], shape]));
  geofencer.addObjects(names, start);
  return (id, point) => geofencer.move(id, point[0], point[1]);
};

export const TRACKER = { name: 'Tracker', start: startTracker };
export const GEOFENCER = { name: 'rbush', start: startGeofencer };

/** Every vehicle drives a step, then back, and so on. */
export function fleetRace(name: string, items: number, ids: 'number' | 'string'): Race {
  return raceOf({ name, items }, [TRACKER, GEOFENCER], (runners) => {
    if (!runners[0][1].wants(MOVE)) return;
    useEveryIndex(runners[0][1]);
    const fleet = createFleet(items, Math.ceil(items / VEHICLES_A_FENCE));
    const names: Id[] = ids === 'string' ? generateUuids(items) : Array.from(fleet.ids);
    const places = new Map(names.map((id, place) => [id, place]));
    const movers = Array.from(fleet.order, (vehicle) => names[vehicle]);
    const steps = [
      Array.from(fleet.order, (vehicle) => [fleet.start[2 * vehicle], fleet.start[2 * vehicle + 1]]),
      movers.map((_, i) => [fleet.next[2 * i], fleet.next[2 * i + 1]]),
    ];
    const lanes = runners.map(([{ start }, meter]) => {
      const [move, digest] = [start(fleet, names), new Digest()];
      for (const [i, id] of movers.entries()) {
        for (const { type, fence } of move(id, steps[1][i]))
          digest.add(2 * i + +(type === 'enter'), places.get(fence) ?? -1);
      }
      meter.answer(MOVE, digest);
      let step = 0;
      const pass = () => {
        const points = steps[step++ % 2];
        for (let i = 0; i < movers.length; i++) move(movers[i], points[i]);
      };
      return { meter, prepare: () => pass };
    });
    timeInTurns(MOVE, items, lanes);
  });
}
