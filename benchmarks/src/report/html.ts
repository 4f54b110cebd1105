import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { drawCharts } from './charts.js';
import { asHtml } from './escapes.js';
import { ratiosToSvg } from './ratio-chart.js';
import { cellTexts, holdsFigures, type Report, type Section, type Table } from './report.js';
import { runParagraphs } from './run.js';

const STYLE = `
body { font: 15px/1.5 system-ui, sans-serif; color: #1d2329; background: #fff; max-width: 1240px; margin: 2rem auto; padding: 0 1rem }
h2 { margin-top: 3rem; border-bottom: 2px solid #d8dde2 }
nav + h2 { margin-top: 1.5rem }
p, ul { max-width: 60rem }
svg { max-width: 100%; height: auto }
nav a { margin-right: 1rem; white-space: nowrap }
.charts { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(480px, 100%), 1fr)); gap: 1.5rem; margin-bottom: 1.5rem }
.charts div { position: relative; height: 340px; min-width: 0 }
.table { overflow-x: auto }
table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums }
th, td { padding: 0.2rem 0.7rem; border-bottom: 1px solid #e4e8ec; text-align: left }
.figure { text-align: right }
.good { color: #17692d; font-weight: 600 }
.bad { color: #b3261e; font-weight: 600 }`;

const DRAW = `
for (const canvas of document.querySelectorAll('canvas')) new Chart(canvas, JSON.parse(canvas.dataset.chart));`;

const VERDICT_CLASSES = new Map([
  ['met', 'good'],
  ['reproduced', 'good'],
  ['missed', 'bad'],
  ['not reproduced', 'bad'],
  ['wrong answers', 'bad'],
]);

const paragraphs = (texts: string[]) => texts.map((text) => `<p>${asHtml(text)}</p>`).join('\n');

function chartLibrary(): string {
  const folder = dirname(createRequire(import.meta.url).resolve('chart.js'));
  return readFileSync(join(folder, 'chart.umd.min.js'), 'utf8').replace(/^\/\/# sourceMappingURL=.*$/m, '');
}

function tableHtml(table: Table): string {
  const figures = table.columns.map((column) => holdsFigures(table, column));
  const line = (tag: string, texts: string[]) => {
    const cells = texts.map((text, i) => {
      const style = figures[i] ? 'figure' : VERDICT_CLASSES.get(text.split(',')[0]);
      return `<${tag}${style ? ` class="${style}"` : ''}>${asHtml(text)}</${tag}>`;
    });
    return `<tr>${cells.join('')}</tr>`;
  };
  const body = cellTexts(table);
  const charts = drawCharts(table).map(({ title, configuration }) => {
    const data = asHtml(JSON.stringify(configuration));
    return `<div><canvas role="img" aria-label="${asHtml(title)}" data-chart="${data}"></canvas></div>`;
  });
  return `<h3>${asHtml(table.title)}</h3>
${charts.length > 0 ? `<div class="charts">${charts.join('\n')}</div>` : ''}
<div class="table"><table>${line('th', table.columns)}
${body.map((texts) => line('td', texts)).join('\n')}</table></div>`;
}

const sectionHtml = ({ id, title, ratios = [], notes, list = [], tables }: Section) =>
  [
    `<h2 id="${asHtml(id)}">${asHtml(title)}</h2>`,
    ratios.length > 0 ? ratiosToSvg(ratios) : '',
    paragraphs(notes),
    list.length > 0 ? `<ul>${list.map((line) => `<li>${asHtml(line)}</li>`).join('\n')}</ul>` : '',
    ...tables.map(tableHtml),
  ].join('\n');

/** One page that needs no network: the chart library is inside it. */
export function reportToHtml({ title, runs, sections }: Report): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${asHtml(title)}</title>
<style>${STYLE}</style>
<h1>${asHtml(title)}</h1>
<nav>${sections.map((section) => `<a href="#${asHtml(section.id)}">${asHtml(section.title)}</a>`).join('\n')}</nav>
${sections.map(sectionHtml).join('\n')}
<h2>This run</h2>
${paragraphs(runParagraphs(runs))}
<script>${chartLibrary()}</script>
<script>${DRAW}</script>
</html>
`;
}
