import type { Box } from '../../baselines/box.js';
import { SPACE } from '../stand-ins.js';

/** A grid of equal tiles over the space, numbered row by row. */
export class Tiles {
  readonly count: number;
  private readonly sides: [columns: number, rows: number];

  constructor(columns: number, rows: number) {
    this.sides = [columns, rows];
    this.count = columns * rows;
  }

  at([x, y]: readonly number[]): number {
    return this.place(1, y) * this.sides[0] + this.place(0, x);
  }

  meeting([minX, minY, maxX, maxY]: Box): number[] {
    const tiles: number[] = [];
    for (let row = this.place(1, minY); row <= this.place(1, maxY); row++) {
      for (let column = this.place(0, minX); column <= this.place(0, maxX); column++) {
        tiles.push(row * this.sides[0] + column);
      }
    }
    return tiles;
  }

  private place(axis: number, value: number): number {
    const side = this.sides[axis];
    return Math.max(0, Math.min(side - 1, Math.floor((side * value) / SPACE[axis + 2])));
  }
}
