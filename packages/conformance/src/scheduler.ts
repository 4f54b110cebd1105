import type { Dice } from './random.js';

/** Decides, from a seed, which of several async tasks goes on next. */
export class Scheduler {
  private readonly dice: Dice;
  private readonly paused: (() => void)[] = [];

  constructor(dice: Dice) {
    this.dice = dice;
  }

  /** Resolves when it is this task's turn. */
  readonly pause = (): Promise<void> => new Promise((resolve) => this.paused.push(resolve));

  /** Hands out turns until every task has settled. `between` runs before each. */
  async run<T>(tasks: Promise<T>[], between?: () => void): Promise<T[]> {
    let running = true;
    const all = Promise.all(tasks);
    const stop = (): void => {
      running = false;
    };
    all.then(stop, stop);
    while (running) {
      await new Promise(setImmediate);
      between?.();
      this.paused.splice(this.dice.below(this.paused.length), 1)[0]?.();
    }
    return all;
  }
}
