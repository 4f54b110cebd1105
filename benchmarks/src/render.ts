import { parseArgs } from 'node:util';
import { REPORT_OPTIONS, runCommand, UsageError, userPath } from './command-line.js';
import { marksOf, writeIntoPage } from './publishing/pages.js';
import { present } from './publishing/presentation.js';
import { PublishedPage } from './publishing/published.js';
import { readReport, writeReport } from './report/files.js';
import { reportToMarkdown } from './report/markdown.js';
import { mergeReports } from './report/merge.js';
import { SUITES } from './suites/catalog.js';

const USAGE = `Usage: node benchmarks/dist/render.js RESULTS.json... [--into PAGE.md] [--out DIR] [--targets]
       node benchmarks/dist/render.js --publish

Merges the results of several runs, the later over the earlier, and prints them as Markdown tables.

  --into PAGE.md  put the tables between ${marksOf('results').join(' and ')} in that page instead
  --out DIR       write the merged results.json, CSV files and index.html there instead
  --targets       show the project's own targets too
  --publish       rewrite the manual's two pages of figures from benchmarks/published, measuring nothing`;

async function rewriteManual(): Promise<void> {
  const { EXPERIMENTS } = await import('./experiments/catalog.js');
  new PublishedPage('benchmarks', Object.keys(SUITES)).rewrite();
  new PublishedPage('experiments', Object.keys(EXPERIMENTS)).rewrite();
}

await runCommand(() => {
  const { out, help, targets, publish } = REPORT_OPTIONS;
  const { values, positionals } = parseArgs({
    options: { out, help, targets, publish, into: { type: 'string' } },
    allowPositionals: true,
  });
  if (values.help) return console.log(USAGE);
  if (values.publish === positionals.length > 0) throw new UsageError(USAGE);
  if (values.publish) return rewriteManual();
  const report = mergeReports(positionals.map((path) => readReport(userPath(path))));
  const shown = present(report, values.targets);
  if (values.into) writeIntoPage(userPath(values.into), report, values.targets);
  if (values.out) writeReport(userPath(values.out), report, shown);
  if (!values.into && !values.out) process.stdout.write(reportToMarkdown(shown));
});
