import type { Latches } from '../../pages/latches.js';
import { type PageCache, RESIDENT_ACCESSES } from '../../pages/pager.js';
import { reserveShared } from '../../store/shared.js';
import type { FileMutex } from '../mutexes.js';
import type { PageFile } from './page-file.js';

/** Enough that a batch can be evicted without touching the pages that must stay. */
export const MIN_FRAMES = 2 * RESIDENT_ACCESSES;

/** Frames are evicted in batches, as each batch stops the other threads. */
const MAX_BATCH = 64;
const BATCH_SHARE = 16;

const enum State {
  Clean,
  Dirty,
  /** Dirty, and part of the running checkpoint: it is written before it changes. */
  Marked,
}

/** The clock algorithm's memory of a frame. */
const enum Heat {
  Cold,
  Used,
  Vacant,
}

const enum Count {
  /** Frames ever used. Frame 0 stands for "absent". */
  Touched,
  Vacant,
  Hand,
  Dirty,
  Misses,
  Length,
}

export interface CacheMemory {
  readonly counts: SharedArrayBuffer;
  readonly frameOf: SharedArrayBuffer;
  readonly pageIn: SharedArrayBuffer;
  readonly states: SharedArrayBuffer;
  readonly heat: SharedArrayBuffer;
  readonly vacant: SharedArrayBuffer;
}

/** A fixed number of frames over the page file. A hit takes no lock. */
export class FrameCache implements PageCache {
  private readonly file: PageFile;
  private readonly mutex: FileMutex;
  private readonly latches: Latches | undefined;
  private readonly buffer: ArrayBufferLike;
  private readonly counts: Uint32Array;
  private readonly frameOf: Int32Array;
  private readonly pageIn: Int32Array;
  private readonly states: Uint8Array;
  private readonly heat: Uint8Array;
  private readonly vacant: Int32Array;
  /** The frames of this thread's last accesses. */
  private readonly recent = new Int32Array(RESIDENT_ACCESSES);
  private turn = 0;

  static reserve(frames: number, capacity: number): CacheMemory {
    return {
      counts: reserveShared(4 * Count.Length),
      frameOf: reserveShared(4 * capacity),
      pageIn: reserveShared(4 * frames),
      states: reserveShared(frames),
      heat: reserveShared(frames),
      vacant: reserveShared(4 * MAX_BATCH),
    };
  }

  constructor(
    file: PageFile,
    mutex: FileMutex,
    latches: Latches | undefined,
    buffer: ArrayBufferLike,
    memory: CacheMemory,
  ) {
    this.file = file;
    this.mutex = mutex;
    this.latches = latches;
    this.buffer = buffer;
    this.counts = new Uint32Array(memory.counts);
    this.frameOf = new Int32Array(memory.frameOf);
    this.pageIn = new Int32Array(memory.pageIn);
    this.states = new Uint8Array(memory.states);
    this.heat = new Uint8Array(memory.heat);
    this.vacant = new Int32Array(memory.vacant);
  }

  get bytes(): number {
    return this.buffer.byteLength;
  }

  get misses(): number {
    return this.counts[Count.Misses];
  }

  /** Pages that have become dirty since `mark`. One that is evicted and changed again counts again. */
  get dirtied(): number {
    return this.counts[Count.Dirty];
  }

  read(page: number): number {
    return this.touch(this.frameOf[page] || this.fault(page, true));
  }

  guess(page: number): number {
    return this.frameOf[page];
  }

  write(page: number): number {
    const frame = this.read(page);
    if (this.states[frame] !== State.Dirty) this.soil(frame);
    return frame;
  }

  replace(page: number): number {
    if (this.frameOf[page] === 0) this.fault(page, false);
    return this.write(page);
  }

  discard(page: number): void {
    this.mutex.run(() => {
      const frame = this.frameOf[page];
      if (this.states[frame] === State.Marked) this.save(frame);
      this.states[frame] = State.Clean;
      this.file.discard(page);
    });
  }

