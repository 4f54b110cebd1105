import { execFileSync } from 'node:child_process';
import { type Race, raceOf } from '../harness/suite.js';
import { median } from '../harness/turns.js';

export const IMPORT = 'import';

const PROCESSES = 15;

/** The milliseconds that a new process takes to import a package, apart from starting Node. */
function timeImport(specifier: string): number {
  const program = `const start = performance.now(); await import('${specifier}'); const time = performance.now() - start; process.stdout.write(String(time));`;
  const cwd = new URL('.', import.meta.url);
  return Number(execFileSync(process.execPath, ['--input-type=module', '--eval', program], { cwd, encoding: 'utf8' }));
}

export function importRace(name: string, packages: { name: string; specifier: string }[]): Race {
  return raceOf({ name, items: 1 }, packages, (runners) => {
    const [[, first]] = runners;
    if (!first.wants(IMPORT)) return;
    const round = () => runners.map(([{ specifier }]) => timeImport(specifier));
    const rounds = Array.from({ length: first.effort(PROCESSES) }, round);
    for (const [i, [, meter]] of runners.entries()) meter.record(IMPORT, median(rounds.map((times) => times[i])), 'ms');
  });
}
