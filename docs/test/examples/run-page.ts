// Runs the examples of one page as its reader would: in order, in one folder, with only the package `quoin` installed.
import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { withChecks } from './stated-results.ts';

export const root = fileURLToPath(new URL('../../../', import.meta.url));

/** The project in which the release check has installed `quoin` from git. */
const installed = process.env.QUOIN_INSTALLED;

/** Gives a folder the package `quoin`: the real one if there is one, or else its manifest over the workspace's builds. */
function install(folder) {
  if (installed) return symlinkSync(join(installed, 'node_modules'), join(folder, 'node_modules'), 'junction');
  const quoin = join(folder, 'node_modules/quoin');
  for (const name of readdirSync(join(root, 'packages'))) {
    mkdirSync(join(quoin, 'dist', name), { recursive: true });
    symlinkSync(join(root, 'packages', name, 'dist'), join(quoin, 'dist', name, 'src'), 'junction');
  }
  writeFileSync(join(quoin, 'package.json'), readFileSync(join(root, 'package.json')));
}

const command = installed ? 'node_modules/quoin/dist/quoin.js' : join(root, 'packages/cli/bin/quoin.js');

export const blocksOf = (text) =>
  Array.from(text.matchAll(/^```(\w*)(.*)\n([\s\S]*?)^```/gm), ({ 1: language, 2: info, 3: code, index }) => ({
    code,
    line: text.slice(0, index).split('\n').length + 1,
    file: info.match(/title="(.+)"/)?.[1],
    isProgram: /^[jt]s$/.test(language) && !/fragment|nats/.test(info),
    isSession: language === 'console',
  }));

/** The programs share one process, since starting one costs more than most examples do. It has to end by itself. */
async function runPrograms(programs, folder, node) {
  const stated = programs.flatMap(({ code, line }) => {
    const checked = withChecks(code, line);
    writeFileSync(join(folder, `line-${line}.mjs`), checked.code);
    return checked.lines;
  });
  writeFileSync(join(folder, 'page.mjs'), programs.map(({ line }) => `await import('./line-${line}.mjs');`).join('\n'));
  const log = join(folder, 'results.jsonl');
  writeFileSync(log, '');
  const { stderr } = await node(['page.mjs'], { QUOIN_EXAMPLE_LOG: log });
  const outcomes = (readFileSync(log, 'utf8').match(/.+/g) ?? []).map((line) => JSON.parse(line));
  return [
    ...(stderr === '' ? [] : [`The examples wrote to standard error: ${stderr}`]),
    ...outcomes.filter(({ found }) => found).map(({ line, found }) => `Line ${line} gives ${found}`),
    ...stated.filter((line) => !outcomes.some((each) => each.line === line)).map((line) => `Line ${line} never ran`),
  ];
}

/** A session has lines of `$ npx quoin …`, each followed by what it prints on standard output. */
async function runSession({ code, line }, node) {
  const faults = [];
  for (const step of code.split(/^\$ npx quoin /m).slice(1)) {
    const [, args, stated] = step.match(/(.*)\n([\s\S]*)/);
    const { stdout } = await node([command, ...args.split(' ')]);
    if (stdout.replaceAll('\r\n', '\n') !== stated) faults.push(`At line ${line}, quoin ${args} prints ${stdout}`);
  }
  return faults;
}

/** Resolves with the differences between what a page states and what happens. Rejects if an example fails. */
export async function runPage(text) {
  const blocks = blocksOf(text);
  const folder = mkdtempSync(join(tmpdir(), 'quoin-example-'));
  const node = (args, env = {}) =>
    promisify(execFile)(process.execPath, args, { cwd: folder, env: { ...process.env, ...env }, timeout: 100_000 });
  try {
    install(folder);
    for (const { file, code } of blocks) if (file) writeFileSync(join(folder, file), code);
    const programs = blocks.filter(({ isProgram }) => isProgram);
    const faults = programs.length > 0 ? await runPrograms(programs, folder, node) : [];
    for (const block of blocks) if (block.isSession) faults.push(...(await runSession(block, node)));
    return faults;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
