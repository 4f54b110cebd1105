import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, describe, expect, it } from 'vitest';
import { EXPERIMENTS } from '../dist/experiments/catalog.js';
import { overviewOf } from '../dist/publishing/overview.js';
import { PublishedPage } from '../dist/publishing/published.js';
import { formatRatio, ratiosToSvg } from '../dist/report/ratio-chart.js';
import { describeRun } from '../dist/report/run.js';
import { SUITES } from '../dist/suites/catalog.js';

const REPOSITORY = fileURLToPath(new URL('../..', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'quoin-publishing-'));
afterAll(() => rmSync(folder, { recursive: true }));

const row = (work, costs, unit = 'µs') => ({ data: 'boxes', items: 1000, work, unit, ...costs });

function sectionOf(id, rows, targets = []) {
  const table = (name, some) => ({ id: name, title: name, columns: Object.keys(some[0] ?? {}), rows: some });
  return { id, title: id, notes: [], tables: [table('measurements', rows), table('targets', targets)] };
}

describe('the overview', () => {
  it('gives the geometric mean and the range of the cases, and names the worst loss', () => {
    const { ratios, list } = overviewOf([
      sectionOf('zr-tree', [
        row('point query', { 'ZRTree loaded': 1, flatbush: 8 }),
        row('1% window', { 'ZRTree loaded': 10, flatbush: 5 }),
        row('1% window', { 'ZRTree loaded': 10, flatbush: 1 }, 'page accesses'),
      ]),
    ]);
    expect(ratios).toEqual([
      { group: 'Search', label: 'ZRTree vs flatbush', least: 0.5, typical: expect.closeTo(2), most: 8 },
    ]);
    expect(list).toEqual([
      'Search: ZRTree 2× flatbush. Behind in 1 of 2 cases, at worst 0.5× flatbush (“1% window” on boxes, 1,000 entries).',
    ]);
  });

  it('compares indexes that were built in the same way', () => {
    const costs = { 'ZRTree loaded': 1, 'ZRTree inserted': 4, 'rbush loaded': 3, 'rbush inserted': 20, flatbush: 0.5 };
    expect(overviewOf([sectionOf('zr-tree', [row('build', costs)])]).list).toEqual([
      expect.stringMatching(/^Bulk load: ZRTree 3× rbush, 0.5× flatbush\. /),
      'Insert: ZRTree 5× rbush.',
    ]);
  });

  it('never rounds a loss up to 1', () => {
    expect([0.998, 1.04, 0.126, 1234].map(formatRatio)).toEqual(['0.99', '1', '0.13', '1,200']);
  });

  it('keeps a hostile name as text in the chart', () => {
    expect(ratiosToSvg([{ group: '<a>', label: '<script>', least: 1, typical: 1, most: 1 }])).not.toMatch(
      /<a>|<script/,
    );
  });
});

describe('publishing', () => {
  it('replaces one suite in the page and the chart, and keeps the others', () => {
    const repository = join(folder, 'small');
    mkdirSync(join(repository, 'docs'), { recursive: true });
    const page = new PublishedPage('benchmarks', ['zr-tree', 'sfc-tree'], repository);
    const marks = ['lead', 'results', 'missed'].map((part) => `<!-- ${part}:start -->\n<!-- ${part}:end -->\n`);
    writeFileSync(page.path, marks.join('Prose\n'));
    const publish = (name, ...tables) => page.replace(name, describeRun(name), sectionOf(name, ...tables));
    const targets = ['met', 'missed'].map((verdict) => ({ work: `a ${verdict} target`, verdict }));
    publish('zr-tree', [row('point query', { ZRTree: 1, rbush: 7 })]);
    publish('sfc-tree', [row('jump', { SFCTree: 1, rbush: 12 })], targets);
    publish('zr-tree', [row('10 nearest', { ZRTree: 1, rbush: 3 })]);

    const [lead, results, missed] = readFileSync(page.path, 'utf8').split('Prose\n');
    expect(lead).toMatch(/\(benchmarks\.svg\).*Nearest: ZRTree 3× rbush.*Move: SFCTree 12× rbush/s);
    expect(results).toMatch(/### zr-tree.*10 nearest.*### sfc-tree.*jump/s);
    expect(lead + results).not.toMatch(/point query|Search|target/);
    expect(missed.match(/a \w+ target/g)).toEqual(['a missed target']);
    expect(readFileSync(join(repository, 'docs', 'benchmarks.svg'), 'utf8')).toMatch(/>3×<.*>12×</s);
  });

  it.each([
    ['benchmarks', SUITES, ['benchmarks.md', 'benchmarks.svg']],
    ['experiments', EXPERIMENTS, ['experiments.md']],
  ])('has left the page of %s with the figures that are on file', (name, catalogue, files) => {
    for (const path of [`benchmarks/published/${name}`, `docs/${name}.md`]) {
      cpSync(join(REPOSITORY, path), join(folder, path), { recursive: true });
    }
    new PublishedPage(name, Object.keys(catalogue), folder).rewrite();
    for (const file of files) {
      const [made, kept] = [folder, REPOSITORY].map((root) => readFileSync(join(root, 'docs', file), 'utf8'));
      expect(made === kept, `Run "node benchmarks/dist/render.js --publish" to bring ${file} up to date.`).toBe(true);
    }
  });
});
