import { QuoinError } from '@quoin/core';
import { InputError } from './readers/types.js';

export const Exit = { done: 0, failed: 1, usage: 2, input: 3, unavailable: 4, damaged: 5 } as const;

/** A failure that the user can act on: one message and an exit code, with no stack. */
export class Failure extends Error {
  readonly exitCode: number;

  constructor(exitCode: number, message: string) {
    super(message);
    this.exitCode = exitCode;
  }
}

export const misuse = (message: string): Failure => new Failure(Exit.usage, message);

/** Undefined for an error that nobody foresaw. */
export function exitCodeOf(error: unknown): number | undefined {
  if (error instanceof Failure) return error.exitCode;
  if (error instanceof InputError) return Exit.input;
  if (!(error instanceof QuoinError)) return (error as NodeJS.ErrnoException)?.syscall ? Exit.unavailable : undefined;
  if (error.code === 'QUOIN_INVALID_ARGUMENT') return Exit.usage;
  return error.code === 'QUOIN_CORRUPT' ? Exit.damaged : Exit.unavailable;
}
