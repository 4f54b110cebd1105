import type { Command, Flag } from './flags.js';

function columns(rows: string[][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join('\n');
}

function flagRow([name, { short, value, choices, help }]: [string, Flag]): string[] {
  const spellings = [short && `-${short}`, name !== short && `--${name}`].filter(Boolean).join(', ');
  return [`${spellings} ${value ?? choices?.join('|') ?? ''}`, help];
}

const usage = (name: string, command: Command): string =>
  ['quoin', name, command.operand, command.usage].filter(Boolean).join(' ');

const indented = (lines: string[]): string => lines.map((line) => `  ${line}`).join('\n');

export const commandHelp = (name: string, command: Command): string => `Usage: ${usage(name, command)} [flags]

${command.summary}

Flags:
${columns(Object.entries(command.flags).map(flagRow))}

Examples:
${indented(command.examples)}
`;

export const overview = (commands: Map<string, Command>): string => `Usage: quoin COMMAND [flags]

Commands:
${columns([...commands].map(([name, command]) => [usage(name, command), command.summary]))}

Examples:
${indented([...commands.values()].map(({ examples }) => examples[0]))}

Results go to standard output, and progress to standard error. A file named - is standard input.
quoin COMMAND --help lists the flags of a command, and quoin --version prints the version.

Exit codes: 0 done, also with no results; 1 unexpected failure; 2 wrong command line; 3 bad input file;
4 the store or the output is missing, in use or cannot be written; 5 the store is damaged.
`;
