import { execFile } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { describe, expect, it } from 'vitest';

const root = fileURLToPath(new URL('../../', import.meta.url));
const folders = [
  '.',
  'docs',
  'datasets',
  'benchmarks',
  ...readdirSync(join(root, 'packages')).map((name) => `packages/${name}`),
];
const pages = folders.flatMap((folder) =>
  readdirSync(join(root, folder))
    .filter((file) => file.endsWith('.md'))
    .map((file) => join(folder, file)),
);

async function run(code) {
  const folder = mkdtempSync(join(tmpdir(), 'quoin-example-'));
  try {
    symlinkSync(join(root, 'docs/node_modules'), join(folder, 'node_modules'), 'junction');
    writeFileSync(join(folder, 'example.mjs'), code);
    return await promisify(execFile)(process.execPath, ['example.mjs'], { cwd: folder, timeout: 60_000 });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

describe.each(pages)('%s', (page) => {
  const text = readFileSync(join(root, page), 'utf8');

  it('links only to files that exist', () => {
    const links = Array.from(text.matchAll(/\]\((?!https?:|#)([^)#]+)/g), (match) => match[1]);
    expect(links.filter((link) => !existsSync(join(root, dirname(page), link)))).toEqual([]);
  });

  // A block marked "ts fragment" is not a whole program, and is left out.
  for (const { 1: code, index } of text.matchAll(/^```[jt]s\n(.*?)^```/gms)) {
    it(`has an example that runs, at line ${text.slice(0, index).split('\n').length}`, async () => {
      expect((await run(code)).stderr).toBe('');
    });
  }
});
