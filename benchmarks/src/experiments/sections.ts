import type { Section } from '../report/report.js';
import type { Experiment, Setting } from './experiment.js';
import { claimsTable, overall, RULES, type Verdict } from './verdicts.js';

const VERDICTS: Verdict[] = ['reproduced', 'partly', 'not reproduced'];

/** Runs an experiment. Returns its line of the summary, which merges with the others', and its own section. */
export async function runExperiment(name: string, experiment: Experiment, setting: Setting): Promise<Section[]> {
  const { title, source } = experiment;
  const { notes, claims, tables } = await experiment.run(setting);
  const count = (verdict: Verdict): number => claims.filter((claim) => claim.verdict === verdict).length;
  const size = `${Math.round(100 * setting.scale)}%`;
  const caution = `This run is at ${size} of the full size, so its verdicts say little about the paper.`;
  const line = {
    name,
    source,
    size,
    claims: VERDICTS.flatMap((verdict) => (count(verdict) > 0 ? `${count(verdict)} ${verdict}` : [])).join(', '),
    verdict: overall(claims),
  };
  const summary = { id: 'verdicts', title: 'Verdicts', columns: Object.keys(line), key: ['name'], rows: [line] };
  return [
    { id: 'summary', title: 'Summary', notes: [RULES], tables: [summary] },
    {
      id: name,
      title: `${name}: ${title}`,
      notes: [`Source: ${source}.`, ...(setting.scale < 1 ? [caution] : []), ...notes],
      tables: [claimsTable(claims), ...tables],
    },
  ];
}
