// For the fixtures: a tracker that is in the middle of everything that it can store, and calls whose results show each part.

const RANK = { box: [0, 0, 9, 9] };

/** Leaves a dwell, an exit delay, a doubted fix, a van on a gate and a long list of memberships under way. */
export function startVans(tracker, id) {
  const [waiting, leaving, doubted, onGate, crowded] = ['waiting', 'leaving', 'doubted', 'on gate', 'crowded'].map(
    (role) => `${role} ${id}`,
  );
  tracker.configure({ maxSpeed: 1e6, maxAccuracy: 9, ttl: 1e6 });
  tracker.setFence('rank', RANK, { where: { free: true, seats: [4, 6] }, dwell: 50, timers: true });
  tracker.setFence(
    'road',
    {
      route: [
        [20, 0],
        [20, 9],
      ],
      radius: 1,
    },
    { exitDelay: 70, timers: true },
  );
  tracker.setFence('gate', {
    gate: [
      [40, 0],
      [40, 9],
    ],
  });
  for (let ring = 1; ring <= 50; ring++) tracker.setFence(`ring ${ring}`, { center: [500, 0], radius: ring });
  tracker.move(waiting, [1, 1], 0, { fields: { free: true, seats: 4, name: 'é' } });
  tracker.moveAll([leaving, leaving, onGate, onGate], [20, 1, 30, 1, 39, 1, 40, 1], [0, 1, 0, 1]);
  tracker.moveAll([doubted, doubted, doubted, crowded], [1e5, 0, 20, 5, 20, 5, 500, 0], [0, 1, 2, 0]);
  return [
    ['fieldsOf', waiting],
    ['fencesOf', crowded],
    ['move', onGate, [41, 1], 3],
    ['move', doubted, [20, 5], 3],
    ['move', crowded, [510, 0], 3, { accuracy: 10 }],
    ['move', crowded, [510, 0], 3],
  ];
}

export const LAST_CALLS = [['members', 'road'], ['expire', 100], ['stats'], ['events'], ['getFence', 'rank']];
