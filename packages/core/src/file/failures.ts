import { QuoinError } from '../errors.js';

/** `problem` continues the sentence "The store …". */
export const damaged = (problem: string): QuoinError => new QuoinError('QUOIN_CORRUPT', `The store ${problem}.`);

export const systemCode = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;

export const locked = (directory: string, where = ''): QuoinError =>
  new QuoinError('QUOIN_LOCKED', `The store at ${JSON.stringify(directory)} is already open${where}.`);

/** Whether a failure, or its cause, is a full disk, a quota or a limit on the size of files. */
export const isLackOfRoom = (error: unknown): boolean =>
  [error, (error as Error | undefined)?.cause].some((one) =>
    ['ENOSPC', 'EDQUOT', 'EFBIG'].includes(systemCode(one) ?? ''),
  );

/** `doing` continues the sentence "Could not …". */
export function diskError(doing: string, path: string, cause: unknown): QuoinError {
  const full = systemCode(cause) === 'ENOSPC' || systemCode(cause) === 'EDQUOT';
  const reason = `${full ? 'the disk is full; ' : ''}${(cause as Error).message}`;
  return new QuoinError('QUOIN_IO', `Could not ${doing} ${JSON.stringify(path)}: ${reason}.`, { cause });
}

/** The disk has no room for pages. Unlike other failures of the disk, this leaves the store in a known state. */
export class NoRoom extends QuoinError {
  constructor(message: string, cause?: unknown) {
    super('QUOIN_IO', message, { cause });
  }
}

export const changedByWriter = (directory: string): QuoinError =>
  new QuoinError(
    'QUOIN_LOCKED',
    `Another program has written to the store at ${JSON.stringify(directory)} since it was opened read-only. Open it again.`,
  );
