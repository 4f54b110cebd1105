import { asId, WordBuffer } from '@quoin/core/composite';
import { clearBox, type PageVisitor, type Segment } from '@quoin/core/kit';
import { Curve } from '@quoin/sfc-tree';
import { Fix } from '../../fixes/fix.js';
import { isRemoval } from './entries.js';
import { encloseEntries, type Question, Side } from './question.js';
import { AXES, KEY, NO_ROW, Row, RowTree } from './row-tree.js';

/** The numbers of a sketch's row. Its key ends with the box's first number, and a word for each entry follows the box. */
const enum Field {
  /** The end of its reach, rounded up to a multiple of a power of two that is near the length of its reach. */
  Slab = 1,
  /** That power of two, and the place of its middle along a curve. */
  Place,
  Object,
  Box,
  Body = Box + 6,
}

/** An entry's word has the cell of the box that holds it: the step in x, above that in y, and above that in time. */
const enum Grid {
  SpaceBits = 11,
  /** This step in x and y stands for a removal, and is the mask of a step. */
  Nowhere = (1 << SpaceBits) - 1,
  SpaceSteps = Nowhere,
  TimeSteps = 1 << (32 - 2 * SpaceBits),
}

const enum Verdict {
  No,
  Yes,
  Maybe,
}

/** Shorter sketches have tighter boxes, and longer ones take less room. */
const MOST_NUMBERS = 20 * Fix.Width;
const CURVE_ORDER = 22;

const double = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));
let curve: Curve | undefined;

/** The biased exponent of a number. Keys are made again to be removed, so nothing that rounds by platform will do. */
function exponentOf(value: number): number {
  double.setFloat64(0, value);
  return (double.getUint16(0) >> 4) & 0x7ff;
}

/** The power of two with a biased exponent, or the nearest that is neither tiny nor infinite. */
function powerOf(exponent: number): number {
  double.setUint32(0, Math.max(1, Math.min(exponent, 0x7fe)) << 20);
  double.setUint32(4, 0);
  return double.getFloat64(0);
}

/** A point's place on a Hilbert curve through the least square of side 2^n around the origin that holds it, and n. */
function placeOf(x: number, y: number): number {
  if (Number.isNaN(x)) return 0;
  curve ??= new Curve('hilbert', CURVE_ORDER);
  const exponent = exponentOf(Math.max(Math.abs(x), Math.abs(y)));
  const half = powerOf(exponent + 1);
  const cells = 1 << CURVE_ORDER;
  const along = curve.key(stepOf(x, -half, half, cells), stepOf(y, -half, half, cells));
  return (exponent & 15) * cells * cells + along;
}

/** Which of so many steps from `min` to `max` holds a value between them. It never falls as the value rises. */
function stepOf(value: number, min: number, max: number, steps: number): number {
  const step = ((value - min) / (max - min)) * steps;
  return step >= steps ? steps - 1 : step | 0;
}

/** The step of a lower bound. Later steps are surely within the bound, and earlier ones surely not. */
const lowStep = (bound: number, min: number, max: number, steps: number): number =>
  bound <= min ? -1 : bound > max ? steps : stepOf(bound, min, max, steps);

const highStep = (bound: number, min: number, max: number, steps: number): number =>
  bound >= max ? steps : stepOf(bound, min, max, steps);

/** What a sketch whose box meets the question's can tell. */
function judge(segment: Segment, row: number, { box, oldest, lastOnly }: Question): Verdict {
  const { i32, f64 } = segment;
  const own = row + Field.Box;
  const start = f64[own + Side.From];
  const end = f64[own + Side.To];
  if (end <= box[Side.From]) return Verdict.No;
  const early = lowStep(oldest, start, end, Grid.TimeSteps);
  const late = highStep(box[Side.To], start, end, Grid.TimeSteps);
  const west = lowStep(box[Side.MinX], f64[own + Side.MinX], f64[own + Side.MaxX], Grid.SpaceSteps);
  const east = highStep(box[Side.MaxX], f64[own + Side.MinX], f64[own + Side.MaxX], Grid.SpaceSteps);
  const south = lowStep(box[Side.MinY], f64[own + Side.MinY], f64[own + Side.MaxY], Grid.SpaceSteps);
  const north = highStep(box[Side.MaxY], f64[own + Side.MinY], f64[own + Side.MaxY], Grid.SpaceSteps);
  const first = 2 * (row + Field.Body);
  let allIn = true;
  let allOut = true;
  for (let word = first + i32[2 * row + Row.Tag] - 1; word >= first; word--) {
    const time = i32[word] >>> (2 * Grid.SpaceBits);
    if (time > late) continue;
    const x = i32[word] & Grid.Nowhere;
    const y = (i32[word] >> Grid.SpaceBits) & Grid.Nowhere;
    const isOut = x === Grid.Nowhere || x < west || x > east || y < south || y > north || time < early;
    const isIn = x > west && x < east && y > south && y < north && time > early;
    const isPast = time < late || word === first;
    if (isIn && isPast && !lastOnly) return Verdict.Yes;
    allIn &&= isIn;
    allOut &&= isOut;
    if (lastOnly ? isPast : time < early) break;
  }
  return allOut ? Verdict.No : allIn && lastOnly ? Verdict.Yes : Verdict.Maybe;
}

