import type { FenceShape, Submission, TrackerEvent } from '@quoin/moving';
import { Digest } from '../harness/digest.js';
import type { Fleet } from './fleet.js';

/** What a local tracker and a cluster's client have in common. */
export interface Receiver {
  setFence(id: number, shape: FenceShape): unknown;
  submit(submission: Submission): Promise<TrackerEvent[]>;
}

/** Sends a fleet to a tracker as numbered batches. Every vehicle drives a step, then back, and so on. */
export class Gateway {
  /** Of the events that the batches have returned. */
  readonly digest = new Digest();
  private readonly receiver: Receiver;
  private readonly fleet: Fleet;
  private readonly length: number;
  private seq = 0;
  /** Also the time of the next fix, so that no two have the same. */
  private sent = 0;

  constructor(receiver: Receiver, fleet: Fleet, length: number) {
    this.receiver = receiver;
    this.fleet = fleet;
    this.length = length;
  }

  async setFences(): Promise<void> {
    for (const [id, shape] of this.fleet.fences) await this.receiver.setFence(id, shape);
  }

  /** The batches that move each vehicle once. */
  nextStep(): Submission[] {
    const { order, start, next } = this.fleet;
    const away = (this.sent / order.length) % 2 === 1;
    const fixes = Array.from(order, (id, i) => ({
      id,
      point: away ? [next[2 * i], next[2 * i + 1]] : [start[2 * id], start[2 * id + 1]],
      time: this.sent++,
    }));
    return Array.from({ length: Math.ceil(fixes.length / this.length) }, (_, i) => ({
      source: 'gateway',
      seq: ++this.seq,
      fixes: fixes.slice(i * this.length, (i + 1) * this.length),
    }));
  }

  /** Waits for each batch's reply before it sends the next. */
  async send(batches = this.nextStep()): Promise<void> {
    for (const batch of batches) {
      for (const { type, object, fence, time } of await this.receiver.submit(batch)) {
        this.digest.add(time + object, type === 'enter' ? fence : -1 - fence);
      }
    }
  }
}
