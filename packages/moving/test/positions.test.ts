import { Dime, Tracker } from '@quoin/moving';
import { expect, it } from 'vitest';

it.each(['sfc', 'dime'])("saves a tracker's objects in a %s index as a Dime, with their times", (index) => {
  const fleet = new Tracker({ index, space: 'geographic', ids: 'string', ttl: 1e6 });
  for (let i = 0; i < 500; i++) fleet.move(`van ${i}`, [i / 10, i % 50], 1000 + i);
  const copy = Dime.from(fleet.objects.toBuffer());
  copy.check();
  expect(new Map(copy)).toEqual(new Map(fleet.objects));
  expect(copy.timeOf('van 7')).toBe(1007);
});

it.each(['sfc', 'dime'])("saves a tracker's clock with its objects in a %s index", (index) => {
  const fleet = new Tracker({ index, bounds: [0, 0, 9, 9], ttl: 1000 });
  fleet.move(1, [1, 1], 9500);
  fleet.expire(10_000);
  const copy = Dime.from(fleet.objects.toBuffer()).set(2, [2, 2], 8999).set(3, [3, 3], 9000);
  expect([...copy.keys()]).toEqual([1, 3]);
});
