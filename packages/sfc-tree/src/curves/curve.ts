import { invalid, show } from '@quoin/core/kit';
import { CURVE_NAMES, type CurveName, numberingOf } from './names.js';
import { cover, MAX_ORDER, type Numbering, Position } from './numbering.js';

/** A box of a fine grid can have tens of millions of ranges. */
const MAX_RANGES = 65_536;

const position = /* @__PURE__ */ new Position();
const cells = /* @__PURE__ */ new Int32Array(4);

function readInteger(what: string, value: unknown, min: number, max: number): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max) return value;
  throw invalid(`${what} is ${show(value)}, but must be an integer from ${min} to ${max}.`);
}

/** A space-filling curve: it numbers the cells of a grid of `2 ** order` by `2 ** order`, from 0. */
export class Curve {
  readonly name: CurveName;
  readonly order: number;
  private readonly numbering: Numbering;

  /** `order` is from 1 to 26. */
  constructor(name: CurveName, order: number) {
    if (!CURVE_NAMES.includes(name)) {
      throw invalid(`The curve is ${show(name)}, but must be one of ${CURVE_NAMES.map(show).join(', ')}.`);
    }
    this.name = name;
    this.order = readInteger('The order', order, 1, MAX_ORDER);
    this.numbering = numberingOf(name, order);
  }

  /** The key of the cell in column `x` and row `y`. */
  key(x: number, y: number): number {
    this.numbering.encode(this.readCoordinate('Cell x', x), this.readCoordinate('Cell y', y), position);
    return position.key;
  }

  /** The cell that has a key. */
  cell(key: number): [x: number, y: number] {
    readInteger('The key', key, 0, this.numbering.size - 1);
    const [[x, y]] = this.numbering.boxes(key, key);
    return [x, y];
  }

  /**
   * The keys of the cells in the closed box `[minX, minY, maxX, maxY]`, as closed ranges in order. A box with more than
   * 65,536 ranges is refused. With a `limit` there are at most that many, which may then hold other cells too.
   */
  ranges(box: ArrayLike<number>, limit?: number): [first: number, last: number][] {
    this.readBox(box);
    let runs: number[] = [];
    if (limit !== undefined) {
      runs = cover(this.numbering, cells, readInteger('The limit', limit, 1, MAX_RANGES));
    } else if (!this.numbering.runs(cells, MAX_RANGES, runs)) {
      throw invalid(`The box ${show([...cells])} has more than ${MAX_RANGES} ranges, so it needs a limit.`);
    }
    return Array.from({ length: runs.length / 2 }, (_, i) => [runs[2 * i], runs[2 * i + 1]]);
  }

  private readCoordinate(what: string, value: unknown, min = 0): number {
    return readInteger(what, value, min, 2 ** this.order - 1);
  }

  private readBox(box: ArrayLike<number>): void {
    if (typeof box !== 'object' || box?.length !== 4) throw invalid(`The box must be 4 numbers, not ${show(box)}.`);
    cells[0] = this.readCoordinate("The box's minX", box[0]);
    cells[1] = this.readCoordinate("The box's minY", box[1]);
    cells[2] = this.readCoordinate("The box's maxX", box[2], cells[0]);
    cells[3] = this.readCoordinate("The box's maxY", box[3], cells[1]);
  }
}
