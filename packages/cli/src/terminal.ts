import type { Readable, Writable } from 'node:stream';

/** Whoever reads standard output has all that they want, as `head` does. */
export class ClosedPipe extends Error {}

export interface Streams {
  /** Only touched when a file is `-`. */
  readonly stdin: Readable;
  readonly stdout: Writable;
  readonly stderr: Writable & { isTTY?: boolean };
}

/** All that one run of a command reads from the user and tells them. */
export class Terminal {
  /** Leaves only warnings and errors. */
  quiet = false;
  private readonly streams: Streams;
  private readonly warned = new Set<string>();
  private lastProgress = performance.now();

  constructor(streams: Streams) {
    this.streams = streams;
    // `print` hears of a failure through its callback, and a lost note must not stop a load.
    for (const stream of [streams.stdout, streams.stderr]) stream.on('error', () => {});
  }

  get stdin(): AsyncIterable<Buffer> {
    return { [Symbol.asyncIterator]: () => this.streams.stdin[Symbol.asyncIterator]() };
  }

  /** Resolves once the text is written, so a slow reader slows the command instead of filling its memory. */
  print(text: string): Promise<void> {
    return new Promise((resolve, reject) => {
      this.streams.stdout.write(text, (error?: NodeJS.ErrnoException | null) => {
        if (error) reject(error.code === 'EPIPE' || error.code === 'ECONNRESET' ? new ClosedPipe() : error);
        else resolve();
      });
    });
  }

  complain(message: string): void {
    this.say(`quoin: ${message}`);
  }

  /** Gives only the first warning on each topic. */
  warn(message: string, topic = message): void {
    if (!this.warned.has(topic)) this.say(`Warning: ${message}`);
    this.warned.add(topic);
  }

  note(message: string): void {
    if (!this.quiet) this.say(message);
  }

  /** Five times a second on a terminal, and every five seconds in a log. */
  progress(message: string): void {
    const { stderr } = this.streams;
    if (this.quiet || performance.now() - this.lastProgress < (stderr.isTTY ? 200 : 5000)) return;
    this.lastProgress = performance.now();
    this.write(`${message}…${stderr.isTTY ? '\r' : '\n'}`);
  }

  /** Messages quote the user's files, whose control characters must not drive the terminal. */
  private say(message: string): void {
    this.write(`${message.replace(/[^\P{Cc}\n]/gu, '\ufffd')}\n`);
  }

  /** Over any report of progress. */
  private write(text: string): void {
    const { stderr } = this.streams;
    stderr.write(stderr.isTTY ? `\r\x1b[K${text}` : text);
  }
}

/** `3 records`, `1 fix`. */
export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${count.toLocaleString('en-US')} ${count === 1 ? one : many}`;
