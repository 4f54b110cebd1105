import { addRun, type CellBox, type Numbering, type Position } from './numbering.js';

/** The Sweep curve, which runs up every column, and the Scan curve, which comes back down the odd ones. */
export class ColumnCurve implements Numbering {
  readonly order: number;
  readonly size: number;
  private readonly side: number;
  /** What turns a row of an odd column into its offset, by exclusive or. */
  private readonly reversal: number;

  constructor(alternating: boolean, order: number) {
    this.order = order;
    this.size = 4 ** order;
    this.side = 1 << order;
    this.reversal = alternating ? this.side - 1 : 0;
  }

  encode(x: number, y: number, into: Position): void {
    into.key = x * this.side + this.along(x, y);
  }

  boxes(low: number, high: number): number[][] {
    const { side } = this;
    const first = Math.floor(low / side);
    const last = Math.floor(high / side);
    if (first === last) return [this.partOfColumn(first, low % side, high % side)];
    const between = last - first > 1 ? [[first + 1, 0, last - 1, side - 1]] : [];
    return [this.partOfColumn(first, low % side, side - 1), ...between, this.partOfColumn(last, 0, high % side)];
  }

  advance(box: CellBox, position: Position): boolean {
    const { key } = position;
    let x = Math.max(box[0], (key / this.side) | 0);
    if (key > this.lastIn(box, x)) x++;
    if (x > box[2]) return false;
    position.key = Math.max(key, this.firstIn(box, x));
    return true;
  }

  runs(box: CellBox, limit: number, out: number[]): boolean {
    const fullHeight = box[3] - box[1] + 1 === this.side;
    return this.bands(box, fullHeight ? this.side : 1, limit, out);
  }

  coarseRuns(box: CellBox, limit: number): number[] {
    const runs: number[] = [];
    this.bands(box, Math.ceil((box[2] - box[0] + 1) / limit), limit, runs);
    return runs;
  }

  /** One run for every `width` columns. */
  private bands(box: CellBox, width: number, limit: number, out: number[]): boolean {
    for (let x = box[0]; x <= box[2] && out.length <= 2 * limit; x += width) {
      addRun(out, this.firstIn(box, x), this.lastIn(box, Math.min(x + width - 1, box[2])));
    }
    return out.length <= 2 * limit;
  }

  /** Turns a row into its offset along column `x`, and back. */
  private along(x: number, row: number): number {
    return row ^ (this.reversal & -(x & 1));
  }

  private partOfColumn(x: number, from: number, to: number): number[] {
    const rows = [this.along(x, from), this.along(x, to)];
    return [x, Math.min(...rows), x, Math.max(...rows)];
  }

  private firstIn(box: CellBox, x: number): number {
    return x * this.side + Math.min(this.along(x, box[1]), this.along(x, box[3]));
  }

  private lastIn(box: CellBox, x: number): number {
    return x * this.side + Math.max(this.along(x, box[1]), this.along(x, box[3]));
  }
}
