// Draws ratios as ranges on a logarithmic scale, for a page and for a terminal.

import { asHtml, asTerminalText } from './escapes.js';
import { distinct, type Ratio } from './report.js';

/** The ends of the scale. A range that goes beyond one is cut there; its figures still say where it ends. */
const SCALE = { least: 1 / 8, most: 32 };
const TICKS = [0.125, 0.25, 0.5, 1, 2, 4, 8, 16, 32];

const COLORS = { ahead: '#1f6fb5', behind: '#d9541e', text: '#1d2329', faint: '#5c6670', grid: '#e4e8ec' };
const SVG = { width: 934, group: 14, label: 136, plot: 424, plotWidth: 360, row: 19, gap: 9, top: 52 };
const TERMINAL_WIDTH = 33;

/** Two significant digits, except that a loss is never rounded up to 1. */
export function formatRatio(ratio: number): string {
  const rounded = Number(ratio.toPrecision(2));
  return (ratio < 1 ? Math.min(rounded, 0.99) : rounded).toLocaleString('en-US', { maximumSignificantDigits: 2 });
}

function rangeText({ least, most }: Ratio): string {
  const ends = distinct([least, most].map(formatRatio));
  return ends.length > 1 ? `${ends[0]} to ${ends[1]}` : '';
}

/** From 0 at the left end of the scale to 1 at the right. */
const placeOf = (ratio: number): number =>
  Math.max(0, Math.min(1, Math.log(ratio / SCALE.least) / Math.log(SCALE.most / SCALE.least)));

const startsGroup = (ratios: Ratio[], i: number): boolean => ratios[i].group !== ratios[i - 1]?.group;

export function ratiosToSvg(ratios: Ratio[]): string {
  const xOf = (ratio: number): number => Math.round(SVG.plot + SVG.plotWidth * placeOf(ratio));
  const text = (x: number, y: number, content: string, attributes = ''): string =>
    `<text x="${x}" y="${y + 4}"${attributes && ` ${attributes}`}>${asHtml(content)}</text>`;
  const line = (x1: number, y1: number, x2: number, y2: number, color: string, attributes = ''): string =>
    `<path d="M${x1} ${y1}L${x2} ${y2}" stroke="${color}"${attributes && ` ${attributes}`}/>`;
  const faint = `fill="${COLORS.faint}"`;
  const figures = SVG.plot + SVG.plotWidth + 58;
  const rows: string[] = [];
  let y = SVG.top - SVG.gap;
  for (const [i, ratio] of ratios.entries()) {
    const { group, label, least, typical, most } = ratio;
    if (startsGroup(ratios, i)) {
      y += SVG.gap;
      rows.push(
        line(SVG.group, y, SVG.width - SVG.group, y, COLORS.grid),
        text(SVG.group, y + 14, group, 'font-weight="600"'),
      );
    }
    const middle = y + 14;
    const range = (from: number, to: number, color: string): string =>
      from < to ? line(xOf(from), middle, xOf(to), middle, color, 'stroke-width="7" opacity=".4"') : '';
    const color = typical < 1 ? COLORS.behind : COLORS.ahead;
    const marks = [
      text(SVG.label, middle, label),
      range(least, Math.min(most, 1), COLORS.behind),
      range(Math.max(least, 1), most, COLORS.ahead),
      `<circle cx="${xOf(typical)}" cy="${middle}" r="5" fill="${color}"/>`,
      text(figures, middle, `${formatRatio(typical)}×`, `text-anchor="end" font-weight="600" fill="${color}"`),
      text(figures + 8, middle, rangeText(ratio), `${faint} font-size="11"`),
    ];
    rows.push(marks.join(''));
    y += SVG.row;
  }
  const bottom = y + SVG.gap;
  const axis = TICKS.map((tick) => {
    const name = text(
      xOf(tick),
      SVG.top - 12,
      tick < 1 ? `1/${1 / tick}` : `${tick}×`,
      `text-anchor="middle" ${faint}`,
    );
    return name + line(xOf(tick), SVG.top, xOf(tick), bottom, tick === 1 ? COLORS.text : COLORS.grid);
  });
  const size = `viewBox="0 0 ${SVG.width} ${bottom + 8}" width="${SVG.width}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} role="img" font-family="system-ui, sans-serif" font-size="13" fill="${COLORS.text}">`,
    '<title>How many times as fast as other libraries Quoin is, by kind of work</title>',
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(xOf(1) - 8, 16, '← the other is better', `text-anchor="end" fill="${COLORS.behind}"`),
    text(xOf(1) + 8, 16, 'Quoin is better →', `fill="${COLORS.ahead}"`),
    ...axis,
    ...rows,
    '</svg>\n',
  ].join('\n');
}

export function ratiosToText(ratios: Ratio[]): string {
  const columnOf = (ratio: number): number => Math.round((TERMINAL_WIDTH - 1) * placeOf(ratio));
  const width = Math.max(...ratios.map(({ label }) => label.length)) + 3;
  const lines = ratios.flatMap((ratio, i) => {
    const cells = Array<string>(TERMINAL_WIDTH)
      .fill(' ')
      .fill('─', columnOf(ratio.least), columnOf(ratio.most) + 1);
    cells[columnOf(1)] = cells[columnOf(1)] === ' ' ? '│' : '┼';
    cells[columnOf(ratio.typical)] = '●';
    const figures = `${formatRatio(ratio.typical).padStart(5)}×  ${rangeText(ratio)}`;
    const row = `${`  ${ratio.label}`.padEnd(width)}${cells.join('')}${figures}`.trimEnd();
    return startsGroup(ratios, i) ? [ratio.group, row] : [row];
  });
  const heading = `${'the other is better ← '.padStart(width + columnOf(1))}1 → Quoin is better`;
  return [heading, ...lines].map(asTerminalText).join('\n');
}
