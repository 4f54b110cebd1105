import { readFileSync } from 'node:fs';
import { show } from '@quoin/core/kit';
import { Exit, exitCodeOf, misuse } from './failures.js';
import { type Command, Flags, type FlagTable } from './flags.js';
import { commandHelp, overview } from './help.js';
import { ClosedPipe, complain, print, silence } from './output/terminal.js';

const COMMON_FLAGS: FlagTable = {
  quiet: { short: 'q', help: 'Print no progress or notes, only warnings and errors' },
  help: { short: 'h', help: 'Print this help' },
};

/** Loaded on demand: a query has no use for the parsers. */
const COMMANDS: Record<string, () => Promise<Command>> = {
  load: async () => (await import('./commands/load.js')).load,
  search: async () => (await import('./commands/queries.js')).search,
  nearest: async () => (await import('./commands/queries.js')).nearest,
  track: async () => (await import('./commands/track.js')).track,
  check: async () => (await import('./commands/check.js')).check,
  draw: async () => (await import('./commands/draw.js')).draw,
};
const NAMES = Object.keys(COMMANDS);

async function commandNamed(name: string): Promise<Command> {
  if (!NAMES.includes(name)) throw misuse(`There is no command ${show(name)}; choose from ${NAMES.join(', ')}.`);
  const command = await COMMANDS[name]();
  return { ...command, flags: { ...command.flags, ...COMMON_FLAGS } };
}

async function generalHelp(): Promise<string> {
  const commands = await Promise.all(NAMES.map(commandNamed));
  return overview(new Map(NAMES.map((name, i) => [name, commands[i]])));
}

const version = (): string => JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8')).version;

async function dispatch([name, ...args]: string[]): Promise<void> {
  if (name === undefined) throw misuse(`A command is required.\n\n${(await generalHelp()).trimEnd()}`);
  if (['--version', '-v', '-V'].includes(name)) return print(`${version()}\n`);
  if (['--help', '-h', 'help'].includes(name)) {
    return NAMES.includes(args[0]) ? dispatch([args[0], '--help']) : print(await generalHelp());
  }
  const command = await commandNamed(name);
  if (args.includes('--help') || args.includes('-h')) return print(commandHelp(name, command));
  const flags = new Flags(command.flags, args);
  const { operands } = flags;
  if (operands.length !== 1 || operands[0] === '') {
    const given = operands.length === 0 ? 'none' : operands.map(show).join(', ');
    throw misuse(`Expected one ${command.operand}, but got ${given}. For example: ${command.examples[0]}`);
  }
  if (flags.has('quiet')) silence();
  await command.run(operands[0], flags);
}

try {
  await dispatch(process.argv.slice(2));
} catch (error) {
  if (!(error instanceof ClosedPipe)) {
    const code = exitCodeOf(error);
    complain(code === undefined ? String((error as Error)?.stack ?? error) : (error as Error).message);
    process.exitCode = code ?? Exit.failed;
  }
  // A feed that is still open would keep the process alive.
  if (process.argv.includes('-')) process.stdin.destroy();
}