/** A sketch, as retention sees it. */
export interface Reach {
  readonly object: number;
  readonly start: number;
  readonly end: number;
}

/**
 * The index of closed chunks by time and space. Each chunk is cut into a few *sketches*: the box around some of its
 * entries, which reaches to the next entry, and where in that box each of them lies. So a search seldom reads a chunk.
 *
 * Sketches of like length that end at about one time are neighbours, in order along a curve. That needs no unit of
 * time or space, keeps parked objects apart from moving ones, and puts first what retention frees first.
 */
export class Sketches {
  private readonly segment: Segment;
  private readonly tree: RowTree;
  private readonly made = new WordBuffer();

  constructor(segment: Segment, rootWord: number) {
    this.segment = segment;
    this.tree = new RowTree(segment, rootWord, Field.Box, true);
  }

  /** Adds the sketches of a chunk. */
  add(object: number, items: Float64Array, from: number, to: number, end: number): void {
    for (let at = from; at < to; at += MOST_NUMBERS) this.tree.insert(this.draw(object, items, at, to, end));
  }

  remove(object: number, items: Float64Array, from: number, to: number, end: number): void {
    for (let at = from; at < to; at += MOST_NUMBERS) this.tree.remove(this.draw(object, items, at, to, end).f64, KEY);
  }

  /** The number of a chunk's sketches, or NaN if one is missing or wrong. */
  countOf(object: number, items: Float64Array, to: number, end: number): number {
    for (let at = 0; at < to; at += MOST_NUMBERS) {
      const { i32, f64 } = this.draw(object, items, at, to, end);
      const row = this.tree.floor(f64, KEY);
      const stored = this.segment.i32;
      if (row === NO_ROW || i32.subarray(0, 2 * i32[Row.Length]).some((word, i) => word !== stored[2 * row + i]))
        return Number.NaN;
    }
    return Math.ceil(to / MOST_NUMBERS);
  }

  /** The first sketch, if its slab has ended by `time`. Its reach then has too. */
  firstEndedBy(time: number): Reach | undefined {
    const row = this.tree.first();
    const { f64 } = this.segment;
    if (row === NO_ROW || f64[row + Field.Slab] > time) return undefined;
    const box = row + Field.Box;
    return { object: f64[row + Field.Object], start: f64[box + Side.From], end: f64[box + Side.To] };
  }

  /** Adds to `found` the objects that surely answer. Returns pairs of an object and a time whose chunk must decide. */
  search(question: Question, found: Set<number>): number[] {
    const { segment } = this;
    const doubts: number[] = [];
    this.tree.search(question.box, (row) => {
      const object = asId(segment.f64[row + Field.Object]);
      if (!question.lastOnly && found.has(object)) return;
      const verdict = judge(segment, row, question);
      if (verdict === Verdict.Yes) found.add(object);
      else if (verdict === Verdict.Maybe) doubts.push(object, segment.f64[row + Field.Box + Side.From]);
    });
    return doubts;
  }

  /** Returns the number of sketches. */
  check(visit: PageVisitor): number {
    return this.tree.check(visit);
  }

  /** The row of the sketch that starts at `from`, in a chunk whose entries stop at `stop`. */
  private draw(object: number, items: Float64Array, from: number, stop: number, chunkEnd: number): WordBuffer {
    const { i32, f64 } = this.made;
    const to = Math.min(from + MOST_NUMBERS, stop);
    const start = items[from + Fix.Time];
    const end = to < stop ? items[to + Fix.Time] : chunkEnd;
    clearBox(AXES, f64, Field.Box);
    f64[Field.Box + Side.From] = start;
    f64[Field.Box + Side.To] = end;
    encloseEntries(f64, Field.Box, items, from, to);
    const minX = f64[Field.Box + Side.MinX];
    const minY = f64[Field.Box + Side.MinY];
    const maxX = f64[Field.Box + Side.MaxX];
    const maxY = f64[Field.Box + Side.MaxY];
    const exponent = exponentOf(end - start);
    const slab = powerOf(exponent);
    f64[Field.Slab] = Math.max(end, Math.ceil(end / slab) * slab);
    f64[Field.Place] = (exponent & 31) * 2 ** (4 + 2 * CURVE_ORDER) + placeOf((minX + maxX) / 2, (minY + maxY) / 2);
    f64[Field.Object] = object;
    let word = 2 * Field.Body;
    for (let at = from; at < to; at += Fix.Width) {
      const gone = isRemoval(items, at);
      const x = gone ? Grid.Nowhere : stepOf(items[at + Fix.X], minX, maxX, Grid.SpaceSteps);
      const y = gone ? Grid.Nowhere : stepOf(items[at + Fix.Y], minY, maxY, Grid.SpaceSteps);
      const time = stepOf(items[at + Fix.Time], start, end, Grid.TimeSteps);
      i32[word++] = (((time << Grid.SpaceBits) | y) << Grid.SpaceBits) | x;
    }
    i32[word] = 0;
    i32[Row.Length] = (word + 1) >> 1;
    i32[Row.Tag] = word - 2 * Field.Body;
    return this.made;
  }
}
