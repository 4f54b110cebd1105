function scramble(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x7feb352d);
  const twice = Math.imul(once ^ (once >>> 15), 0x846ca68b);
  return twice ^ (twice >>> 16);
}

const float = new Float64Array(1);
const words = new Int32Array(float.buffer);

/** Sums up which values answered which queries, whatever the order in which they are added. */
export class Digest {
  count = 0;
  sum = 0;

  add(query: number, value: number): void {
    float[0] = value;
    this.sum = (this.sum + scramble(words[0] ^ scramble(words[1] ^ scramble(query + 1)))) >>> 0;
    this.count++;
  }

  /** Adds a digest made elsewhere, such as in a worker. */
  include({ count, sum }: Pick<Digest, 'count' | 'sum'>): void {
    this.sum = (this.sum + sum) >>> 0;
    this.count += count;
  }

  toString(): string {
    return `${this.count} results, digest ${this.sum.toString(16)}`;
  }
}
