import type { AnyId } from '@quoin/core/composite';

/** What a transaction read in one collection, as it is stored: `true` for everything, or ids and planar windows. */
export type Reads = true | [ids: AnyId[], windows: number[]];

/** JSON has no Infinity, and no stored coordinate is anywhere near this. */
const FARTHEST = 1e308;

/** Gathers what a transaction reads in one collection. */
export class ReadSet {
  whole = false;
  readonly ids = new Set<AnyId>();
  private readonly windows: number[] = [];

  addWindow(window: Float64Array): void {
    for (const side of window) this.windows.push(Math.min(Math.max(side, -FARTHEST), FARTHEST));
  }

  /** Empty if nothing was read. */
  toText(): string {
    if (!this.whole && this.ids.size + this.windows.length === 0) return '';
    return JSON.stringify((this.whole || [[...this.ids], this.windows]) satisfies Reads);
  }
}
