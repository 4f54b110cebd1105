import { Segment } from '@quoin/core/kit';

/**
 * Runs `work` and lists the pages that it reads, in order and with repeats. Index code reaches pages only through
 * `Segment`. The wrapping is on the class because each component of a `Dime` has a segment of its own.
 */
export function recordReads<T>(work: () => T): { result: T; pages: number[] } {
  const pages: number[] = [];
  const { read, route } = Segment.prototype;
  const recording = (access: (page: number) => number) =>
    function (this: Segment, page: number): number {
      pages.push(page);
      return access.call(this, page);
    };
  Object.assign(Segment.prototype, { read: recording(read), route: recording(route) });
  try {
    return { result: work(), pages };
  } finally {
    Object.assign(Segment.prototype, { read, route });
  }
}
