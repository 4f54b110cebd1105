/** A feed that is silent for this many milliseconds has sent all that it has for now. */
const PAUSE = 300;

async function arrivesSoon(next: Promise<unknown>): Promise<boolean> {
  let timer: NodeJS.Timeout | undefined;
  const paused = new Promise<boolean>((resolve) => {
    timer = setTimeout(resolve, PAUSE, false);
  });
  try {
    return await Promise.race([next.then(() => true), paused]);
  } finally {
    clearTimeout(timer);
  }
}

/**
 * The first chunks of a stream, up to a total length of at least `length`, and the whole stream again. It settles for
 * less if the stream pauses after a chunk that `mayPauseAfter` accepts.
 */
export async function peek<T extends { length: number }>(
  stream: AsyncIterable<T>,
  length: number,
  mayPauseAfter?: (last: T) => boolean,
): Promise<[T[], AsyncGenerator<T>]> {
  const iterator = stream[Symbol.asyncIterator]();
  const head: T[] = [];
  let pending: Promise<IteratorResult<T>> | undefined;
  for (let seen = 0; seen < length; ) {
    pending = iterator.next();
    if (seen > 0 && mayPauseAfter?.(head[head.length - 1]) && !(await arrivesSoon(pending))) break;
    const { done, value } = await pending;
    pending = undefined;
    if (done) break;
    head.push(value);
    seen += value.length;
  }
  async function* again(): AsyncGenerator<T> {
    try {
      yield* head;
      for (let next = await (pending ?? iterator.next()); !next.done; next = await iterator.next()) yield next.value;
    } finally {
      // Not awaited: it would queue behind a read that may never end.
      iterator.return?.().catch(() => {});
    }
  }
  return [head, again()];
}
