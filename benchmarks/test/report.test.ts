import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, describe, expect, it } from 'vitest';
import { drawCharts } from '../dist/report/charts.js';
import { writeReport } from '../dist/report/files.js';
import { reportToMarkdown } from '../dist/report/markdown.js';
import { describeRun } from '../dist/report/run.js';

const folder = mkdtempSync(join(tmpdir(), 'quoin-report-'));
afterAll(() => rmSync(folder, { recursive: true }));

const read = (...path) => readFileSync(join(folder, ...path), 'utf8');
const render = (...args) =>
  spawnSync(process.execPath, [fileURLToPath(new URL('../dist/render.js', import.meta.url)), ...args], {
    encoding: 'utf8',
    env: { ...process.env, INIT_CWD: folder },
  });

function reportOf(rows) {
  const columns = Object.keys(rows[0]);
  const charts = [{ type: 'bar', title: 'Time', x: 'data', y: columns.slice(1) }];
  const tables = [{ id: 'times', title: 'Times', columns, key: ['data'], rows, charts }];
  return {
    title: 'Test',
    runs: [describeRun('test', ['rbush'])],
    sections: [{ id: 's', title: 'S', notes: [], tables }],
  };
}

describe('a report', () => {
  it('keeps a hostile name as text in the page, the CSV and Markdown', () => {
    const report = reportOf([{ data: '=1|</script><img src="x">', time: -2 }]);
    writeReport(join(folder, 'hostile'), report);
    expect(read('hostile', 'index.html')).not.toMatch(/<img|<script src|<link/);
    expect(read('hostile', 's-times.csv')).toBe(`data,time\n"'=1|</script><img src=""x"">",-2\n`);
    expect(reportToMarkdown(report)).toContain('| =1\\|\\</script\\>\\<img src="x"\\> |   -2 |');
    expect(JSON.parse(read('hostile', 'results.json'))).toEqual(report);
  });

  it('draws a line for each series, in order of x, from the chosen rows', () => {
    const rows = [
      { k: 20, curve: 'z', pages: 5, data: 'a' },
      { k: 10, curve: 'z', pages: 4, data: 'a' },
      { k: 10, curve: 'gray', pages: 3, data: 'a' },
      { k: 10, curve: 'gray', pages: 9, data: 'b' },
    ];
    const charts = [{ type: 'line', title: 'T', x: 'k', y: ['pages'], series: 'curve', where: { data: 'a' } }];
    const { datasets } = drawCharts({ rows, charts })[0].configuration.data;
    expect(datasets.map(({ label, data }) => `${label} ${data.map(({ x, y }) => `${x}:${y}`)}`)).toEqual([
      'z 10:4,20:5',
      'gray 10:3',
    ]);
  });

  it('merges with a later run, into a page, as often as wanted', () => {
    writeReport(join(folder, 'first'), reportOf([{ data: 'a', ours: 1, peer: 12345.6 }]));
    writeReport(
      join(folder, 'second'),
      reportOf([
        { data: 'a', ours: 0.12345 },
        { data: 'b', ours: 3 },
      ]),
    );
    writeFileSync(join(folder, 'page.md'), 'Above\n<!-- results:start -->\nstale\n<!-- results:end -->\nBelow\n');
    render('first/results.json', '--into', 'page.md');
    expect(render('first/results.json', 'second/results.json', '--into', 'page.md').status).toBe(0);
    expect(read('page.md')).toMatch(/^Above\n<!-- results:start -->\nMeasured on .* rbush 4\./);
    expect(read('page.md').split('#### Times\n\n').slice(1)).toEqual([
      `| data |  ours |   peer |
| ---- | ----: | -----: |
| a    | 0.123 | 12,346 |
| b    |     3 |        |
<!-- results:end -->
Below
`,
    ]);
  });

  it('is refused with a message when it is something else', () => {
    writeFileSync(join(folder, 'other.json'), '[1]');
    expect(render('other.json')).toMatchObject({ status: 2, stderr: expect.stringMatching(/expected a results.json/) });
  });
});
