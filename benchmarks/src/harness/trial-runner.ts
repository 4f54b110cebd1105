import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import type { Outcome } from './meter.js';
import type { TrialRequest } from './trial-process.js';

/** rbush holds 10,000,000 entries on the heap. */
const FLAGS = ['--expose-gc', '--max-old-space-size=8192'];

/** Runs trials in a child process, which starts when one is needed and lives until `stop`. */
export class TrialRunner {
  private child?: ChildProcess;
  private readonly kill = () => this.child?.kill();

  /** Each contender's outcome, or nothing if the process died. */
  run(request: TrialRequest): Promise<Outcome[] | undefined> {
    const child = this.child ?? this.start();
    return new Promise((resolve) => {
      const died = () => resolve(undefined);
      child.once('close', died);
      child.once('message', (outcomes: Outcome[]) => {
        child.off('close', died);
        resolve(outcomes);
      });
      child.send(request);
    });
  }

  async stop(): Promise<void> {
    if (this.child?.connected) this.child.disconnect();
    if (this.child) await once(this.child, 'exit');
  }

  private start(): ChildProcess {
    const child = fork(new URL('./trial-process.js', import.meta.url), {
      execArgv: [...process.execArgv, ...FLAGS],
      serialization: 'advanced',
    });
    process.once('exit', this.kill);
    child.once('exit', () => {
      process.off('exit', this.kill);
      this.child = undefined;
    });
    this.child = child;
    return child;
  }
}
