import { asMarkdown, asTerminalText } from './escapes.js';
import { ratiosToText } from './ratio-chart.js';
import { cellTexts, holdsFigures, type Report, type Section, type Table } from './report.js';
import { runParagraphs } from './run.js';

type Escape = (text: string) => string;

function tableText(table: Table, protect: Escape): string {
  const texts = cellTexts(table);
  const columns = table.columns.map((column, i) => {
    const cells = [column, ...texts.map((row) => row[i])].map(protect);
    const width = Math.max(3, ...cells.map((cell) => cell.length));
    const right = holdsFigures(table, column);
    const [heading, ...body] = cells.map((cell) => (right ? cell.padStart(width) : cell.padEnd(width)));
    return [heading, right ? ':'.padStart(width, '-') : '-'.repeat(width), ...body];
  });
  return columns[0].map((_, line) => `| ${columns.map((cells) => cells[line]).join(' | ')} |`).join('\n');
}

export const tableToMarkdown = (table: Table): string => tableText(table, asMarkdown);

function bodyText({ notes, list = [], tables }: Section, chart: string, protect: Escape): string {
  const items = list.map((line) => `- ${protect(line)}`).join('\n');
  const bodies = tables.map((table) => `#### ${protect(table.title)}\n\n${tableText(table, protect)}`);
  return [chart, ...notes.map(protect), items, ...bodies].filter(Boolean).join('\n\n');
}

/** A section as aligned text for a terminal. */
export function sectionToText(section: Section): string {
  const chart = section.ratios?.length ? ratiosToText(section.ratios) : '';
  return `\n### ${asTerminalText(section.title)}\n\n${bodyText(section, chart, asTerminalText)}\n`;
}

/** All but the heading. The chart is a link to `chartFile`, or without one, is drawn as text. */
export function sectionBodyToMarkdown(section: Section, chartFile?: string): string {
  const { title, ratios = [] } = section;
  if (ratios.length === 0) return bodyText(section, '', asMarkdown);
  const chart = chartFile
    ? `![${asMarkdown(title)}](${encodeURI(chartFile)})`
    : `\`\`\`\n${ratiosToText(ratios)}\n\`\`\``;
  return bodyText(section, chart, asMarkdown);
}

/** The whole report, with headings that fit under a second-level heading of a page. */
export function reportToMarkdown({ runs, sections }: Report, chartFile?: string): string {
  const bodies = sections.map(
    (section) => `### ${asMarkdown(section.title)}\n\n${sectionBodyToMarkdown(section, chartFile)}`,
  );
  return `${[...runParagraphs(runs).map(asMarkdown), ...bodies].join('\n\n')}\n`;
}
