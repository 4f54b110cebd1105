import type { Space } from '@quoin/core';
import { readStored } from '@quoin/core/composite';
import { choiceOption, integerOption, invalid, show, spaceOption } from '@quoin/core/kit';
import { CURVE_NAMES, type CurveName, runsByColumn } from './curves/names.js';
import { MAX_ORDER } from './curves/numbering.js';

/** The options that an index is created with and keeps. */
export type SFCSettings = {
  readonly space: Space;
  readonly bounds: readonly number[];
  readonly order: number;
  readonly curve: CurveName;
  readonly composition: boolean;
  readonly bitmap: boolean;
  /** Names, parted by commas. */
  readonly extraCurves: string;
};

export const OPTION_NAMES = ['space', 'bounds', 'order', 'curve', 'composition', 'bitmap', 'extraCurves'];

const GLOBE = [-180, -90, 180, 90];

/** A window reads a leaf in each of its columns, so Scan and Sweep slow down on a finer grid. The others do not. */
const COLUMN_ORDER = 9;

export function curvesOf({ curve, extraCurves }: Pick<SFCSettings, 'curve' | 'extraCurves'>): CurveName[] {
  return extraCurves === '' ? [curve] : [curve, ...(extraCurves.split(',') as CurveName[])];
}

/** Turns the list in option `extraCurves` into text, as it is stored and compared on reopening. */
export function withCurvesAsText(options: unknown): unknown {
  const extra = (options as { extraCurves?: unknown } | undefined)?.extraCurves;
  return extra === undefined ? options : { ...(options as object), extraCurves: extraCurvesOption(extra) };
}

/** Takes a list, or the stored text, so that the options in `store.list()` can make another index. */
function extraCurvesOption(value: unknown): string {
  if (value === undefined || value === '') return '';
  const names = typeof value === 'string' ? value.split(',') : value;
  if (!Array.isArray(names)) throw invalid(`Option extraCurves is ${show(value)}, but must be an array of curves.`);
  return Array.from(names, (name) => choiceOption('extraCurves', name ?? null, CURVE_NAMES)).join(',');
}

function boundsOption(value: unknown, geographic: boolean): number[] {
  if (value === undefined && geographic) return GLOBE;
  if (value === undefined)
    throw invalid('Option bounds is missing, but a planar index needs [minX, minY, maxX, maxY].');
  const bounds = new Float64Array(4);
  try {
    readStored({ dimensions: 2, boxes: true, geographic }, value as ArrayLike<number>, bounds, undefined);
  } catch (error) {
    throw invalid((error as Error).message.replace(/^Box/, 'Option bounds'));
  }
  return [...bounds];
}

export function readSettings(given: Record<string, unknown>): SFCSettings {
  const space = spaceOption(given.space, 2);
  const curve = choiceOption('curve', given.curve, CURVE_NAMES);
  const extraCurves = extraCurvesOption(given.extraCurves);
  const curves = curvesOf({ curve, extraCurves });
  const repeated = curves.find((name, i) => curves.indexOf(name) < i);
  if (repeated) throw invalid(`Option extraCurves has ${show(repeated)}, but each curve may be used only once.`);
  return {
    space,
    bounds: boundsOption(given.bounds, space === 'geographic'),
    order: integerOption('order', given.order, 1, MAX_ORDER, curves.some(runsByColumn) ? COLUMN_ORDER : MAX_ORDER),
    curve,
    composition: choiceOption('composition', given.composition, [true, false]),
    bitmap: choiceOption('bitmap', given.bitmap, [false, true]),
    extraCurves,
  };
}
