import { Catalogue } from '../engine/catalogue.js';
import { Engine } from '../engine/engine.js';
import { Allocator } from '../pages/allocator.js';
import { Pager } from '../pages/pager.js';
import { reserveShared } from '../store/shared.js';
import type { File } from './disk.js';
import type { Checkpoint } from './header.js';
import { FILE_MUTEX_BYTES, FileMutexes } from './mutexes.js';
import { FrameCache, MIN_FRAMES } from './page-file/cache.js';
import { PageFile, Place } from './page-file/page-file.js';

export interface DroppedSlots {
  readonly serials: number[];
  /** By page. Meta pages are left out, since dropping a collection reads its own. */
  readonly slots: Map<number, number>;
}

/** The collections of a checkpoint that are not `live` any more, and where the checkpoint keeps their pages. */
export function droppedSlots(file: File, checkpoint: Checkpoint, live: ReadonlySet<number>): DroppedSlots {
  const { pageSize } = checkpoint;
  const capacity = checkpoint.pageCount + pageSize / 4;
  const pages = new PageFile(file, PageFile.reserve(pageSize, capacity, Math.ceil(file.size() / pageSize)));
  pages.load(checkpoint);
  const buffer = new ArrayBuffer(MIN_FRAMES * pageSize);
  const mutex = new FileMutexes(reserveShared(FILE_MUTEX_BYTES), undefined).pages;
  const cache = new FrameCache(pages, mutex, undefined, buffer, FrameCache.reserve(MIN_FRAMES, capacity));
  const bytes = capacity * pageSize;
  const allocator = new Allocator(new Pager({ pageSize, buffer, maxBytes: bytes, capacityBytes: bytes, cache }));
  const gone = new Catalogue(new Engine(allocator)).read().entries.filter(({ serial }) => !live.has(serial));
  const table = pages.copyTable();
  const slots = new Map<number, number>();
  for (const { metaPage } of gone) {
    for (const page of allocator.pagesOf(metaPage)) slots.set(page, table[page * Place.Words + Place.Slot]);
  }
  return { serials: gone.map(({ serial }) => serial), slots };
}
