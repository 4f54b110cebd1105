import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, describe, expect, it } from 'vitest';
import { EXPERIMENTS } from '../dist/experiments/catalog.js';
import { requireSameIds } from '../dist/experiments/experiment.js';
import { poolSeeds } from '../dist/experiments/seeds.js';
import {
  always,
  cases,
  claimsTable,
  figure,
  mostly,
  onOurReading,
  overall,
  verdictOf,
} from '../dist/experiments/verdicts.js';
import { cellTexts } from '../dist/report/report.js';

const COMMAND = fileURLToPath(new URL('../dist/reproduce.js', import.meta.url));
const SLOW = { timeout: 120_000 };
const folder = mkdtempSync(join(tmpdir(), 'quoin-reproduce-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const reproduce = (...args) =>
  spawnSync(process.execPath, [COMMAND, ...args], { env: { ...process.env, INIT_CWD: folder }, encoding: 'utf8' });
const resultsIn = (name) => JSON.parse(readFileSync(join(folder, name, 'results.json'), 'utf8'));

describe('a verdict', () => {
  it('on a figure goes by the factor between ours and the paper’s', () => {
    const verdicts = [100, 109, 91, 111, 81, 126, 79, 0, -100, Number.NaN].map((ours) =>
      verdictOf(figure('', 100, ours)),
    );
    expect(verdicts).toEqual([...Array(3).fill('reproduced'), 'partly', 'partly', ...Array(5).fill('not reproduced')]);
  });

  it('on a comparison goes by the share of cases that hold', () => {
    const judged = (kind) =>
      [100, 99, 50, 49].map((holding) => verdictOf(kind('', '', [...Array(100).keys()], (value) => value < holding)));
    expect(judged(cases)).toEqual(['reproduced', 'partly', 'partly', 'not reproduced']);
    expect(judged(always)).toEqual(['reproduced', 'not reproduced', 'not reproduced', 'not reproduced']);
    expect(judged(mostly)).toEqual(['reproduced', 'reproduced', 'not reproduced', 'not reproduced']);
    for (const kind of [cases, always, mostly]) expect(verdictOf(kind('', '', [], () => true))).toBe('not reproduced');
  });

  it('is that of the worst seed, and the table shows the spread', () => {
    const { claims, tables } = poolSeeds(
      [100, 100, 121].map((pages) => ({
        notes: [],
        claims: [figure('A', 100, pages), onOurReading(always('B', 'pages', [pages], (value) => value < 110))],
        tables: [{ columns: ['tree', 'k', 'pages'], rows: [{ tree: 'R', k: 0.1, pages }] }],
      })),
    );
    expect(claimsTable(claims).rows).toEqual([
      { claim: 'A', measured: '100 to 121', verdict: 'partly' },
      { claim: 'B', measured: 'pages: 100 to 121; holds in 2 of 3', verdict: 'not reproduced, on our reading' },
    ]);
    expect(cellTexts(tables[0])).toEqual([['R', '0.1', '107 ±14']]);
  });

  it('on an experiment is "partly" unless its claims agree', () => {
    const [yes, no] = [figure('', 1, 1), figure('', 1, 9)];
    expect([[yes], [yes, no], [no]].map(overall)).toEqual(['reproduced', 'partly', 'not reproduced']);
  });

  it('is never given on a wrong answer', () => {
    for (const found of [[1], [1, 1], [1, 3], [1, 2, 3]])
      expect(() => requireSameIds('A', found, [1, 2])).toThrow(/wrong/);
  });
});

describe('pnpm reproduce', () => {
  it('runs every experiment, and writes verdicts, CSV files and charts', SLOW, () => {
    const { status, stderr } = reproduce('--percent', '1', '--seeds', '1', '--out', 'all');
    expect(status, stderr).toBe(0);
    const [summary, ...sections] = resultsIn('all').sections;
    expect(summary.tables[0].rows.map(({ name }) => name)).toEqual(Object.keys(EXPERIMENTS));
    for (const { id, tables } of sections) {
      expect(stderr).toContain(`] ${id} (`);
      expect(readdirSync(join(folder, 'all'))).toContain(`${id}-verdicts.csv`);
      expect(JSON.stringify(tables[0].rows)).not.toMatch(/NaN|∞/);
      for (const { columns, charts = [] } of tables) {
        for (const { x, y } of charts) expect(columns).toEqual(expect.arrayContaining([x, ...y]));
      }
    }
    expect(readFileSync(join(folder, 'all', 'index.html'), 'utf8')).toContain('<canvas');
  });

  it('drives on a road network that is given by path, with the same results each time', SLOW, () => {
    writeFileSync(join(folder, 'nodes.txt'), '0 0 0\n1 900 0\n2 900 700\n3 0 700\n');
    writeFileSync(join(folder, 'edges.txt'), '0 0 1 900\n1 1 2 700\n2 2 3 900\n3 0 2 1140\n');
    const [first, second] = ['first', 'second'].map((out) => {
      const roads = ['--nodes', 'nodes.txt', '--edges', 'edges.txt'];
      reproduce('clam', '--percent', '1', '--seeds', '1', ...roads, '--out', out);
      return resultsIn(out).sections;
    });
    expect(first[1].notes.join()).toContain('the given road network');
    expect(first).toEqual(second);
  });

  it.each([
    [['zr-tree'], /no experiment "zr-tree"; choose from hb-fill/],
    [['--percent', '0'], /--percent is "0"/],
    [['clam', '--publish', '--percent', '5'], /leave out --percent/],
    [['--seeds', '0'], /--seeds is "0"/],
    [['--nodes', 'nodes.txt'], /both --nodes and --edges/],
    [['--nodes', 'absent.txt', '--edges', 'absent.txt'], /Cannot read .*absent\.txt/],
  ])('refuses %j with one message', SLOW, (args, message) => {
    const { status, stderr } = reproduce(...args);
    expect(status).toBe(2);
    expect(stderr.trim().split('\n')).toEqual([expect.stringMatching(message)]);
  });
});
