import { cellTexts, holdsFigures, type Report, type Section, type Table } from './report.js';
import { runParagraphs } from './run.js';

type Escape = (text: string) => string;

const asMarkdown: Escape = (text) => text.replace(/[\\`*_[\]<>|&]/g, '\\$&').replace(/\s+/g, ' ');
const asTerminalText: Escape = (text) => text.replace(/\p{Cc}/gu, ' ');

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

function sectionText({ title, notes, tables }: Section, protect: Escape): string {
  const bodies = tables.map((table) => `#### ${protect(table.title)}\n\n${tableText(table, protect)}`);
  return [`### ${protect(title)}`, ...notes.map(protect), ...bodies].join('\n\n');
}

/** A section as aligned text for a terminal. */
export const sectionToText = (section: Section): string => `\n${sectionText(section, asTerminalText)}\n`;

/** The whole report, with headings that fit under a second-level heading of a page. */
export function reportToMarkdown({ runs, sections }: Report): string {
  const bodies = sections.map((section) => sectionText(section, asMarkdown));
  return `${[...runParagraphs(runs).map(asMarkdown), ...bodies].join('\n\n')}\n`;
}
