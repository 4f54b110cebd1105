import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, describe, expect, it } from 'vitest';

const folder = mkdtempSync(join(tmpdir(), 'quoin-bench-test-'));
afterAll(() => rmSync(folder, { recursive: true }));

const bench = (...args) =>
  spawnSync(process.execPath, [fileURLToPath(new URL('../dist/bench.js', import.meta.url)), ...args], {
    encoding: 'utf8',
    env: { ...process.env, INIT_CWD: folder, QUOIN_SQLITE: folder },
  });

describe('bench', () => {
  it("compares indexes on the user's file, and says that SQLite is missing", () => {
    const rows = Array.from({ length: 300 }, (_, i) => `shop ${i};${i % 17},5;${i % 19},25`);
    writeFileSync(join(folder, 'shops.csv'), ['name;across;up', ...rows].join('\n'));
    const data = ['--data', 'shops.csv', '--x', 'across', '--y', 'up'];
    const { status, stdout } = bench(...data, '--size', '2000', '--only', 'zrtree,kdbush,sqlite', '--out', 'out');
    expect(status).toBe(0);
    expect(stdout).toContain('SKIPPED: SQLite is not installed.');
    expect(readFileSync(join(folder, 'out', 'compare-measurements.csv'), 'utf8')).toMatch(
      /^data,items,work,unit,ZRTree loaded,kdbush\n(.*\n)*shops.csv,300,0.01% window,µs,[\d.]+,[\d.]+\n/,
    );
  });

  it.each([
    [['r-tree'], /no suite "r-tree"; choose from everyday, cliffs, zr-tree/],
    [['--size', 'many'], /--size is "many"/],
    [['--fast'], /--fast/],
    [['durable', '--data', 'shops.csv'], /no suite for --data called "durable"/],
    [['--data', 'absent.csv'], /Cannot read .*absent.csv/],
    [['zr-tree', '--only', 'nobody'], /Nothing was measured/],
  ])('refuses %j with a message', (args, message) => {
    expect(bench(...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  });
});
