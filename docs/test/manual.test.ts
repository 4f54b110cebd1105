import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { blocksOf, root, runPage } from './examples/run-page.ts';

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

const read = (page) => readFileSync(join(root, page), 'utf8');

/** The anchors that GitHub gives to a page's headings. */
const anchorsOf = (page) =>
  Array.from(read(page).matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

describe.each(pages)('%s', (page) => {
  const text = read(page);

  it('links only to files and headings that exist', () => {
    const broken = Array.from(text.matchAll(/\]\((?!https?:)([^)]+)/g), (match) => match[1]).filter((link) => {
      const [path, anchor] = link.split('#');
      const target = path === '' ? page : join(dirname(page), path);
      return !existsSync(join(root, target)) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
    });
    expect(broken).toEqual([]);
  });

  it('installs nothing of ours from the registry, where it is not published', () => {
    expect(
      text.match(/(?:npm (?:install|i)|pnpm add|yarn add|bun add)(?: -\S+)* @?quoin\b.*|npm:@?quoin.*/g),
    ).toBeNull();
  });

  if (blocksOf(text).some(({ isProgram, isSession }) => isProgram || isSession)) {
    it('has examples that run with only `quoin` installed, and give the results that they state', async () => {
      expect(await runPage(text)).toEqual([]);
    });
  }
});

describe('the check of examples', () => {
  const pageOf = (...lines) => ['```js', ...lines, '```'].join('\n');

  it('reports each result that is stated wrongly, or never reached', async () => {
    const right = [
      'console.log([2, 1]); // [1, 2], in any order',
      'console.log({ a: 1.257, b: [1, 2], c: 3, d: 4 }); // { a: 1.25…, b: [1, …], c: …, … }: and prose',
      'const two = 1 + 1; // 2',
      'String(two); // 2 is prose here',
    ];
    const wrong = [
      'console.log([2, 1]); // [1, 2]',
      'console.log([1, 2]); // [1, 1], in any order',
      'console.log([1, 2]); // [1]',
      'console.log({ a: 1, b: 2 }); // { a: 1 }',
      'console.log(125); // 12…',
      "Number('7'); // '7'",
      'Promise.resolve({}); // {}',
      'if (two > 2) console.log(two); // 2',
      'console.log([two, 3]);\n// [2,\n//  4]',
    ];
    const faults = await runPage(pageOf(...right, ...wrong));
    const lines = faults.map((fault) => Number(fault.match(/\d+/)[0]) - 2 - right.length);
    expect(lines.sort()).toEqual([...wrong.keys()]);
  });

  it('refuses a result that is stated in words', async () => {
    await expect(runPage(pageOf('console.log(2); // two'))).rejects.toThrow('Line 2 must give one value');
  });

  it('fails on an import that the install does not give', async () => {
    await expect(runPage(pageOf("import '@quoin/zr-tree';"))).rejects.toThrow('ERR_MODULE_NOT_FOUND');
  });
});
