/** Whoever reads standard output has all that they want, as `head` does. */
export class ClosedPipe extends Error {}

/** Milliseconds between two reports of progress, on a terminal and in a log. */
const PROGRESS_INTERVAL = process.stderr.isTTY ? 200 : 5000;
const CLEAR_LINE = process.stderr.isTTY ? '\r\x1b[K' : '';

let quiet = false;
let lastProgress = performance.now();

// `print` hears of a failure through its callback, and a lost note must not stop a load.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

export function silence(): void {
  quiet = true;
}

/** Resolves once the text is written, so a slow reader slows the command instead of filling its memory. */
export function print(text: string): Promise<void> {
  return new Promise((resolve, reject) => {
    process.stdout.write(text, (error?: NodeJS.ErrnoException | null) => {
      if (error) reject(error.code === 'EPIPE' || error.code === 'ECONNRESET' ? new ClosedPipe() : error);
      else resolve();
    });
  });
}

/** Messages quote the user's files, whose control characters must not drive the terminal. */
function say(message: string): void {
  process.stderr.write(`${CLEAR_LINE}${message.replace(/[^\P{Cc}\n]/gu, '\ufffd')}\n`);
}

export const complain = (message: string): void => say(`quoin: ${message}`);

export const warn = (message: string): void => say(`Warning: ${message}`);

export function note(message: string): void {
  if (!quiet) say(message);
}

export function progress(message: string): void {
  if (quiet || performance.now() - lastProgress < PROGRESS_INTERVAL) return;
  lastProgress = performance.now();
  process.stderr.write(process.stderr.isTTY ? `${CLEAR_LINE}${message}…\r` : `${message}…\n`);
}

/** `3 records`, `1 fix`. */
export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${count.toLocaleString('en-US')} ${count === 1 ? one : many}`;
