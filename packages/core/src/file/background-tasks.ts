import { setImmediate } from 'node:timers';

/** How long a task keeps the event loop before it lets others in. */
const SLICE_MS = 2;

/** Long work that is done in steps between turns of the event loop, and that can be finished at once if need be. */
export class BackgroundTasks {
  /** Each key takes its task's steps until a time, and returns whether the task has ended. */
  private readonly running = new Map<(until: number) => boolean, Iterator<void>>();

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
      this.running.set(proceed, steps);
      setImmediate(turn);
    });
  }

  finish(): void {
    for (const proceed of this.running.keys()) proceed(Infinity);
  }

  /** The thread is ending. Each task lets go of what it holds, and no promise is settled. */
  abandon(): void {
    for (const steps of this.running.values()) steps.return?.();
    this.running.clear();
  }
}
