import type { Catalogue } from '../engine/catalogue.js';
import { Access } from '../engine/engine.js';
import type { QuoinError } from '../errors.js';
import type { Checkpoints, FileStoreParts } from './checkpoints.js';
import { droppedSlots } from './dropped-slots.js';
import { NoRoom } from './failures.js';
import { MAX_DROPPED, readHeader } from './header.js';

/**
 * Keeps a store going on a full disk. It is then *stalled*: changed pages stay in memory, reads work, and writes are
 * refused until a checkpoint succeeds. A drop works too, as it is noted in the header, which takes no new room.
 */
export class DiskRoom {
  private readonly parts: FileStoreParts;
  private readonly checkpoints: Checkpoints;
  private readonly catalogue: Catalogue;
  /** Whether the last checkpoint may hold collections whose slots have not been given up. */
  private dropped = true;

  constructor(parts: FileStoreParts, checkpoints: Checkpoints, catalogue: Catalogue) {
    this.parts = parts;
    this.checkpoints = checkpoints;
    this.catalogue = catalogue;
  }

  /** Why nothing can be written, if that is so. Between actions it first looks for room. */
  refusal(): QuoinError | undefined {
    if (!this.checkpoints.stalled) return undefined;
    const { engine, pages } = this.parts;
    return !engine.inAction && engine.usable && this.resume() ? undefined : pages.noRoom();
  }

  drop(name: string): boolean {
    const { engine, mutexes, pages, log } = this.parts;
    engine.assertUsable();
    const logged = this.refusal() === undefined && log.layOutRoom();
    const serials = this.catalogue.drop(name, logged);
    this.dropped ||= serials.length > 0;
    if (logged || serials.length === 0) return serials.length > 0;
    // No later write may reach the log before the drop is durable.
    mutexes.pages.run(() => pages.stall());
    this.giveUpSlots(serials);
    this.resume();
    return true;
  }

  private resume(): boolean {
    if (this.checkpoints.resume()) return true;
    return this.dropped && this.giveUpSlots([]) && this.checkpoints.resume();
  }

  /**
   * A checkpoint needs free slots before it can free any. Once the header says that a collection is dropped, no recovery
   * reads its pages, so their slots can be reused at once. `unlogged` are drops that the log does not know of.
   */
  private giveUpSlots(unlogged: readonly number[]): boolean {
    const { engine, mutexes, files, log } = this.parts;
    return mutexes.checkpoint.run(() => {
      this.checkpoints.settle();
      const live = new Set(engine.run(Access.Read, () => this.catalogue.read()).entries.map(({ serial }) => serial));
      const { checkpoint } = readHeader(files.header);
      const { serials, slots } = droppedSlots(files.pages, checkpoint, live);
      const dropped = [...new Set([...unlogged, ...checkpoint.dropped, ...serials])];
      this.dropped = false;
      if (dropped.length === 0) return false;
      if (dropped.length > MAX_DROPPED) {
        const error = new NoRoom(`The disk is full, and the header has room for only ${MAX_DROPPED} drops.`);
        if (unlogged.length > 0) mutexes.fail(error);
        throw error;
      }
      log.sync();
      this.checkpoints.amend({ ...checkpoint, dropped }, slots);
      return true;
    });
  }
}
