import { type Chart, distinct, formatCell, type Row, type Table } from './report.js';

/** Tableau's ten colours, which stay apart as thin lines. */
const COLORS = [
  '#4e79a7',
  '#f28e2b',
  '#59a14f',
  '#e15759',
  '#b07aa1',
  '#76b7b2',
  '#edc948',
  '#9c755f',
  '#ff9da7',
  '#79706e',
];

interface Series {
  label: string;
  points: { x: string | number; y: number }[];
}

function seriesOf({ x, y, series, where = {} }: Chart, allRows: Row[]): Series[] {
  const rows = allRows.filter((row) => Object.entries(where).every(([column, cell]) => row[column] === cell));
  const groupOf = (row: Row) => (series === undefined ? '' : formatCell(row[series]));
  return distinct(rows.map(groupOf))
    .flatMap((group) =>
      y.map((column) => ({
        label: group && y.length === 1 ? group : `${group} ${column}`.trim(),
        points: rows.flatMap((row) => {
          const value = row[column];
          return groupOf(row) === group && typeof value === 'number' ? [{ x: row[x] ?? '', y: value }] : [];
        }),
      })),
    )
    .filter(({ points }) => points.length > 0);
}

function configurationOf(chart: Chart, series: Series[], colorOf: (label: string) => string): object {
  const places = distinct(series.flatMap(({ points }) => points.map((point) => point.x)));
  const numeric = chart.type === 'line' && places.every((place) => typeof place === 'number');
  const datasets = series.map(({ label, points }) => ({
    label,
    data: numeric
      ? points.toSorted((a, b) => Number(a.x) - Number(b.x))
      : places.map((place) => points.find((point) => point.x === place)?.y ?? null),
    borderColor: colorOf(label),
    backgroundColor: colorOf(label),
    skipNull: true,
    spanGaps: true,
  }));
  const scale = (log?: boolean) => (log ? 'logarithmic' : 'linear');
  const titled = (text: string) => ({ title: { display: true, text } });
  return {
    type: chart.type,
    data: { labels: numeric ? undefined : places.map(formatCell), datasets },
    options: {
      animation: false,
      maintainAspectRatio: false,
      locale: 'en-US',
      plugins: { ...titled(chart.title), legend: { position: 'bottom', labels: { boxWidth: 12 } } },
      scales: {
        x: { type: numeric ? scale(chart.logX) : 'category', ...titled(chart.x) },
        y: { type: scale(chart.logY), beginAtZero: !chart.logY, ...titled(chart.yLabel ?? chart.y[0]) },
      },
    },
  };
}

/** Chart.js configurations for those of a table's charts that have something to draw. A series keeps its colour in all. */
export function drawCharts({ charts = [], rows }: Table): { title: string; configuration: object }[] {
  const drawn = charts.map((chart) => ({ chart, series: seriesOf(chart, rows) })).filter(({ series }) => series.length);
  const labels = distinct(drawn.flatMap(({ series }) => series.map(({ label }) => label)));
  const colorOf = (label: string) => COLORS[labels.indexOf(label) % COLORS.length];
  return drawn.map(({ chart, series }) => ({
    title: chart.title,
    configuration: configurationOf(chart, series, colorOf),
  }));
}
