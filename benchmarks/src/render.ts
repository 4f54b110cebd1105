import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { REPORT_OPTIONS, runCommand, UsageError, userPath } from './command-line.js';
import { readReport, writeReport } from './report/files.js';
import { reportToMarkdown } from './report/markdown.js';
import { mergeReports } from './report/merge.js';
import type { Report } from './report/report.js';

const START = '<!-- results:start -->';
const END = '<!-- results:end -->';

const USAGE = `Usage: node benchmarks/dist/render.js RESULTS.json... [--into PAGE.md] [--out DIR]

Merges the results of several runs, the later over the earlier, and prints them as Markdown tables.

  --into PAGE.md  put the tables between ${START} and ${END} in that page instead
  --out DIR       write the merged results.json, CSV files and index.html there instead`;

/** A table of more rows is for a spreadsheet, not for a page of the manual. */
const MAX_PAGE_ROWS = 300;

function withoutLongTables(report: Report): Report {
  const sections = report.sections.map((section) => {
    const tables = section.tables.filter(({ rows }) => rows.length <= MAX_PAGE_ROWS);
    if (tables.length === section.tables.length) return section;
    const note = `Tables of over ${MAX_PAGE_ROWS} rows are left out here. Run it with --out to get them.`;
    return { ...section, tables, notes: [...section.notes, note] };
  });
  return { ...report, sections };
}

function replaceResults(path: string, markdown: string): void {
  const page = existsSync(path) ? readFileSync(path, 'utf8') : '';
  const [start, end] = [page.indexOf(START), page.indexOf(END)];
  if (start < 0 || end < start) throw new UsageError(`${path} is not a page that holds ${START} and then ${END}.`);
  writeFileSync(path, `${page.slice(0, start)}${START}\n${markdown}${page.slice(end)}`);
}

await runCommand(() => {
  const { out, help } = REPORT_OPTIONS;
  const { values, positionals } = parseArgs({
    options: { out, help, into: { type: 'string' } },
    allowPositionals: true,
  });
  if (values.help) return console.log(USAGE);
  if (positionals.length === 0) throw new UsageError(USAGE);
  const report = mergeReports(positionals.map((path) => readReport(userPath(path))));
  if (values.into) replaceResults(userPath(values.into), reportToMarkdown(withoutLongTables(report)));
  if (values.out) writeReport(userPath(values.out), report);
  if (!values.into && !values.out) process.stdout.write(reportToMarkdown(report));
});
