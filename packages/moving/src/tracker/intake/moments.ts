import type { AnyId } from '@quoin/core/composite';
import { Fix } from '../../fixes/fix.js';
import type { FixBatch } from './batch.js';

/** A fix that has been applied, and is yet to be judged against the fences that follow objects. */
export interface Arrival {
  readonly fix: Float64Array;
  /** Where its hop starts, if it has one. */
  readonly from: Float64Array | undefined;
}

/** The arrivals of one time. */
export type Moment = Map<AnyId, Arrival>;

/**
 * Groups the fixes of a batch by time. Two vehicles that drive together must not be seen apart because one's fix comes
 * first, so a moment is settled after its last fix, or earlier only if one of its objects goes on to another time.
 */
export class Moments {
  private readonly batch: FixBatch;
  private readonly settle: (moment: Moment) => void;
  /** By time, if a fence moves at it: the place of its last fix in the batch. */
  private readonly ends = new Map<number, number>();
  private readonly open = new Map<number, Moment>();
  /** By object: the moment that its last fix went to. */
  private readonly latest = new Map<AnyId, Moment>();

  constructor(batch: FixBatch, leads: (id: AnyId) => boolean, settle: (moment: Moment) => void) {
    this.batch = batch;
    this.settle = settle;
    const { ids } = batch;
    for (let i = 0; i < ids.length; i++) if (leads(ids[i])) this.ends.set(this.timeOf(i), i);
    for (let i = 0; i < ids.length; i++) if (this.ends.has(this.timeOf(i))) this.ends.set(this.timeOf(i), i);
  }

  /** Before a fix: its moment, or `undefined` if it can be judged at once. */
  enter(i: number): Moment | undefined {
    const time = this.timeOf(i);
    const id = this.batch.ids[i];
    if (!this.open.has(time) && (this.ends.get(time) ?? i) !== i) this.open.set(time, new Map());
    const moment = this.open.get(time);
    const earlier = this.latest.get(id);
    if (earlier !== moment && earlier?.has(id)) this.close(earlier);
    if (moment !== undefined) this.latest.set(id, moment);
    return moment;
  }

  /** After a fix. */
  leave(i: number): void {
    const time = this.timeOf(i);
    const moment = this.open.get(time);
    if (moment === undefined || this.ends.get(time) !== i) return;
    this.close(moment);
    this.open.delete(time);
  }

  /** Whether an object's fix is in a moment that is open, or is being settled. */
  has(id: AnyId): boolean {
    return this.latest.get(id)?.has(id) === true;
  }

  /** Settles what has arrived so far, for a step that needs every standing to be up to date. */
  closeAll(): void {
    for (const moment of this.open.values()) this.close(moment);
  }

  private close(moment: Moment): void {
    if (moment.size > 0) this.settle(moment);
    moment.clear();
  }

  private timeOf(i: number): number {
    return this.batch.values[i * Fix.Width + Fix.Time];
  }
}
