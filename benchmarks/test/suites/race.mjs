import { zrTreeClient } from '../../dist/clients/quoin.js';
import { rbushClient } from '../../dist/clients/rbush.js';
import { play } from '../../dist/cliffs/play.js';
import { SHAPES } from '../../dist/cliffs/shapes.js';
import { raceOf } from '../../dist/harness/suite.js';

const forgetful = {
  name: 'forgetful',
  open(options) {
    const client = rbushClient.open(options);
    const remove = client.delete.bind(client);
    return Object.assign(client, { delete: (ids) => remove(ids.slice(1)) });
  },
};

const shape = SHAPES.find(({ name }) => name === 'points deleted at random');

export const suite = {
  title: 'A race',
  notes: [],
  plan: ({ size }) => ({
    races: [
      raceOf({ name: shape.name, items: size }, [rbushClient, zrTreeClient, forgetful], (runners) =>
        play(shape, size, runners),
      ),
    ],
    targets: [],
  }),
};
