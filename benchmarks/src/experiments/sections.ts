import type { Row, Section } from '../report/report.js';
import { type Experiment, type Findings, type Setting, tableOf } from './experiment.js';
import { poolSeeds } from './seeds.js';
import { type Claim, claimsTable, labelled, overall, RULES, type Verdict, verdictOf } from './verdicts.js';

const VERDICTS: Verdict[] = ['reproduced', 'partly', 'not reproduced'];

const SPREAD =
  'Each figure in a table is the mean of the seeds. The number after ± is how far from it the farthest seed was.';

function verdictCells(claims: Claim[]): Row {
  const count = (verdict: Verdict): number => claims.filter((claim) => verdictOf(claim) === verdict).length;
  const guessed = claims.some(({ ourReading }) => ourReading);
  return {
    claims: VERDICTS.flatMap((verdict) => (count(verdict) > 0 ? `${count(verdict)} ${verdict}` : [])).join(', '),
    verdict: labelled(overall(claims), guessed),
  };
}

/** A line for each of the experiments that these sections report. */
export function summaryOf(sections: Section[]): Section {
  const rows = sections.flatMap(({ summaryRow }) => (summaryRow ? [summaryRow] : []));
  return { id: 'summary', title: 'Summary', notes: [RULES, SPREAD], tables: [tableOf('verdicts', 'Verdicts', rows)] };
}

/** Runs an experiment once with each seed, and reports on all the runs together. */
export async function runExperiment(
  name: string,
  experiment: Experiment,
  setting: Omit<Setting, 'seed'>,
  seeds: number,
): Promise<Section> {
  const { title, source } = experiment;
  const runs: Findings[] = [];
  for (let seed = 1; seed <= seeds; seed++) {
    const progress = (step: string): void => setting.progress(`seed ${seed} of ${seeds}, ${step}`);
    runs.push(await experiment.run({ ...setting, seed, progress }));
  }
  const { notes, claims, tables } = poolSeeds(runs);
  const size = `${Math.round(100 * setting.scale)}%`;
  const caution = `This run is at ${size} of the full size, so its verdicts say little about the paper.`;
  return {
    id: name,
    title: `${name}: ${title}`,
    notes: [`Source: ${source}.`, ...(setting.scale < 1 ? [caution] : []), ...notes],
    tables: [claimsTable(claims), ...tables],
    summaryRow: { name, source, size, seeds, ...verdictCells(claims) },
  };
}
