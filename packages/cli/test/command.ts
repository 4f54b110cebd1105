import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const BIN = fileURLToPath(new URL('../bin/quoin.js', import.meta.url));

/** Starts the real command. `ended` resolves with all that it printed. */
export function start(...args) {
  const child = spawn(process.execPath, [BIN, ...args]);
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  const ended = new Promise((resolve) => child.on('close', (code, signal) => resolve({ code, signal, ...output })));
  return { child, ended };
}

export const quoin = (...args) => start(...args).ended;

/** The standard output of a command that must succeed. */
export async function outputOf(...args) {
  const { code, stdout, stderr } = await quoin(...args);
  if (code !== 0) throw new Error(`quoin ${args.join(' ')} exited with ${code}: ${stderr}`);
  return stdout;
}

export const parseLines = (text) =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));

export const resultsOf = async (...args) => parseLines(await outputOf(...args));
