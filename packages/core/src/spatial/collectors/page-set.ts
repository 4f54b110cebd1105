const FIRST_SLOTS = 64;
const GOLDEN = 0x9e3779b1 | 0;

/** The pages that one search has met, for a structure that leads to a page in several ways. */
export class PageSet {
  /** Pairs of a page and the round that wrote it, so that clearing touches nothing. */
  private slots = new Int32Array(2 * FIRST_SLOTS);
  private round = 1;
  private size = 0;

  clear(): void {
    this.size = 0;
    this.round = (this.round + 1) & 0x3fffffff;
    if (this.round > 0) return;
    this.round = 1;
    this.slots.fill(0);
  }

  /** Returns whether the page is new. */
  add(page: number): boolean {
    const { slots, round } = this;
    const mask = slots.length - 2;
    let at = (Math.imul(page, GOLDEN) >>> Math.clz32(mask)) & mask;
    for (; slots[at + 1] === round; at = (at + 2) & mask) if (slots[at] === page) return false;
    slots[at] = page;
    slots[at + 1] = round;
    if (4 * ++this.size > mask) this.grow();
    return true;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    this.size = 0;
    for (let at = 0; at < old.length; at += 2) if (old[at + 1] === this.round) this.add(old[at]);
  }
}
