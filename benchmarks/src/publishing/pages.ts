// Writes reports into pages of the manual, between pairs of marks.

import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { UsageError } from '../command-line.js';
import { reportToMarkdown, sectionBodyToMarkdown, tableToMarkdown } from '../report/markdown.js';
import { ratiosToSvg } from '../report/ratio-chart.js';
import type { Report, Section } from '../report/report.js';
import { bodyOf, isTargets, leadOf, present } from './presentation.js';

/** A table of more rows is for a spreadsheet, not for a page of the manual. */
const MAX_PAGE_ROWS = 300;

export const marksOf = (part: string): string[] => ['start', 'end'].map((edge) => `<!-- ${part}:${edge} -->`);

/** The page with the text between a part's marks replaced, or nothing if it has no such marks. */
function replacePart(page: string, part: string, markdown: string): string | undefined {
  const [first, last] = marksOf(part);
  const [start, end] = [page.indexOf(first), page.indexOf(last)];
  return start < 0 || end < start ? undefined : `${page.slice(0, start)}${first}\n${markdown}${page.slice(end)}`;
}

function withoutLongTables(section: Section): Section {
  const tables = section.tables.filter(({ rows }) => rows.length <= MAX_PAGE_ROWS);
  if (tables.length === section.tables.length) return section;
  const note = `Tables of over ${MAX_PAGE_ROWS} rows are left out here. Run it with --out to get them.`;
  return { ...section, tables, notes: [...section.notes, note] };
}

function missedTargets(sections: Section[]): string {
  const rows = sections.flatMap(({ id, tables }) =>
    tables
      .filter(isTargets)
      .flatMap((table) =>
        table.rows.filter(({ verdict }) => verdict === 'missed').map((row) => ({ suite: id, ...row })),
      ),
  );
  const columns = ['suite', 'data', 'work', 'contender', 'against', 'result', 'target'];
  return rows.length > 0 ? `${tableToMarkdown({ id: 'missed', title: '', columns, rows })}\n` : 'None.\n';
}

/**
 * Fills a page's part "results". Its leading section goes in the part "lead", and the missed targets in the part "missed",
 * if the page has those. A chart is written beside the page, under the page's name.
 */
export function writeIntoPage(path: string, report: Report, withTargets: boolean): void {
  let page = existsSync(path) ? readFileSync(path, 'utf8') : '';
  const chartPath = `${path.replace(/\.md$/, '')}.svg`;
  const body = bodyOf(report);
  const lead = leadOf(body);
  let { sections } = present(report, withTargets);
  const led = lead && replacePart(page, 'lead', `${sectionBodyToMarkdown(lead, basename(chartPath))}\n`);
  if (led !== undefined) [page, sections] = [led, sections.slice(1)];
  page = replacePart(page, 'missed', missedTargets(body)) ?? page;
  const results = reportToMarkdown({ ...report, sections: sections.map(withoutLongTables) }, basename(chartPath));
  const filled = replacePart(page, 'results', results);
  if (filled === undefined)
    throw new UsageError(`${path} is not a page that holds ${marksOf('results').join(' and then ')}.`);
  writeFileSync(path, filled);
  if (lead?.ratios?.length) writeFileSync(chartPath, ratiosToSvg(lead.ratios));
}
