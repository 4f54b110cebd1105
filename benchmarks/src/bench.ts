import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { loadCountySegments, loadPlaces } from '@quoin/datasets/node';
import {
  chooseNames,
  parseCount,
  REPORT_OPTIONS,
  refuseWithPublish,
  runCommand,
  UsageError,
  userPath,
} from './command-line.js';
import { sqliteVersions } from './contenders/sqlite.js';
import { runSuite, type Selection, type SuiteResult } from './harness/run-suite.js';
import { FULL_SIZE, type Settings, TINY_SIZE } from './harness/settings.js';
import { FILE_OPTIONS, readUserFile } from './inputs/user-file.js';
import { present } from './publishing/presentation.js';
import { PublishedPage } from './publishing/published.js';
import { requireFolder, writeReport } from './report/files.js';
import { sectionToText } from './report/markdown.js';
import { mergeSections } from './report/merge.js';
import { distinct, type Report } from './report/report.js';
import { describeRun } from './report/run.js';
import { SUITES } from './suites/catalog.js';

const PEERS = ['rbush', 'rbush-knn', 'flatbush', 'kdbush', 'geokdbush', 'concaveman', 'ol', 'tinybench'];
const QUICK_SIZE = 20_000;
const SIZES = { least: 100, most: 10_000_000 };
const MOST_RUNS = 99;
const INTERRUPTED_EXIT_CODE = 130;

/** Milliseconds of timing for a measurement. */
const TIME = { full: 250, quick: 50, tiny: 2 };

const USAGE = `Usage: pnpm bench [SUITE...] [options]

Suites (default: all that are not optional; with --data, compare)
${Object.entries(SUITES)
  .map(([name, { summary, optional }]) => `  ${name.padEnd(14)}${summary}${optional ? ' (optional)' : ''}`)
  .join('\n')}

Options
  --quick       small data and short timings, without the -10m suites
  --size N      entries in a data set (default ${FULL_SIZE})
  --data FILE   use your own CSV, GeoJSON or JSON Lines file; --lon, --lat, --x, --y, --space,
                --encoding and --decimal settle an ambiguous one, as for the quoin command
  --out DIR     write results.json, CSV files and index.html
  --tables      print every figure after the chart, as when a suite is named
  --targets     also show the project's own targets, and whether each is met
  --publish     put the results in docs/benchmarks.md and its chart, in place of those suites' last
  --runs N      run everything N times and report medians, on a noisy machine
  --only A,B    only contenders whose names contain one of these
  --on A,B      only such data sets
  --work A,B    only such work

Example: pnpm bench zr-tree --only "zrtree loaded,flatbush" --on uniform --work window`;

const text = { type: 'string' } as const;
const CHOICES = { data: text, only: text, on: text, work: text };
const OPTIONS = { ...REPORT_OPTIONS, ...FILE_OPTIONS, ...CHOICES, runs: text, tables: { type: 'boolean' } } as const;

const terms = (list = '') =>
  list
    .split(',')
    .map((term) => term.trim())
    .filter(Boolean);

function chooseSuites(given: string[], { data, quick }: { data?: string; quick: boolean }): string[] {
  const all = Object.keys(SUITES);
  const takingData = all.filter((name) => SUITES[name].takesData);
  if (data !== undefined) return chooseNames('suite for --data called', given, takingData, ['compare']);
  const usual = all.filter((name) => !SUITES[name].optional && !(quick && SUITES[name].large));
  return chooseNames('suite', given, all, usual);
}

async function runInScratch(name: string, settings: Omit<Settings, 'scratch'>, only: Selection): Promise<SuiteResult> {
  const scratch = mkdtempSync(join(tmpdir(), 'quoin-bench-'));
  const remove = () => rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  process.once('exit', remove);
  const result = await runSuite(name, new URL(`./suites/${name}.js`, import.meta.url), { ...settings, scratch }, only);
  process.off('exit', remove);
  remove();
  return result;
}

/** The chart comes first. Without `withTables`, all that follows it is what was skipped. */
function print({ sections }: Report, withTables: boolean): void {
  const overview = sections.find(({ id }) => id === 'overview');
  if (withTables || overview === undefined) {
    for (const section of sections) console.log(sectionToText(section));
    return;
  }
  console.log(sectionToText(overview));
  const skipped = sections.flatMap(({ notes }) => notes.filter((note) => note.startsWith('SKIPPED')));
  for (const note of distinct(skipped)) console.log(note);
  console.log('For every figure, add --tables or --out DIR, or name a suite.');
}

function printTally(verdicts: string[]): void {
  const counts = distinct(verdicts).map((verdict) => `${verdicts.filter((v) => v === verdict).length} ${verdict}`);
  if (counts.length > 0) console.log(`Targets: ${counts.join(', ')}.`);
}

await runCommand(async () => {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  if (values.help) return console.log(USAGE);
  const names = chooseSuites(positionals, values);
  refuseWithPublish(values, ['quick', 'size', ...Object.keys(CHOICES)]);
  const defaultSize = values.quick ? QUICK_SIZE : FULL_SIZE;
  const size = values.size === undefined ? defaultSize : parseCount('--size', values.size, SIZES.least, SIZES.most);
  const settings = {
    size,
    time: size <= TINY_SIZE ? TIME.tiny : TIME[values.quick ? 'quick' : 'full'],
    work: terms(values.work),
    file: values.data === undefined ? undefined : await readUserFile(userPath(values.data), values),
    places: loadPlaces().points,
    segments: loadCountySegments().boxes,
  };
  const only = {
    contenders: terms(values.only),
    data: terms(values.on),
    runs: parseCount('--runs', values.runs ?? '1', 1, MOST_RUNS),
  };

  const run = describeRun(['pnpm bench', ...process.argv.slice(2)].join(' '), PEERS);
  Object.assign(run.versions, sqliteVersions());
  const report: Report = { title: 'Quoin benchmarks', runs: [run], sections: [] };
  const failures: string[] = [];
  const verdicts: string[] = [];
  const page = new PublishedPage('benchmarks', Object.keys(SUITES));
  const narrowed = positionals.length > 0 || Object.keys(CHOICES).some((name) => name in values);
  const printReport = () => print(present(report, values.targets), values.tables || values.targets || narrowed);
  for (const signal of ['SIGINT', 'SIGTERM']) {
    process.once(signal, () => {
      printReport();
      process.exit(INTERRUPTED_EXIT_CODE);
    });
  }
  if (values.out) requireFolder(userPath(values.out));
  for (const name of names) {
    const { section, failures: failed, verdicts: judged } = await runInScratch(name, settings, only);
    failures.push(...failed);
    verdicts.push(...judged);
    if (section.tables.length + failed.length === 0 && names.length > 1) continue;
    report.sections = mergeSections([...report.sections, section]);
    // Writing after each suite keeps the results of a run that is stopped.
    if (values.out) writeReport(userPath(values.out), report, present(report, values.targets));
    const command = `pnpm bench ${name}${only.runs > 1 ? ` --runs ${only.runs}` : ''}`;
    const sound = failed.length === 0 && section.tables.length > 0;
    if (values.publish && sound) page.replace(name, { ...run, command }, section);
  }
  printReport();
  if (values.targets) printTally(verdicts);
  for (const failure of failures) console.error(`FAILED. ${failure}`);
  if (failures.length > 0) process.exitCode = 1;
  else if (report.sections.every(({ tables }) => tables.length === 0)) {
    throw new UsageError(
      'Nothing was measured; --only, --on and --work take parts of the names that a --size 2000 run shows.',
    );
  }
});
