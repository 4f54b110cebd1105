// Boils the benchmarks' measurements down to ratios by kind of work.

import { formatRatio } from '../report/ratio-chart.js';
import { combineBy, formatCell, type Ratio, type Row, type Section, type Table } from '../report/report.js';
import { type Comparison, GENERAL, HEADLINES } from './headlines.js';

/** Times and memory. Other figures, such as the number of hits, are no costs. */
const COST_UNIT = /^(µs|ms|bytes)/;

const HOW_TO_READ =
  'Each ratio is the other library’s time over Quoin’s, or for memory its bytes over Quoin’s, so above 1 Quoin is ' +
  'better. A case is one kind of call on one data set. The dot is the geometric mean of the cases, and the bar runs ' +
  'from the worst case to the best.';

interface Case {
  ratio: number;
  peer: string;
  row: Row;
}

interface Result {
  comparison: Comparison;
  cases: Case[];
  ratio: Ratio;
}

const measurementsOf = ({ tables }: Section): Table | undefined => tables.find(({ id }) => id === 'measurements');

const costsIn = (section: Section): Row[] =>
  measurementsOf(section)?.rows.filter(({ unit }) => COST_UNIT.test(String(unit))) ?? [];

/** Indexes are compared with those that were built in the same way. A frozen peer counts as loaded. */
function casesIn(row: Row, { ours, peer, work, data }: Comparison): Case[] {
  if (data?.test(String(row.data)) === false) return [];
  return ['', ' loaded', ' inserted'].flatMap((build) => {
    const inserted = build === ' inserted';
    const [own, theirs] = [row[ours + build], row[peer + build] ?? (inserted ? undefined : row[peer])];
    if (!work.test(`${row.work}${inserted ? ' by inserts' : ''}`)) return [];
    return Number(own) > 0 && Number(theirs) > 0 ? [{ ratio: Number(theirs) / Number(own), peer, row }] : [];
  });
}

function casesOf(sections: Section[], comparison: Comparison): Case[] {
  const chosen = sections.filter(({ id }) => (comparison.sections ?? GENERAL).includes(id));
  return chosen.flatMap(costsIn).flatMap((row) => casesIn(row, comparison));
}

/** Without the options that follow a comma. */
const nameOf = ({ ours }: Comparison): string => ours.split(',')[0];

const withDetail = (text: string, { detail }: Comparison): string => (detail ? `${text} (${detail})` : text);

function ratioOf(group: string, comparison: Comparison, cases: Case[]): Ratio {
  const all = cases.map(({ ratio }) => ratio);
  const typical = Math.exp(all.reduce((sum, ratio) => sum + Math.log(ratio), 0) / all.length);
  const label = withDetail(`${nameOf(comparison)} vs ${comparison.peer}`, comparison);
  return { group, label, least: Math.min(...all), typical, most: Math.max(...all) };
}

const dataName = ({ data, items }: Row): string =>
  /^\d/.test(String(data)) || items === 1 ? String(data) : `${data}, ${formatCell(items)} entries`;

/** How often Quoin loses, and where it loses most. Nothing, if it never does. */
function lossesIn(cases: Case[]): string {
  const losses = cases.filter(({ ratio }) => ratio < 1).sort((a, b) => a.ratio - b.ratio);
  if (losses.length === 0 || cases.length === 1) return '';
  const [{ ratio, peer, row }] = losses;
  const worst = `${formatRatio(ratio)}× ${peer} (“${row.work}” on ${dataName(row)})`;
  return ` Behind in ${losses.length} of ${cases.length} cases, at worst ${worst}.`;
}

/** The typical ratios of a kind of work as a sentence, and then its losses. */
function lineOf(group: string, results: Result[]): string {
  const clauses = results.map(({ comparison, ratio }, i) => {
    const repeated = i > 0 && nameOf(results[i - 1].comparison) === nameOf(comparison);
    const subject = repeated ? ', ' : `${i > 0 ? '; ' : ''}${nameOf(comparison)} `;
    return subject + withDetail(`${formatRatio(ratio.typical)}× ${comparison.peer}`, comparison);
  });
  return `${group}: ${clauses.join('')}.${lossesIn(results.flatMap(({ cases }) => cases))}`;
}

/** For the suite that runs every index on the same data: the winner of each kind of work, at the greatest size. */
function winnerLines(sections: Section[]): string[] {
  const rows = sections.filter(({ id }) => id === 'compare').flatMap(costsIn);
  const largest = Math.max(...rows.map(({ items }) => Number(items)));
  const winners = rows
    .filter(({ items }) => items === largest)
    .map(({ data, items, work, unit: _, ...costs }) => {
      const measured = Object.entries(costs).filter(([, cost]) => typeof cost === 'number');
      const [[best]] = measured.sort(([, a], [, b]) => Number(a) - Number(b));
      return { data: dataName({ data, items }), text: `${best.replace(/ loaded$/, '')} for ${work}` };
    });
  const byData = combineBy(
    winners,
    ({ data }) => data,
    (earlier, later) => ({ ...earlier, text: `${earlier.text}, ${later.text}` }),
  );
  return byData.map(({ data, text }) => `Best of all on ${data}: ${text}.`);
}

/** The chart and the lines that lead a report of benchmarks. Nothing, if it compares Quoin with no peer. */
export function overviewOf(sections: Section[]): Section | undefined {
  const ratios: Ratio[] = [];
  const list: string[] = [];
  for (const [group, comparisons] of Object.entries(HEADLINES)) {
    const results = comparisons.flatMap((comparison): Result[] => {
      const cases = casesOf(sections, comparison);
      return cases.length > 0 ? [{ comparison, cases, ratio: ratioOf(group, comparison, cases) }] : [];
    });
    ratios.push(...results.map(({ ratio }) => ratio));
    if (results.length > 0) list.push(lineOf(group, results));
  }
  list.push(...winnerLines(sections));
  if (ratios.length + list.length === 0) return undefined;
  const notes = ratios.length > 0 ? [HOW_TO_READ] : [];
  return { id: 'overview', title: 'Quoin beside other libraries', ratios, notes, list, tables: [] };
}
