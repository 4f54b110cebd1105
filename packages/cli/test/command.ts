import { spawn } from 'node:child_process';
import { Readable, Writable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { run } from '../dist/run.js';
import { fileOf, newPath } from './scratch.js';

const BIN = fileURLToPath(new URL('../bin/quoin.js', import.meta.url));

/** Starts the command as a process, for tests of pipes, signals and locks. `ended` resolves with all that it printed. */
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

/** Runs the command in this process, with `input` as its standard input. */
export async function piped(input, ...args) {
  const output = { stdout: '', stderr: '' };
  const collecting = (name) =>
    new Writable({
      decodeStrings: false,
      write(text, _, done) {
        output[name] += text;
        done();
      },
    });
  const stdin = Readable.from([Buffer.from(input)]);
  const code = await run(args, { stdin, stdout: collecting('stdout'), stderr: collecting('stderr') });
  return { code, ...output };
}

export const quoin = (...args) => piped('', ...args);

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

/** A new store that holds the records of a file. */
export async function loaded(content, ...flags) {
  const store = newPath('.quoin');
  await outputOf('load', fileOf(content), '--store', store, ...flags);
  return store;
}
