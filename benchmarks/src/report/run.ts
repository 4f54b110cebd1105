import { readFileSync } from 'node:fs';
import { arch, availableParallelism, cpus, release, totalmem, type } from 'node:os';
import { distinct, type Run } from './report.js';

/** Several packages do not export their package.json, so it is read by path. */
function versionOf(name: string): string {
  return JSON.parse(readFileSync(new URL(`../../node_modules/${name}/package.json`, import.meta.url), 'utf8')).version;
}

/** Describes this machine, and the versions of Node, Quoin and the named dependencies. */
export function describeRun(command: string, dependencies: string[] = []): Run {
  const memory = Math.round(totalmem() / 2 ** 30);
  return {
    // Where the report went is no part of how it was made, and would put a private path in published pages.
    command: command.replace(/ --out[ =]\S+/, ''),
    date: new Date().toISOString().slice(0, 10),
    hardware: `${cpus()[0]?.model.trim() ?? 'Unknown processor'}, ${availableParallelism()} cores, ${memory} GiB`,
    system: `${type()} ${release()} ${arch()}`,
    versions: {
      Node: process.versions.node,
      Quoin: versionOf('@quoin/core'),
      ...Object.fromEntries(dependencies.map((name) => [name, versionOf(name)])),
    },
  };
}

/** A paragraph for each machine and set of versions, then one of the commands. */
export function runParagraphs(runs: Run[]): string[] {
  const machines = runs.map(({ date, hardware, system, versions }) => {
    const software = Object.entries(versions).map((version) => version.join(' '));
    return `Measured on ${date}: ${hardware}; ${system}; ${software.join(', ')}.`;
  });
  return [...distinct(machines), `Made by: ${distinct(runs.map((run) => run.command)).join('; ')}`];
}
