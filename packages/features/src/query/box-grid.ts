/** There are this many cells for each box, unless the boxes are so large that each would lie in more than `MAX_COPIES`. */
const CELLS_PER_BOX = 3;
const MAX_COPIES = 24;
/** This share of the boxes may lie beyond the grid on each side, so that a few far islands do not stretch it. */
const OUTLIERS = 0.03;
/** How many boxes those are judged by. */
const SAMPLE = 512;

/** The least or greatest value of one side of the boxes, but for outliers. */
function reachOf(boxes: Float64Array, side: number): number {
  const count = boxes.length >> 2;
  const stride = Math.ceil(count / SAMPLE);
  const values = Float64Array.from(
    { length: Math.floor(count / stride) },
    (_, i) => boxes[4 * i * stride + side],
  ).sort();
  const skipped = Math.floor(OUTLIERS * values.length);
  return values[side < 2 ? skipped : values.length - 1 - skipped];
}

/** A fixed set of boxes, listed by the cells of an even grid. The outer cells reach to infinity. */
export class BoxGrid {
  readonly boxes: Float64Array;
  /** The numbers of the boxes that meet a cell are `members` from `starts[cell]` up to `starts[cell + 1]`. */
  readonly starts: Int32Array;
  readonly members: Int32Array;
  private readonly west: number;
  private readonly south: number;
  private columns = 1;
  private rows = 1;
  /** Cells in one unit. */
  private xScale = 0.5;
  private yScale = 0.5;

  /** There must be at least one box. */
  constructor(boxes: Float64Array) {
    const count = boxes.length >> 2;
    this.boxes = boxes;
    this.west = reachOf(boxes, 0);
    this.south = reachOf(boxes, 1);
    const [width, height] = [reachOf(boxes, 2) - this.west, reachOf(boxes, 3) - this.south];
    let copies = Infinity;
    for (let cells = CELLS_PER_BOX * count; copies > MAX_COPIES * count; cells = Math.ceil(cells / 4)) {
      this.columns = Math.max(1, Math.min(Math.round(Math.sqrt((cells * width) / height)), cells) || 1);
      this.rows = Math.ceil(cells / this.columns);
      this.xScale = Math.min(this.columns / width, Number.MAX_VALUE);
      this.yScale = Math.min(this.rows / height, Number.MAX_VALUE);
      copies = 0;
      for (let at = 0; at < boxes.length; at += 4) {
        const across = this.column(boxes[at + 2]) - this.column(boxes[at]) + 1;
        copies += across * (this.row(boxes[at + 3]) - this.row(boxes[at + 1]) + 1);
      }
    }
    const starts = new Int32Array(this.columns * this.rows + 1);
    const members = new Int32Array(copies);
    this.forEachCopy((cell) => void starts[cell]++);
    for (let cell = 1; cell < starts.length; cell++) starts[cell] += starts[cell - 1];
    this.forEachCopy((cell, box) => {
      members[--starts[cell]] = box;
    });
    this.starts = starts;
    this.members = members;
  }

  /** It never falls as x or y rises, so rounding cannot put a point of a box outside the box's cells. */
  cellAt(x: number, y: number): number {
    return this.row(y) * this.columns + this.column(x);
  }

  private column(x: number): number {
    const column = (x - this.west) * this.xScale;
    return column >= this.columns ? this.columns - 1 : column > 0 ? column | 0 : 0;
  }

  private row(y: number): number {
    const row = (y - this.south) * this.yScale;
    return row >= this.rows ? this.rows - 1 : row > 0 ? row | 0 : 0;
  }

  private forEachCopy(visit: (cell: number, box: number) => void): void {
    const { boxes, columns } = this;
    for (let at = 0; at < boxes.length; at += 4) {
      const first = this.column(boxes[at]);
      const last = this.column(boxes[at + 2]);
      for (let row = this.row(boxes[at + 1]), top = this.row(boxes[at + 3]); row <= top; row++) {
        for (let column = first; column <= last; column++) visit(row * columns + column, at >> 2);
      }
    }
  }
}
