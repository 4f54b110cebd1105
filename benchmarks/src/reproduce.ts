import { join } from 'node:path';
import { parseArgs } from 'node:util';
import type { RoadNetwork } from '@quoin/datasets';
import { readRoadNetwork } from '@quoin/datasets/node';
import {
  chooseNames,
  parseCount,
  REPORT_OPTIONS,
  refuseWithPublish,
  runCommand,
  UsageError,
  userPath,
} from './command-line.js';
import { EXPERIMENTS } from './experiments/catalog.js';
import { runExperiment, summaryOf } from './experiments/sections.js';
import { PublishedPage } from './publishing/published.js';
import { requireFolder, writeReport } from './report/files.js';
import { sectionToText } from './report/markdown.js';
import type { Report } from './report/report.js';
import { describeRun } from './report/run.js';

const QUICK_PERCENT = 15;
const SEEDS = { usual: 3, quick: 1, most: 99 };

const USAGE = `Usage: pnpm reproduce [NAME...] [options]

Experiments (default: all)
${Object.entries(EXPERIMENTS)
  .map(([name, { title, source }]) => `  ${name.padEnd(12)}${title} (${source})`)
  .join('\n')}

Options
  --quick        ${QUICK_PERCENT}% of the full sizes and one seed, for a first look
  --percent N    N% of the full sizes, from 1 to 100
  --seeds N      run each experiment with N seeds (default ${SEEDS.usual})
  --out DIR      write results.json, CSV files and index.html
  --publish      put the results in docs/experiments.md, in place of those experiments' last
  --nodes FILE   with --edges, your own road network in place of the generated one:
  --edges FILE   rows of "id x y", and rows of "id from to length"

Example: pnpm reproduce zr glip --out results`;

const text = { type: 'string' } as const;
const { quick, out, publish, help } = REPORT_OPTIONS;
const OPTIONS = { quick, out, publish, help, percent: text, seeds: text, nodes: text, edges: text };

function readRoads(nodesPath: string | undefined, edgesPath: string | undefined): RoadNetwork | undefined {
  if (nodesPath === undefined && edgesPath === undefined) return undefined;
  if (nodesPath === undefined || edgesPath === undefined) {
    throw new UsageError('A road network is two files; expected both --nodes and --edges.');
  }
  let roads: RoadNetwork;
  try {
    roads = readRoadNetwork(userPath(nodesPath), userPath(edgesPath));
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
  const { nodes, edges } = roads;
  const apart = (junction: number, end: number): boolean =>
    [0, 1].some((axis) => nodes[2 * junction + axis] !== nodes[2 * edges[end ^ 1] + axis]);
  if (edges.some(apart)) return roads;
  throw new UsageError(`${edgesPath} has no road of any length; expected at least one.`);
}

await runCommand(async () => {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  if (values.help) return console.log(USAGE);
  const names = chooseNames('experiment', positionals, Object.keys(EXPERIMENTS));
  refuseWithPublish(values, ['quick', 'percent', 'nodes']);
  const usualPercent = values.quick ? QUICK_PERCENT : 100;
  const percent = values.percent === undefined ? usualPercent : parseCount('--percent', values.percent, 1, 100);
  const usualSeeds = SEEDS[values.quick ? 'quick' : 'usual'];
  const seeds = parseCount('--seeds', values.seeds ?? String(usualSeeds), 1, SEEDS.most);
  const roads = readRoads(values.nodes, values.edges);
  const folder = values.out === undefined ? undefined : userPath(values.out);
  if (folder !== undefined) requireFolder(folder);

  // Where the report goes has no bearing on what it says.
  const options = [
    percent < 100 ? `--percent ${percent}` : [],
    seeds === SEEDS.usual ? [] : `--seeds ${seeds}`,
    roads ? '--nodes FILE --edges FILE' : [],
  ];
  const runOf = (some: string[]) => describeRun(['pnpm reproduce', ...some, ...options.flat()].join(' '));
  const report: Report = { title: 'Quoin: the papers’ experiments', runs: [runOf(positionals)], sections: [] };
  const page = new PublishedPage('experiments', Object.keys(EXPERIMENTS));
  for (const [i, name] of names.entries()) {
    const progress = (step: string): void =>
      console.error(`[${process.uptime().toFixed(0).padStart(4)} s] ${name} (${i + 1}/${names.length}): ${step}`);
    const setting = { scale: percent / 100, roads, progress };
    const section = await runExperiment(name, EXPERIMENTS[name], setting, seeds);
    console.log(sectionToText(section));
    const sections = [...report.sections.slice(1), section];
    report.sections = [summaryOf(sections), ...sections];
    // Writing after each experiment keeps the results of a run that is stopped.
    if (folder !== undefined) writeReport(folder, report);
    if (values.publish) page.replace(name, runOf([name]), section);
  }
  console.log(sectionToText(report.sections[0]));
  if (folder !== undefined) console.log(`The charts are in ${join(folder, 'index.html')}.`);
});
