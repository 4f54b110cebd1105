import { createRandom } from '@quoin/datasets';
import { ZRTree } from '@quoin/zr-tree';
import RBush from 'rbush';
import { NODE_SIZE } from '../contenders/rbush.js';
import { Digest } from '../harness/digest.js';
import { type Race, raceOf } from '../harness/suite.js';
import { timeInTurns } from '../harness/turns.js';
import type { Item } from '../inputs/batch.js';
import { useEveryIndex } from './everyday.js';

export const FRAME = 'frame';

/** In pixels. A sprite has a square of `SPACING` to itself on average, and sees about six others. */
const SIDE = 16;
const SIGHT = 32;
const SPACING = 40;
const TOP_SPEED = 3;
const CHECKED_FRAMES = 3;

interface Sprite extends Item {
  speedX: number;
  speedY: number;
}

/** Sprites that drift, and bounce off the walls of a square. */
class World {
  readonly sprites: Sprite[];
  private readonly width: number;

  constructor(count: number) {
    const random = createRandom(7);
    this.width = SPACING * Math.sqrt(count);
    this.sprites = Array.from({ length: count }, (_, id) => {
      const [minX, minY] = [this.width * random(), this.width * random()];
      const [speedX, speedY] = [TOP_SPEED * (2 * random() - 1), TOP_SPEED * (2 * random() - 1)];
      return { minX, minY, maxX: minX + SIDE, maxY: minY + SIDE, id, speedX, speedY };
    });
  }

  step(): void {
    for (const sprite of this.sprites) {
      sprite.minX += sprite.speedX;
      sprite.minY += sprite.speedY;
      sprite.maxX = sprite.minX + SIDE;
      sprite.maxY = sprite.minY + SIDE;
      if (sprite.minX < 0 || sprite.minX > this.width) sprite.speedX *= -1;
      if (sprite.minY < 0 || sprite.minY > this.width) sprite.speedY *= -1;
    }
  }
}

/** Brings the index up to date with the sprites, then reports what each of them sees. */
type Frame = (sprites: Sprite[], see: (sprite: Sprite, hits: (number | Sprite)[]) => void) => void;

export const MOVED_TREE = {
  name: 'ZRTree',
  start(): Frame {
    const tree = new ZRTree();
    return (sprites, see) => {
      for (const { id, minX, minY, maxX, maxY } of sprites) tree.set(id, [minX, minY, maxX, maxY]);
      for (const s of sprites) see(s, tree.search([s.minX - SIGHT, s.minY - SIGHT, s.maxX + SIGHT, s.maxY + SIGHT]));
    };
  },
};

export const RELOADED_RBUSH = {
  name: 'rbush',
  start(): Frame {
    const tree = new RBush<Sprite>(NODE_SIZE);
    return (sprites, see) => {
      tree.clear().load(sprites);
      for (const s of sprites) {
        see(s, tree.search({ minX: s.minX - SIGHT, minY: s.minY - SIGHT, maxX: s.maxX + SIGHT, maxY: s.maxY + SIGHT }));
      }
    };
  },
};

export function gameRace(name: string, items: number): Race {
  return raceOf({ name, items }, [MOVED_TREE, RELOADED_RBUSH], (runners) => {
    if (!runners[0][1].wants(FRAME)) return;
    useEveryIndex(runners[0][1]);
    const lanes = runners.map(([{ start }, meter]) => {
      const [world, frame, digest] = [new World(items), start(), new Digest()];
      for (let i = 0; i < CHECKED_FRAMES; i++) {
        world.step();
        frame(world.sprites, ({ id }, hits) => {
          for (const hit of hits) digest.add(id, typeof hit === 'number' ? hit : hit.id);
        });
      }
      meter.answer(FRAME, digest);
      const seen = new Int32Array(items);
      const see = ({ id }: Sprite, hits: unknown[]) => {
        seen[id] = hits.length;
      };
      const prepare = () => {
        world.step();
        return () => frame(world.sprites, see);
      };
      return { meter, prepare };
    });
    timeInTurns(FRAME, 1, lanes);
  });
}
