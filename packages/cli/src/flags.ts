import { parseArgs } from 'node:util';
import { show } from '@quoin/core/kit';
import { misuse } from './failures.js';
import type { Terminal } from './terminal.js';

export interface Flag {
  /** What stands for its value in the help. A switch has none. */
  value?: string;
  choices?: readonly string[];
  short?: string;
  help: string;
}

export type FlagTable = Record<string, Flag>;

export interface Command {
  /** The name of its one positional argument, or empty if it has none. */
  operand: string;
  /** What follows the operand in the usage line. */
  usage: string;
  summary: string;
  flags: FlagTable;
  examples: string[];
  run(operand: string, flags: Flags, terminal: Terminal): Promise<void>;
}

const NUMBER = /^[-+]?((\d+\.?\d*|\.\d+)(e[-+]?\d+)?|inf(inity)?)$/i;
const NEGATIVE = /^-([\d.]|inf)/i;
const MILLISECONDS_IN: Record<string, number> = { ms: 1, s: 1000, m: 60_000, min: 60_000, h: 3_600_000, d: 86_400_000 };

const takesValue = (flag: Flag): boolean => flag.value !== undefined || flag.choices !== undefined;

const toNumber = (text: string): number =>
  NUMBER.test(text) ? Number(text.replace(/inf.*/i, 'Infinity')) : Number.NaN;

/** A command line, with checked access to its flags. */
export class Flags {
  readonly operands: string[] = [];
  private readonly values = new Map<string, string>();

  constructor(table: FlagTable, args: string[]) {
    const options = Object.fromEntries(
      Object.entries(table).map(([name, flag]) => [
        name,
        {
          type: takesValue(flag) ? ('string' as const) : ('boolean' as const),
          ...(flag.short && { short: flag.short }),
        },
      ]),
    );
    // The strict mode refuses values that start with a minus sign, as half of all longitudes do.
    for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
      if (token.kind === 'positional') this.operands.push(token.value);
      if (token.kind !== 'option') continue;
      const { name, rawName, value = '', inlineValue } = token;
      if (!Object.hasOwn(table, name)) throw misuse(`There is no flag ${args[token.index].split('=')[0]}.`);
      const isFlag = !inlineValue && /^-./.test(value) && !NEGATIVE.test(value);
      if (takesValue(table[name]) && (value === '' || isFlag)) throw misuse(`${rawName} needs a value.`);
      if (!takesValue(table[name]) && inlineValue) throw misuse(`${rawName} takes no value.`);
      if (this.values.has(name)) throw misuse(`${rawName} is given twice.`);
      this.values.set(name, value);
    }
  }

  has(name: string): boolean {
    return this.values.has(name);
  }

  text(name: string): string | undefined {
    return this.values.get(name);
  }

  required(name: string): string {
    const text = this.text(name);
    if (text === undefined) throw misuse(`--${name} is required.`);
    return text;
  }

  choice<T extends string>(name: string, choices: readonly T[]): T | undefined {
    const text = this.text(name)?.toLowerCase();
    if (text === undefined || choices.includes(text as T)) return text as T | undefined;
    return this.refuse(name, `one of ${choices.map(show).join(', ')}`);
  }

  /** Numbers between commas, perhaps in brackets as in a GeoJSON bbox. */
  numbers(name: string, count: number): number[] {
    const list = this.required(name)
      .replaceAll('−', '-')
      .replace(/^\s*\[(.*)\]\s*$/, '$1');
    const numbers = list
      .trim()
      .split(/\s*,\s*|\s+/)
      .map(toNumber);
    if (numbers.length === count && !numbers.some(Number.isNaN)) return numbers;
    return this.refuse(name, `${count} numbers with commas between them`);
  }

  amount(name: string): number | undefined {
    const amount = this.has(name) ? toNumber(this.required(name)) : undefined;
    return amount === undefined || amount >= 0 ? amount : this.refuse(name, 'a number from 0 up');
  }

  count(name: string): number | undefined {
    const count = this.has(name) ? toNumber(this.required(name)) : undefined;
    return count === undefined || (Number.isSafeInteger(count) && count >= 0)
      ? count
      : this.refuse(name, 'a whole number from 0 up');
  }

  /** In milliseconds. */
  duration(name: string): number | undefined {
    if (!this.has(name)) return undefined;
    if (toNumber(this.required(name)) === Infinity) return Infinity;
    const [, amount, unit = 'ms'] = /^(\d+\.?\d*) ?(ms|s|m|min|h|d)?$/.exec(this.required(name)) ?? [];
    return amount ? Number(amount) * MILLISECONDS_IN[unit] : this.refuse(name, 'a time such as 500ms, 30s, 5m or 1h');
  }

  private refuse(name: string, wanted: string): never {
    throw misuse(`${name.length === 1 ? '-' : '--'}${name} is ${show(this.text(name))}, but must be ${wanted}.`);
  }
}
