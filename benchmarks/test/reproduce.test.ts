import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, describe, expect, it } from 'vitest';
import { EXPERIMENTS } from '../dist/experiments/catalog.js';
import { requireSameIds } from '../dist/experiments/experiment.js';
import { cases, figure, overall } from '../dist/experiments/verdicts.js';

const COMMAND = fileURLToPath(new URL('../dist/reproduce.js', import.meta.url));
const SLOW = { timeout: 120_000 };
const folder = mkdtempSync(join(tmpdir(), 'quoin-reproduce-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const reproduce = (...args) =>
  spawnSync(process.execPath, [COMMAND, ...args], { env: { ...process.env, INIT_CWD: folder }, encoding: 'utf8' });
const resultsIn = (name) => JSON.parse(readFileSync(join(folder, name, 'results.json'), 'utf8'));

describe('a verdict', () => {
  it('on a figure goes by the factor between ours and the paper’s', () => {
    const verdicts = [100, 114, 88, 140, 70, 151, 60, 0, -100, Number.NaN].map((ours) => figure('', 100, ours).verdict);
    expect(verdicts).toEqual([...Array(3).fill('reproduced'), 'partly', 'partly', ...Array(5).fill('not reproduced')]);
  });

  it('on a comparison goes by the share of cases that hold', () => {
    const judged = (holding) => cases('', '', [...Array(10).keys()], (value) => value < holding).verdict;
    expect([10, 9, 8, 4, 3].map(judged)).toEqual(['reproduced', 'reproduced', 'partly', 'partly', 'not reproduced']);
    expect(cases('', '', [], () => true).verdict).toBe('not reproduced');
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
    const { status, stderr } = reproduce('--percent', '1', '--out', 'all');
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
      reproduce('clam', '--percent', '1', '--nodes', 'nodes.txt', '--edges', 'edges.txt', '--out', out);
      return resultsIn(out).sections;
    });
    expect(first[1].notes.join()).toContain('the given road network');
    expect(first).toEqual(second);
  });

  it.each([
    [['zr-tree'], /no experiment "zr-tree"; choose from hb-fill/],
    [['--percent', '0'], /--percent is "0"/],
    [['--nodes', 'nodes.txt'], /both --nodes and --edges/],
    [['--nodes', 'absent.txt', '--edges', 'absent.txt'], /Cannot read .*absent\.txt/],
  ])('refuses %j with one message', SLOW, (args, message) => {
    const { status, stderr } = reproduce(...args);
    expect(status).toBe(2);
    expect(stderr.trim().split('\n')).toEqual([expect.stringMatching(message)]);
  });
});
