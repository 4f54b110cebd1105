/** Why a call was refused. The codes are stable; the messages are not. */
export type ErrorCode =
  | 'QUOIN_INVALID_ARGUMENT'
  | 'QUOIN_INVALID_STATE'
  | 'QUOIN_CLOSED'
  | 'QUOIN_BUSY'
  | 'QUOIN_TIMEOUT'
  | 'QUOIN_DEADLOCK'
  | 'QUOIN_LOCKED'
  | 'QUOIN_CORRUPT'
  | 'QUOIN_VERSION'
  | 'QUOIN_FULL'
  | 'QUOIN_IO'
  | 'QUOIN_SEQUENCE'
  | 'QUOIN_EVENTS_TRIMMED'
  | 'QUOIN_HISTORY_TRIMMED';

/** Every refusal by Quoin. A refused write changes nothing. */
export class QuoinError extends Error {
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.name = 'QuoinError';
    this.code = code;
  }
}

export const invalid = (message: string): QuoinError => new QuoinError('QUOIN_INVALID_ARGUMENT', message);

export const invalidState = (message: string): QuoinError => new QuoinError('QUOIN_INVALID_STATE', message);

/** `problem` continues the sentence "Page 7 …". */
export const corruptPage = (page: number, problem: string): QuoinError =>
  new QuoinError('QUOIN_CORRUPT', `Page ${page} ${problem}.`);

/** Whether the store is full, or the runtime has refused to allocate a buffer. */
export const lacksMemory = (error: unknown): boolean =>
  error instanceof QuoinError
    ? error.code === 'QUOIN_FULL'
    : error instanceof RangeError && /allocat|out of memory|(typed array|array buffer) length/i.test(error.message);

/** Turns the runtime's refusal to allocate into `QUOIN_FULL`, and leaves any other error as it is. */
export const asFull = (cause: unknown): unknown =>
  cause instanceof RangeError && lacksMemory(cause)
    ? new QuoinError('QUOIN_FULL', `There is not enough memory for this call: ${cause.message}.`, { cause })
    : cause;

const LONGEST_SHOWN = 40;

/** A caller's value as it appears in a message: short, and without running any of its code. */
export function show(value: unknown): string {
  if (typeof value === 'string') {
    return JSON.stringify(value.length > LONGEST_SHOWN ? `${value.slice(0, LONGEST_SHOWN)}…` : value);
  }
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) {
    const flat = value.length <= 8 && value.every((item) => typeof item === 'number');
    return flat ? `[${value.join(', ')}]` : `an array of ${value.length}`;
  }
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}