  /** Puts every dirty page in the checkpoint that starts now. The caller has the store to itself, and the mutex. */
  mark(): void {
    const { states, counts } = this;
    for (let frame = counts[Count.Touched]; frame > 0; frame--) {
      if (states[frame] === State.Dirty) states[frame] = State.Marked;
    }
    counts[Count.Dirty] = 0;
  }

  /** Writes up to `most` marked frames from `from` on. Returns where to go on, or -1. The caller holds the mutex. */
  saveMarked(from: number, most: number): number {
    for (let frame = from, left = most; frame <= this.counts[Count.Touched]; frame++) {
      if (this.states[frame] !== State.Marked) continue;
      if (left-- === 0) return frame;
      this.save(frame);
    }
    return -1;
  }

  private touch(frame: number): number {
    this.turn = (this.turn + 1) & (RESIDENT_ACCESSES - 1);
    this.recent[this.turn] = frame;
    // Storing every time would pass the cache line from core to core.
    if (this.heat[frame] === Heat.Cold) this.heat[frame] = Heat.Used;
    return frame;
  }

  private soil(frame: number): void {
    const { states } = this;
    if (Atomics.load(states, frame) === State.Marked) {
      this.mutex.run(() => {
        if (states[frame] === State.Marked) this.save(frame);
        this.file.keepUp();
      });
    }
    if (Atomics.exchange(states, frame, State.Dirty) !== State.Dirty) Atomics.add(this.counts, Count.Dirty, 1);
  }

  private words(frame: number): Int32Array {
    return new Int32Array(this.buffer, frame * this.file.pageSize, this.file.pageSize >> 2);
  }

  private save(frame: number): void {
    this.file.write(this.pageIn[frame], this.words(frame), this.states[frame] === State.Marked);
    Atomics.store(this.states, frame, State.Clean);
  }

  private fault(page: number, fetch: boolean): number {
    for (;;) {
      const frame = this.mutex.run(() => this.frameOf[page] || this.bringIn(page, fetch));
      if (frame !== 0) return frame;
      this.makeRoom();
    }
  }

  /** Returns 0 if no frame is vacant. */
  private bringIn(page: number, fetch: boolean): number {
    const { counts, vacant } = this;
    if (counts[Count.Vacant] === 0) {
      if (counts[Count.Touched] === this.states.length - 1) return 0;
      vacant[counts[Count.Vacant]++] = ++counts[Count.Touched];
    }
    const frame = vacant[counts[Count.Vacant] - 1];
    if (fetch) {
      this.file.read(page, this.words(frame));
      counts[Count.Misses]++;
    }
    counts[Count.Vacant]--;
    this.pageIn[frame] = page;
    this.heat[frame] = Heat.Used;
    Atomics.store(this.frameOf, page, frame);
    return frame;
  }

  private makeRoom(): void {
    const { latches } = this;
    const intruding = latches !== undefined && !latches.alone;
    if (intruding) latches.isolate();
    this.mutex.run(() => this.evict());
    if (intruding) latches.readmit();
    this.mutex.run(() => this.file.keepUp());
  }

  private evict(): void {
    const { counts, heat, states } = this;
    const frames = states.length - 1;
    const batch = Math.min(MAX_BATCH, Math.floor(frames / BATCH_SHARE));
    while (counts[Count.Vacant] < batch) {
      const frame = (counts[Count.Hand] % frames) + 1;
      counts[Count.Hand] = frame;
      if (heat[frame] === Heat.Used) {
        heat[frame] = Heat.Cold;
      } else if (heat[frame] === Heat.Cold && !this.recent.includes(frame)) {
        if (states[frame] !== State.Clean) this.save(frame);
        this.frameOf[this.pageIn[frame]] = 0;
        heat[frame] = Heat.Vacant;
        this.vacant[counts[Count.Vacant]++] = frame;
      }
    }
  }
}
