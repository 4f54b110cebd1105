const WRITING = 1 << 30;

/** A lock between threads that readers share. It spins, which is quickest while each thread has a core. */
export class ReadWriteLock {
  /** The count of readers, and `WRITING` from when a writer starts to wait for them. */
  private readonly word: Int32Array;

  constructor(buffer: SharedArrayBuffer) {
    this.word = new Int32Array(buffer);
  }

  hold(writing: boolean, work: () => unknown): void {
    const { word } = this;
    const mark = writing ? WRITING : 1;
    for (;;) {
      const seen = Atomics.load(word, 0);
      if (seen < WRITING && Atomics.compareExchange(word, 0, seen, seen + mark) === seen) break;
    }
    while (writing && Atomics.load(word, 0) !== WRITING);
    try {
      work();
    } finally {
      Atomics.sub(word, 0, mark);
    }
  }
}
