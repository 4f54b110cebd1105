import { Worker } from 'node:worker_threads';
import { QuoinError } from '@quoin/core';
import { invalidState } from '@quoin/core/composite';
import type { Answer, Assignment, Failure, Task } from './messages.js';

/** One worker, which answers its tasks in order. It keeps the program alive only while it has some. */
export class Searcher {
  private readonly worker: Worker;
  private readonly asked: { resolve(answer: Answer): void; reject(error: unknown): void }[] = [];
  private readonly exited: Promise<void>;
  private ended: Error | undefined = undefined;

  constructor(assignment: Assignment) {
    // The program's own flags, such as --input-type, may not suit a worker that is started from a file.
    this.worker = new Worker(new URL('./worker.js', import.meta.url), { workerData: assignment, execArgv: [] });
    this.worker.on('message', (reply: Answer | Failure) => {
      const asker = this.asked.shift();
      if (this.asked.length === 0 && this.ended === undefined) this.worker.unref();
      if ('code' in reply) asker?.reject(new QuoinError(reply.code, reply.message));
      else asker?.resolve(reply);
    });
    this.worker.on('error', (error: Error) => {
      this.ended = error;
    });
    this.exited = new Promise((resolve) => {
      this.worker.on('exit', () => {
        this.ended ??= invalidState('A worker of the search pool has stopped.');
        for (const asker of this.asked.splice(0)) asker.reject(this.ended);
        resolve();
      });
    });
    this.worker.unref();
  }

  get load(): number {
    return this.asked.length;
  }

  ask(task: Task): Promise<Answer> {
    return new Promise((resolve, reject) => {
      if (this.ended !== undefined) throw this.ended;
      this.asked.push({ resolve, reject });
      this.worker.ref();
      this.worker.postMessage(task);
    });
  }

  /** Lets the worker finish its tasks and leave the store. Terminating it might leave a latch held. */
  close(): Promise<void> {
    this.ended ??= new QuoinError('QUOIN_CLOSED', 'The search pool is closed.');
    this.worker.ref();
    this.worker.postMessage(null);
    return this.exited;
  }
}
