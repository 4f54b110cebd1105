import { Meta, type Segment } from '@quoin/core/kit';
import { Grid } from '../curves/grid.js';
import type { SFCSettings } from '../settings.js';

/** The grid's words in the meta page, after those of five trees. */
export const enum GridMeta {
  Fit = 24,
  /** Leaf splits that must pass before the next refit. */
  Wait,
  /** Splits since the last refit that have found the grid unsuited to their leaf. */
  Misfits,
  /**
   * Splits in a row whose newest point led the leaf on the longer axis: positive when rising, negative when falling.
   */
  Run,
  /** Four doubles: the box that a fitted grid covers. */
  Bounds,
  OuterBox = Bounds + 8,
}

export const enum Fit {
  /** The grid covers the option `bounds`. */
  None,
  /** Each axis covers its own coordinates. */
  Stretched,
  /** Both axes have cells of one size. */
  Square,
}

/** The grid that the keys in an index's pages refer to. Another thread may refit it, so each action calls `refresh`. */
export class StoredGrid extends Grid {
  fit = Fit.None;
  readonly segment: Segment;
  readonly settings: SFCSettings;

  constructor(segment: Segment, settings: SFCSettings) {
    super(settings.bounds, settings.order);
    this.segment = segment;
    this.settings = settings;
  }

  refresh(): void {
    const meta = this.segment.readMeta() + Meta.Structure;
    const fit = this.segment.i32[meta + GridMeta.Fit];
    if (fit !== Fit.None || this.fit !== Fit.None) this.adopt(fit, (meta + GridMeta.Bounds) >> 1);
  }

  store(fit: Fit, bounds: readonly number[]): void {
    const meta = this.segment.writeMeta() + Meta.Structure;
    this.segment.i32[meta + GridMeta.Fit] = fit;
    this.segment.f64.set(bounds, (meta + GridMeta.Bounds) >> 1);
    this.refresh();
  }

  counter(word: GridMeta): number {
    return this.segment.metaWord(Meta.Structure + word);
  }

  /** Under the restructuring token. It adds, since latching the meta page for writing would stop every other thread. */
  setCounter(word: GridMeta, value: number): void {
    const change = value - this.counter(word);
    if (change !== 0) this.segment.pager.add(this.segment.metaPage, Meta.Structure + word, change);
  }

  private adopt(fit: Fit, at: number): void {
    const { f64 } = this.segment;
    const { x, y } = this;
    this.fit = fit;
    if (fit === Fit.None) this.cover(this.settings.bounds, 0);
    else if (f64[at] !== x.min || f64[at + 1] !== y.min || f64[at + 2] !== x.max || f64[at + 3] !== y.max)
      this.cover(f64, at);
  }
}
