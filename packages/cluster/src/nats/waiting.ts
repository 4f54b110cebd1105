import { setMaxListeners } from 'node:events';
import { QuoinError } from '@quoin/core';

const RETRY_MS = { first: 50, longest: 500 };
/** `setTimeout` takes a longer delay for 1 ms. */
const LONGEST_TIMER = 2 ** 31 - 1;

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Some work that can be called off. It ends with its parent, and leaves nothing attached to the parent afterwards. */
export class Scope {
  private readonly controller = new AbortController();
  readonly signal: AbortSignal = this.controller.signal;
  /** The last failure that `retry` passed over. */
  setback: unknown;
  private readonly cleanups: (() => void)[] = [];

  constructor(...parents: (AbortSignal | undefined)[]) {
    setMaxListeners(0, this.signal);
    for (const parent of parents) {
      if (parent?.aborted) this.end(parent.reason);
      if (parent === undefined || this.ended) continue;
      const follow = (): void => this.end(parent.reason);
      parent.addEventListener('abort', follow);
      this.cleanups.push(() => parent.removeEventListener('abort', follow));
    }
  }

  get ended(): boolean {
    return this.signal.aborted;
  }

  /** Ends it with `QUOIN_TIMEOUT` after a while. `problem` starts the message. */
  limit(ms: number, problem: () => string): this {
    if (ms > LONGEST_TIMER || this.ended) return this;
    const timer = setTimeout(() => {
      const { setback: cause } = this;
      const detail = cause === undefined ? '' : ` The last failure was: ${messageOf(cause)}.`;
      this.end(new QuoinError('QUOIN_TIMEOUT', `${problem()} within ${ms} ms.${detail}`, { cause }));
    }, ms);
    this.cleanups.push(() => clearTimeout(timer));
    return this;
  }

  end(reason: unknown = ENDED): void {
    this.controller.abort(reason);
    for (const cleanup of this.cleanups.splice(0)) cleanup();
  }

  /** Settles as `work` does, or with undefined after `ms`, or rejects when the scope ends. */
  wait<T>(work: Promise<T>): Promise<T>;
  wait<T>(work: Promise<T> | undefined, ms: number): Promise<T | undefined>;
  wait<T>(work: Promise<T> | undefined, ms?: number): Promise<T | undefined> {
    const { signal } = this;
    return new Promise((resolve, reject) => {
      const settling =
        <V>(settle: (value: V) => void) =>
        (value: V): void => {
          clearTimeout(timer);
          signal.removeEventListener('abort', abort);
          settle(value);
        };
      const abort = (): void => settling(reject)(signal.reason);
      const timer = ms === undefined ? undefined : setTimeout(() => settling(resolve)(undefined), ms);
      work?.then(settling(resolve), settling(reject));
      if (signal.aborted) abort();
      else signal.addEventListener('abort', abort);
    });
  }

  async sleep(ms: number): Promise<void> {
    await this.wait(undefined, ms);
  }

  /** Repeats a request to the servers until it works. A `QuoinError` is final. */
  async retry<T>(request: () => Promise<T>): Promise<T> {
    for (let pause = RETRY_MS.first; ; pause = Math.min(2 * pause, RETRY_MS.longest)) {
      this.signal.throwIfAborted();
      try {
        return await this.wait(request());
      } catch (error) {
        if (error instanceof QuoinError) throw error;
        this.setback = error;
      }
      await this.sleep(pause);
    }
  }
}

const ENDED = /* @__PURE__ */ new QuoinError('QUOIN_CLOSED', 'The work has been called off.');
