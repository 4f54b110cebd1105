import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { startProgress } from '../command-line.js';
import { distinct, formatCell, type Section } from '../report/report.js';
import type { Outcome } from './meter.js';
import { FULL_SIZE, isChosen, type Settings, TINY_SIZE } from './settings.js';
import { racesOf, type Suite, type Trial } from './suite.js';
import { type Measurement, measurementsTable, targetsTable } from './tables.js';
import { TrialRunner } from './trial-runner.js';

/** Parts of the names of the contenders and data sets to run. Empty means all. */
export interface Selection {
  contenders: string[];
  data: string[];
  /** How often to run them all. Each figure is then the median of its runs. Default: 1. */
  runs?: number;
}

export interface SuiteResult {
  section: Section;
  /** Crashes and differing answers. Any of them fails the run. */
  failures: string[];
  /** One for each target. */
  verdicts: string[];
}

type Finished = Pick<Trial, 'data' | 'items' | 'contender'> & Outcome;

const dataLabel = ({ data, items }: Pick<Trial, 'data' | 'items'>) => `${data} (${formatCell(items)})`;

/** A message for each of a trial's answers that is not that of the first trial to give one. */
function disagreements(trial: Finished, all: Finished[]): string[] {
  return Object.entries(trial.answers).flatMap(([work, answer]) => {
    const first =
      all.find(({ data, items, answers }) => data === trial.data && items === trial.items && work in answers) ?? trial;
    if (first.answers[work] === answer) return [];
    const both = `${first.contender} gave ${first.answers[work]}; ${trial.contender} gave ${answer}`;
    return [`Answers differ for "${work}" on ${dataLabel(trial)}: ${both}.`];
  });
}

function measurementsOf(finished: Finished[]): Measurement[] {
  const disputed = finished.filter((trial) => disagreements(trial, finished).length > 0).map(dataLabel);
  const runsOf = new Map<string, Measurement[]>();
  for (const trial of finished) {
    const { data, items, contender } = trial;
    const wrong = disputed.includes(dataLabel(trial));
    for (const reading of trial.readings) {
      const key = JSON.stringify([data, items, contender, reading.work, reading.unit]);
      runsOf.set(key, [...(runsOf.get(key) ?? []), { data, items, contender, wrong, ...reading }]);
    }
  }
  return Array.from(runsOf.values(), (runs) => runs.sort((a, b) => a.value - b.value)[runs.length >> 1]);
}

/** Runs the chosen trials of the suite that `module` exports, one process after another. */
export async function runSuite(name: string, module: URL, settings: Settings, only: Selection): Promise<SuiteResult> {
  const { suite }: { suite: Suite } = await import(module.href);
  const plan = suite.plan(settings);
  const { targets } = plan;
  const races = racesOf(plan);
  const chosen = races
    .map((race, place) => ({
      ...race,
      place,
      contenders: race.contenders.filter((name) => isChosen(name, only.contenders)),
    }))
    .filter(({ contenders, data }) => contenders.length > 0 && isChosen(data, only.data));
  const runnable = chosen.filter((race) => !race.unavailable);
  const { runs = 1 } = only;
  const announce = startProgress(name, runs * runnable.length);
  const finished: Finished[] = [];
  const failures: string[] = [];
  const runner = new TrialRunner();
  // Contenders take turns, so that a slow spell of the machine does not fall on one of them alone.
  for (let run = 0; run < runs; run++) {
    const scratch = run === 0 ? settings.scratch : mkdtempSync(join(settings.scratch, 'run-'));
    for (const { data, items, contenders, place, alone } of runnable) {
      const [who, where] = [contenders.join(', '), dataLabel({ data, items })];
      announce(`${who} on ${where}`);
      const request = { module: module.href, race: place, contenders, settings: { ...settings, scratch } };
      const outcomes = await runner.run(request);
      if (outcomes)
        finished.push(...outcomes.map((outcome, i) => ({ data, items, contender: contenders[i], ...outcome })));
      else failures.push(`${who} did not finish on ${where}.`);
      if (alone && settings.size > TINY_SIZE) await runner.stop();
    }
    await runner.stop();
  }
  failures.push(...finished.flatMap((trial) => disagreements(trial, finished)));

  const measurements = measurementsOf(finished);
  const narrowed = [only.contenders, only.data, settings.work].some((terms) => terms.length > 0);
  const judged = targetsTable(targets, measurements, narrowed);
  const verdicts = judged.rows.map(({ verdict }) => String(verdict));
  const tables = [
    suite.missesOnly ? { ...judged, rows: judged.rows.filter(({ verdict }) => verdict !== 'met') } : judged,
    measurementsTable(measurements, (bars) => suite.charts?.(bars, settings) ?? bars),
  ];
  const notes = [...suite.notes, ...distinct(chosen.flatMap((trial) => trial.unavailable ?? []))];
  const targetNotes: string[] = [];
  if (settings.size !== FULL_SIZE && targets.length > 0) {
    targetNotes.push(
      `The targets are stated for size ${formatCell(FULL_SIZE)}; this run has ${formatCell(settings.size)}.`,
    );
  }
  if (suite.missesOnly && verdicts.length > 0) {
    const met = verdicts.filter((verdict) => verdict === 'met').length;
    targetNotes.push(
      `${formatCell(met)} of ${formatCell(verdicts.length)} targets are met. Only the others are listed.`,
    );
  }
  if (runs > 1) notes.push(`Each figure is the median of ${runs} runs.`);
  if (settings.size <= TINY_SIZE) notes.push('A run this small checks the answers; its times mean nothing.');
  notes.push(...failures.map((failure) => `FAILED. ${failure}`));
  const id = suite.section ?? name;
  return {
    failures,
    verdicts,
    section: { id, title: suite.title, notes, targetNotes, tables: tables.filter(({ rows }) => rows.length > 0) },
  };
}
