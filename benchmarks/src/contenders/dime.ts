import { Dime } from '@quoin/moving';
import type { QuoinIndex } from './quoin.js';

export const DIME: QuoinIndex<Dime> = {
  name: 'Dime',
  geometry: 'points',
  create: (bounds, options) => new Dime({ bounds, ...options }),
};
