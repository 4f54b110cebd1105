import type { Segment } from '@quoin/core/kit';
import { Own } from './layout.js';
import { type Item, Queue } from './queue.js';

export type HistorySettings = {
  /** Whether the values are 2-D boxes. Otherwise they are text. */
  boxes: boolean;
  /** In milliseconds. */
  retain: number;
  /** A full leaf is split by key if more than this share of it is alive, and otherwise by time. */
  threshold: number;
  /** Whether a time split comes before each key split, as in Immortal DB. */
  timeFirst: boolean;
};

/** What the trees of one history share. */
export class Timeline {
  readonly segment: Segment;
  readonly settings: HistorySettings;
  readonly queue: Queue;
  /** Whether retention ever frees anything. */
  readonly expires: boolean;
  /** The time of the commit that is being applied. */
  now = 0.5;

  constructor(segment: Segment, settings: HistorySettings) {
    this.segment = segment;
    this.settings = settings;
    this.queue = new Queue(segment);
    this.expires = settings.retain !== Infinity;
  }

  /** An index entry that ends at or before this time leads nowhere. It is always before `now`. */
  get horizon(): number {
    const at = this.segment.readMeta();
    return this.segment.f64[(at + Own.Horizon) >> 1];
  }

  set horizon(time: number) {
    const at = this.segment.writeMeta();
    this.segment.f64[(at + Own.Horizon) >> 1] = time;
  }

  /** Notes something that no query of `now` or later needs. */
  retire(item: Item, reference: number): void {
    if (this.expires) this.queue.push(this.now, item, reference);
  }
}
