import { type Chart, combineBy, distinct, formatCell, type Row, type Table } from '../report/report.js';
import type { Reading } from './meter.js';
import type { Figure, Target } from './suite.js';

export interface Measurement extends Reading {
  data: string;
  items: number;
  contender: string;
  /** The contenders on this data disagreed, so none of their figures counts. */
  wrong: boolean;
}

const UNMEASURED = 'not measured';

/** Timed work may have its page accesses counted too. A target is then about the time. */
function find(measurements: Measurement[], { data, items, contender, work }: Figure): Measurement | undefined {
  const readings = measurements.filter(
    (m) => m.data === data && m.contender === contender && m.work === work && m.items === (items ?? m.items),
  );
  return readings.find(({ unit }) => unit !== 'page accesses') ?? readings[0];
}

/** A target in words, and how to get and judge the result from our figure and theirs. */
interface Rule {
  text: string;
  resultOf(ours: number, theirs: number): number;
  holds(result: number, ours: number): boolean;
}

function ruleOf(target: Target): Rule {
  const atLeast = (limit: number) => (result: number) => result >= limit;
  const atMost = (limit: number) => (result: number) => result <= limit;
  if ('faster' in target) {
    const resultOf = (ours: number, theirs: number) => theirs / ours;
    return { text: `≥ ${target.faster}× the speed`, resultOf, holds: atLeast(target.faster) };
  }
  if ('within' in target) {
    const resultOf = (ours: number, theirs: number) => (ours === theirs ? 1 : ours / theirs);
    const { within, floor } = target;
    const holds = (result: number, ours: number) => result <= within || (floor !== undefined && ours <= floor);
    return { text: `≤ ${within}× the cost${floor === undefined ? '' : `, or ≤ ${floor}`}`, resultOf, holds };
  }
  const resultOf = (ours: number) => ours;
  if ('atLeast' in target) return { text: `≥ ${formatCell(target.atLeast)}`, resultOf, holds: atLeast(target.atLeast) };
  return { text: `≤ ${formatCell(target.atMost)}`, resultOf, holds: atMost(target.atMost) };
}

function judge(target: Target, measurements: Measurement[]): Row {
  const against = 'against' in target ? target.against : undefined;
  const ours = find(measurements, target);
  const theirs = find(measurements, { ...target, ...against });
  const { text, resultOf, holds } = ruleOf(target);
  const row = {
    data: target.data,
    work: target.work,
    contender: target.contender,
    against: Object.values(against ?? {})
      .map((part) => (typeof part === 'number' ? `${formatCell(part)} items` : part))
      .join(', '),
    target: text,
  };
  if (!ours || !theirs) return { ...row, result: null, verdict: UNMEASURED };
  if (ours.wrong || theirs.wrong) return { ...row, result: null, verdict: 'wrong answers' };
  const result = resultOf(ours.value, theirs.value);
  return {
    ...row,
    result,
    target: against ? text : `${text} ${ours.unit}`,
    verdict: holds(result, ours.value) ? 'met' : 'missed',
  };
}

/** A row for each target. A run that the user `narrowed` leaves out those that it did not measure. */
export function targetsTable(targets: Target[], measurements: Measurement[], narrowed: boolean): Table {
  const key = ['data', 'work', 'contender', 'against'];
  const rows = targets.map((target) => judge(target, measurements));
  return {
    id: 'targets',
    title: 'Targets',
    columns: [...key, 'result', 'target', 'verdict'],
    key,
    rows: rows.filter((row) => !narrowed || row.verdict !== UNMEASURED),
  };
}

/** A row for each kind of work on each data set, and a column for each contender. */
export function measurementsTable(measurements: Measurement[], chartsOf: (bars: Chart[]) => Chart[]): Table {
  const key = ['data', 'items', 'work', 'unit'];
  const sound = measurements.filter((measurement) => !measurement.wrong);
  const contenders = distinct(sound.map(({ contender }) => contender));
  const rows = combineBy<Row>(
    sound.map(({ data, items, work, unit, contender, value }) => ({ data, items, work, unit, [contender]: value })),
    (row) => key.map((column) => row[column]),
    (earlier, later) => ({ ...earlier, ...later }),
  );
  const kinds = combineBy(
    sound,
    ({ work, unit }) => [work, unit],
    (first) => first,
  );
  const bars = kinds.map(({ work, unit }): Chart => {
    return { type: 'bar', title: `${work} (${unit})`, x: 'data', y: contenders, where: { work, unit }, yLabel: unit };
  });
  const charts = chartsOf(bars);
  return { id: 'measurements', title: 'Measurements', columns: [...key, ...contenders], key, rows, charts };
}
