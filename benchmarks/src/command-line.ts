import { resolve } from 'node:path';

/** A mistake in the command's arguments or files: shown as one message, with no stack. */
export class UsageError extends Error {}

const USAGE_EXIT_CODE = 2;

/** The `parseArgs` options that every command which writes a report takes. */
export const REPORT_OPTIONS = {
  quick: { type: 'boolean', default: false },
  size: { type: 'string' },
  out: { type: 'string' },
  targets: { type: 'boolean', default: false },
  publish: { type: 'boolean', default: false },
  help: { type: 'boolean', short: 'h', default: false },
} as const;

export async function runCommand(main: () => Promise<void> | void): Promise<void> {
  try {
    await main();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (!(error instanceof UsageError || code?.startsWith('ERR_PARSE_ARGS'))) throw error;
    console.error(message);
    process.exitCode = USAGE_EXIT_CODE;
  }
}

/** pnpm runs scripts at the workspace's root, but a path means what it does where the user typed it. */
export const userPath = (path: string): string => resolve(process.env.INIT_CWD ?? '.', path);

/** Reads a whole number such as `2000`, `2,000`, `2_000` or `2e3`. */
export function parseCount(flag: string, text: string, least: number, most: number): number {
  const count = Number(text.replace(/[,_](?=\d{3}(?!\d))/g, ''));
  if (Number.isInteger(count) && count >= least && count <= most) return count;
  throw new UsageError(`${flag} is "${text}"; expected a whole number from ${least} to ${most}.`);
}

/** The names that the user gave, each once, or `fallback` when there are none. */
export function chooseNames(kind: string, given: string[], known: string[], fallback = known): string[] {
  const unknown = given.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new UsageError(`There is no ${kind} "${unknown}"; choose from ${known.join(', ')}.`);
  return given.length > 0 ? [...new Set(given)] : fallback;
}

/** The manual shows only whole runs at full size, so `--publish` refuses the options that would give anything else. */
export function refuseWithPublish(values: Record<string, unknown>, options: string[]): void {
  const given = values.publish ? options.find((name) => values[name]) : undefined;
  if (given !== undefined) throw new UsageError(`--publish needs a whole run at full size; leave out --${given}.`);
}

/** Returns a function that announces each of `total` steps on standard error. */
export function startProgress(title: string, total: number): (step: string) => void {
  let done = 0;
  return (step) => console.error(`[${process.uptime().toFixed(0).padStart(4)} s] ${title} ${++done}/${total}: ${step}`);
}
