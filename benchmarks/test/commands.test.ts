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
    expect(stdout).toMatch(/^\n### Quoin beside other libraries\n\n- Best of all on shops.csv, 300 entries: /);
    expect(stdout).toContain('SKIPPED: SQLite is not installed.');
    expect(readFileSync(join(folder, 'out', 'compare-measurements.csv'), 'utf8')).toMatch(
      /^data,items,work,unit,ZRTree loaded,kdbush\n(.*\n)*shops.csv,300,0.01% window,µs,[\d.]+,[\d.]+\n/,
    );
  });

  it('leads with a chart, and shows its targets only when asked', () => {
    const run = (...args) =>
      bench('sfc-tree', '--size', '500', '--only', 'loaded', '--on', 'uniform', '--work', 'jump', ...args).stdout;
    const [plain, asked] = [run('--out', 'plain'), run('--targets', '--out', 'asked')];
    const page = (name) => readFileSync(join(folder, name, 'index.html'), 'utf8');
    expect(plain).toMatch(/^\n### Quoin beside other libraries\n.*SFCTree vs rbush[^\n]*●.*#### Measurements/s);
    expect(page('plain')).toMatch(/<h2 id="overview">[^<]*<\/h2>\n<svg/);
    for (const text of [plain, page('plain')]) expect(text).not.toMatch(/Targets|targets are/);
    for (const text of [asked, page('asked')]) expect(text).toMatch(/Targets.*(met|missed)/s);
    expect(readFileSync(join(folder, 'plain', 'sfc-tree-targets.csv'), 'utf8')).toContain('jump');
  }, 60_000);

  it('times the batches of a file store through a checkpoint, with all or a quarter of it cached', () => {
    const { status } = bench('durable', '--size', '500', '--only', 'file', '--work', 'lone,move', '--out', 'durable');
    const { rows } = JSON.parse(readFileSync(join(folder, 'durable', 'results.json'), 'utf8')).sections[0].tables[0];
    const timed = rows.filter(({ unit }) => unit === 'rows timed');
    expect(status).toBe(0);
    expect(timed.map(({ data }) => data)).toEqual(['uniform boxes', 'uniform boxes, quarter cached']);
    // No checkpoint starts before the log has 4 MiB, unless the cache is small.
    expect(timed[0]['file store']).toBeGreaterThan(50_000);
  }, 60_000);

  it.each([
    [['zr-tree', '--publish', '--quick'], /--publish needs a whole run at full size; leave out --quick/],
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
