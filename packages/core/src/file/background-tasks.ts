import { setImmediate } from 'node:timers';

/** How long a task keeps the event loop before it lets others in. */
const SLICE_MS = 2;

/** Long work that is done in steps between turns of the event loop, and that can be finished at once if need be. */
export class BackgroundTasks {
  /** Each takes steps until a time, and returns whether its task has ended. */
  private readonly running = new Set<(until: number) => boolean>();

  run(steps: Iterator<void>): Promise<void> {
    return new Promise((resolve, reject) => {
      const proceed = (until: number): boolean => {
        try {
          while (!steps.next().done) if (performance.now() >= until) return false;
          resolve();
        } catch (error) {
          reject(error);
        }
        return this.running.delete(proceed);
      };
      const turn = (): void => {
        if (this.running.has(proceed) && !proceed(performance.now() + SLICE_MS)) setImmediate(turn);
      };
      this.running.add(proceed);
      setImmediate(turn);
    });
  }

  finish(): void {
    for (const proceed of this.running) proceed(Infinity);
  }
}
