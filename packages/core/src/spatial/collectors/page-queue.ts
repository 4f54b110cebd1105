/** The frontier of a best-first search: a binary min-heap of items, such as pages, by rank. */
export class PageQueue {
  size = 0;
  private ranks = new Float64Array(256);
  private items = new Int32Array(256);

  /** The least rank. The queue must not be empty. */
  get leastRank(): number {
    return this.ranks[0];
  }

  push(item: number, rank: number): void {
    if (this.size === this.ranks.length) this.grow();
    const { ranks, items } = this;
    let at = this.size++;
    while (at > 0) {
      const parent = (at - 1) >> 1;
      if (ranks[parent] <= rank) break;
      ranks[at] = ranks[parent];
      items[at] = items[parent];
      at = parent;
    }
    ranks[at] = rank;
    items[at] = item;
  }

  /** Removes and returns the item of least rank. */
  pop(): number {
    const { ranks, items } = this;
    const least = items[0];
    const size = --this.size;
    const rank = ranks[size];
    let at = 0;
    for (let child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && ranks[child + 1] < ranks[child]) child++;
      if (ranks[child] >= rank) break;
      ranks[at] = ranks[child];
      items[at] = items[child];
      at = child;
    }
    ranks[at] = rank;
    items[at] = items[size];
    return least;
  }

  private grow(): void {
    const { ranks, items } = this;
    this.ranks = new Float64Array(2 * this.size);
    this.items = new Int32Array(2 * this.size);
    this.ranks.set(ranks);
    this.items.set(items);
  }
}
