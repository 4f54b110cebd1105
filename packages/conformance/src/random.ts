import type { Id, Layout } from './subject.js';

/** Seeded test data that is rich in ties, piles, shared edges and, on the globe, poles and the antimeridian. */
export class Dice {
  readonly layout: Layout;
  private state: number;

  constructor(seed: number, layout: Layout) {
    this.state = seed | 0;
    this.layout = layout;
  }

  /** From 0 up to 1. */
  next(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32;
  }

  below(limit: number): number {
    return Math.floor(this.next() * limit);
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)];
  }

  /** The nth id: small, huge or, for strings, of mixed scripts. */
  nthId(n: number): Id {
    if (this.layout.strings) return n % 5 === 0 ? `é${n}界` : n.toString(36);
    return n % 5 === 4 ? n * 1_000_000_007 : n;
  }

  id(range: number): Id {
    return this.nthId(this.below(range));
  }

  point(): number[] {
    const style = this.next();
    const unit = (): number => {
      if (style < 0.05) return 0.25;
      if (style < 0.3) return this.below(11) / 10;
      return style < 0.5 ? 0.6 + this.next() / 50 : this.next();
    };
    if (this.layout.geographic) return [unit() * 360 - 180, unit() * 180 - 90];
    const stretch = style > 0.98 ? 3 : 1;
    return Array.from({ length: this.layout.dimensions }, () => (unit() * 100 - 50) * stretch + 50);
  }

  /** A point or a box, as the index stores. */
  geometry(): number[] {
    if (!this.layout.boxes) return this.point();
    const size = this.pick([0, 0.5, 0.5, 2, 2, 2, 5, 10]);
    return this.boxAt(this.point(), this.next() < 0.02 ? 90 : size);
  }

  /** The same geometry, a short way off. */
  nudge(geometry: number[]): number[] {
    const { dimensions, geographic } = this.layout;
    const shifts = Array.from({ length: dimensions }, () => (this.next() - 0.5) / 2);
    const moved = geometry.map((value, i) => value + shifts[i % dimensions]);
    return geographic && moved.some((value, i) => Math.abs(value) > (i % 2 ? 90 : 180)) ? geometry : moved;
  }

  window(): number[] {
    const { dimensions, geographic } = this.layout;
    const box = this.boxAt(this.point(), this.pick([0, 3, 10, 20, 40]));
    // In many dimensions a small box is empty, so most axes are left open.
    for (let axis = 0; axis < dimensions && !geographic; axis++) {
      if (this.next() > Math.max(0.03, 1 - 2.5 / dimensions)) continue;
      box[axis] = -Infinity;
      box[dimensions + axis] = Infinity;
    }
    return box;
  }

  radius(): number {
    const { dimensions, geographic } = this.layout;
    return this.pick([0, 2, 10, 10, 30 * this.next()]) * (geographic ? 300_000 : dimensions / 2);
  }

  private boxAt(corner: number[], size: number): number[] {
    const far = corner.map((value) => value + (this.next() < 0.3 ? size : size * this.next()));
    if (!this.layout.geographic) return [...corner, ...far];
    const east = corner[0] + 3 * (far[0] - corner[0]);
    return [...corner, east > 180 ? east - 360 : east, Math.min(far[1], 90)];
  }
}
