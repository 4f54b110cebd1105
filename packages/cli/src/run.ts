import { readFileSync } from 'node:fs';
import { show } from '@quoin/core/kit';
import { Exit, exitCodeOf, misuse } from './failures.js';
import { type Command, Flags, type FlagTable } from './flags.js';
import { commandHelp, overview } from './help.js';
import { ClosedPipe, type Streams, Terminal } from './terminal.js';

const COMMON_FLAGS: FlagTable = {
  quiet: { short: 'q', help: 'Print no progress or notes, only warnings and errors' },
  help: { short: 'h', help: 'Print this help' },
};

/** Loaded on demand: a query has no use for the parsers. */
const COMMANDS: Record<string, () => Promise<Command>> = {
  load: async () => (await import('./commands/load.js')).load,
  search: async () => (await import('./commands/queries.js')).search,
  nearest: async () => (await import('./commands/queries.js')).nearest,
  join: async () => (await import('./commands/join.js')).join,
  track: async () => (await import('./commands/track.js')).track,
  history: async () => (await import('./commands/history.js')).history,
  check: async () => (await import('./commands/check.js')).check,
  draw: async () => (await import('./commands/draw.js')).draw,
  serve: async () => (await import('./commands/cluster.js')).serve,
  status: async () => (await import('./commands/cluster.js')).status,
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

async function dispatch([name, ...args]: string[], terminal: Terminal): Promise<void> {
  if (name === undefined) throw misuse(`A command is required.\n\n${(await generalHelp()).trimEnd()}`);
  if (['--version', '-v', '-V'].includes(name)) return terminal.print(`${version()}\n`);
  if (['--help', '-h', 'help'].includes(name)) {
    return NAMES.includes(args[0]) ? dispatch([args[0], '--help'], terminal) : terminal.print(await generalHelp());
  }
  const command = await commandNamed(name);
  if (args.includes('--help') || args.includes('-h')) return terminal.print(commandHelp(name, command));
  const flags = new Flags(command.flags, args);
  const { operands } = flags;
  if (command.operand === '') {
    if (operands.length > 0) throw misuse(`Expected only flags, but got ${operands.map(show).join(', ')}.`);
  } else if (operands.length !== 1 || operands[0] === '') {
    const given = operands.length === 0 ? 'none' : operands.map(show).join(', ');
    throw misuse(`Expected one ${command.operand}, but got ${given}. For example: ${command.examples[0]}`);
  }
  terminal.quiet = flags.has('quiet');
  await command.run(operands[0], flags, terminal);
}

/** Runs one command line, and gives its exit code. */
export async function run(args: string[], streams: Streams): Promise<number> {
  const terminal = new Terminal(streams);
  try {
    await dispatch(args, terminal);
    return Exit.done;
  } catch (error) {
    // A feed that is still open would keep the process alive.
    if (args.includes('-')) streams.stdin.destroy();
    if (error instanceof ClosedPipe) return Exit.done;
    const code = exitCodeOf(error);
    terminal.complain(code === undefined ? String((error as Error)?.stack ?? error) : (error as Error).message);
    return code ?? Exit.failed;
  }
}
