import { WordBuffer } from '@quoin/core/composite';
import { clearBox, contains, corruptPage, enclose, type PageVisitor, type Segment } from '@quoin/core/kit';

// Pages and rows are addressed in numbers. The first number of each is two words.

/** The words that start a page. Its rows follow, with no gaps, in order of key. */
const enum Head {
  /** Where the last row ends. */
  Used,
  /** 0 for a leaf. */
  Level,
}

/** The words that start a row. Its key follows. */
export const enum Row {
  Length,
  /** In an index row, the child page. In a leaf row, whatever its owner likes. */
  Tag,
}

const FIRST_ROW = 1;
/** The position of the key in a row. */
export const KEY = 1;
/** The axes of a box. */
export const AXES = 3;
export const NO_ROW = -1;

/** The longest row that a page of this size can always take, by a split if need be. */
export const longestRow = (pageSize: number): number => (pageSize / 8 - FIRST_ROW) >> 1;

function compare(length: number, a: Float64Array, at: number, b: Float64Array, bt: number): number {
  for (let i = 0; i < length; i++) if (a[at + i] !== b[bt + i]) return a[at + i] < b[bt + i] ? -1 : 1;
  return 0;
}

/**
 * A B+-tree of rows of any length, whose keys are distinct lists of numbers. An index row has exactly the least key
 * below it. In a `boxed` tree the last number of a leaf row's key also starts a box, and an index row has the box around
 * those below it: with keys along a curve, that is a Hilbert R-tree (Kamel and Faloutsos, 1994).
 *
 * Whoever changes it holds the restructuring token.
 */
export class RowTree {
  private readonly segment: Segment;
  private readonly rootWord: number;
  private readonly keyLength: number;
  private readonly boxed: boolean;
  private readonly capacity: number;
  /** The length of an index row. */
  private readonly width: number;
  /** The path of the last descent, by level: the page, and the row in it that was followed or found. */
  private readonly pages: number[] = [];
  private readonly rows: number[] = [];
  private height = 0;
  /** An index row in the making. */
  private readonly summary: WordBuffer;
  /** The rows of one or two pages, while they are dealt out anew. */
  private readonly spill = new WordBuffer();

  constructor(segment: Segment, rootWord: number, keyLength: number, boxed: boolean) {
    this.segment = segment;
    this.rootWord = rootWord;
    this.keyLength = keyLength;
    this.boxed = boxed;
    this.capacity = segment.pageSize / 8;
    this.width = KEY + keyLength + (boxed ? 2 * AXES : 0);
    this.summary = new WordBuffer(new ArrayBuffer(8 * this.width));
  }

  /** The address of the last row whose key is at most the one at `key[at]`, or `NO_ROW`. */
  floor(key: Float64Array, at = 0): number {
    const leaf = this.descend(key, at);
    return leaf === NO_ROW || this.rows[0] === NO_ROW ? NO_ROW : leaf + this.rows[0];
  }

  /** The address of the first row whose key is greater, or `NO_ROW`. */
  higher(key: Float64Array): number {
    if (this.descend(key, 0) === NO_ROW) return NO_ROW;
    const { segment, pages, rows } = this;
    for (let level = 0; level < this.height; level++) {
      const at = this.read(pages[level], level);
      const next = this.rowAfter(at, rows[level]);
      if (next === segment.i32[2 * at + Head.Used]) continue;
      return level === 0 ? at + next : this.firstBelow(segment.i32[2 * (at + next) + Row.Tag]);
    }
    return NO_ROW;
  }

  first(): number {
    const root = this.segment.metaWord(this.rootWord);
    return root === 0 ? NO_ROW : this.firstBelow(root);
  }

  /** Gives `visit` the address of each row whose box meets `box`. It must touch no page. */
  search(box: Float64Array, visit: (row: number) => void): void {
    const { segment, keyLength } = this;
    const root = segment.metaWord(this.rootWord);
    const pending = root === 0 ? [] : [root];
    for (let page = pending.pop(); page !== undefined; page = pending.pop()) {
      const at = segment.read(page) >> 1;
      const { i32, f64 } = segment;
      const end = at + i32[2 * at + Head.Used];
      const isLeaf = i32[2 * at + Head.Level] === 0;
      const offset = isLeaf ? keyLength : KEY + keyLength;
      for (let row = at + FIRST_ROW; row < end; row += i32[2 * row]) {
        const own = row + offset;
        // One branch for all the sides: each alone is as good as random.
        const before = +(f64[own + 3] < box[0]) | +(f64[own + 4] < box[1]) | +(f64[own + 5] < box[2]);
        if (before | +(f64[own] > box[3]) | +(f64[own + 1] > box[4]) | +(f64[own + 2] > box[5])) continue;
        if (isLeaf) visit(row);
        else pending.push(i32[2 * row + Row.Tag]);
      }
    }
  }

  /** Adds the row at the start of a buffer. Its key must be new. */
  insert(row: WordBuffer): void {
    const { segment } = this;
    if (segment.metaWord(this.rootWord) === 0) this.addRoot(0);
    const leaf = this.descend(row.f64, KEY);
    this.place(0, this.rowAfter(leaf, this.rows[0]), row);
  }

  /** Removes the row with the key at `key[at]`, which must be there. */
  remove(key: Float64Array, at = 0): void {
    const row = this.floor(key, at);
    if (row === NO_ROW || compare(this.keyLength, this.segment.f64, row + KEY, key, at) !== 0) {
      throw corruptPage(this.segment.metaPage, 'has lost a row of its history');
    }
    this.cut(0, this.rows[0]);
  }

  /** Verifies the tree, and returns the number of its rows. */
  check(visit: PageVisitor): number {
    const { segment, keyLength, summary } = this;
    const last = new Float64Array(keyLength).fill(-Infinity);
    let count = 0;
    const walk = (page: number, level: number): void => {
      visit(page);
      const at = segment.read(page);
      const copy = new WordBuffer(segment.i32.slice(at, at + 2 * this.capacity).buffer);
      const { i32, f64 } = copy;
      const used = i32[Head.Used];
      if (i32[Head.Level] !== level || used <= FIRST_ROW || used > this.capacity)
        throw corruptPage(page, 'has a bad head');
      for (let row = FIRST_ROW; row < used; row += i32[2 * row]) {
        if (i32[2 * row] <= keyLength || row + i32[2 * row] > used) throw corruptPage(page, 'has a row of no length');
        if (level > 0) {
          walk(i32[2 * row + Row.Tag], level - 1);
          this.summarise(i32[2 * row + Row.Tag]);
          if (compare(this.width - KEY, f64, row + KEY, summary.f64, KEY) !== 0)
            throw corruptPage(page, 'has an index row that does not describe its child');
        } else {
          if (compare(keyLength, last, 0, f64, row + KEY) >= 0) throw corruptPage(page, 'has rows out of order');
          last.set(f64.subarray(row + KEY, row + KEY + keyLength));
          count++;
        }
      }
    };
    const root = segment.metaWord(this.rootWord);
    if (root !== 0) walk(root, this.wordOf(root, Head.Level));
    return count;
  }

  private read(page: number, level: number): number {
    return (level === 0 ? this.segment.read(page) : this.segment.route(page)) >> 1;
  }

  private wordOf(page: number, word: number): number {
    const at = this.segment.read(page);
    return this.segment.i32[at + word];
  }

  private rowAfter(page: number, row: number): number {
    return row === NO_ROW ? FIRST_ROW : row + this.segment.i32[2 * (page + row) + Row.Length];
  }

  private firstBelow(top: number): number {
    let page = top;
    while (this.wordOf(page, Head.Level) > 0) page = this.wordOf(page, 2 * FIRST_ROW + Row.Tag);
    return this.read(page, 0) + FIRST_ROW;
  }

  /** Notes the path to a key, and returns the address of the leaf, or `NO_ROW` if the tree is empty. */
  private descend(key: Float64Array, keyAt: number): number {
    const { segment, pages, rows, width, keyLength } = this;
    let page = segment.metaWord(this.rootWord);
    if (page === 0) return NO_ROW;
    let at = segment.route(page) >> 1;
    const { i32, f64 } = segment;
    this.height = i32[2 * at + Head.Level] + 1;
    for (let level = this.height - 1; level > 0; level--) {
      let low = 0;
      for (let high = ((i32[2 * at + Head.Used] - FIRST_ROW) / width) | 0; high - low > 1; ) {
        const middle = (low + high) >> 1;
        if (compare(keyLength, f64, at + FIRST_ROW + middle * width + KEY, key, keyAt) <= 0) low = middle;
        else high = middle;
      }
      pages[level] = page;
      rows[level] = FIRST_ROW + low * width;
      page = i32[2 * (at + rows[level]) + Row.Tag];
      at = this.read(page, level - 1);
    }
    let found = NO_ROW;
    const used = i32[2 * at + Head.Used];
    for (let row = FIRST_ROW; row < used; row += i32[2 * (at + row)]) {
      if (compare(keyLength, f64, at + row + KEY, key, keyAt) > 0) break;
      found = row;
    }
    pages[0] = page;
    rows[0] = found;
    return at;
  }

  private addRoot(level: number): void {
    const page = this.segment.allocate();
    this.fill(page, level, 0, 0);
    this.segment.setMetaWord(this.rootWord, page);
    this.pages[level] = page;
    this.height = level + 1;
  }

  /** Puts a row at an offset of the path's page at a level. */
  private place(level: number, offset: number, row: WordBuffer): void {
    const { segment } = this;
    const at = segment.write(this.pages[level]);
    const { i32 } = segment;
    const words = 2 * row.i32[Row.Length];
    const end = at + 2 * i32[at + Head.Used];
    if (end + words > at + 2 * this.capacity) {
      this.overflow(level, offset, row);
      return;
    }
    const to = at + 2 * offset;
    if (to < end) i32.copyWithin(to + words, to, end);
    const source = row.i32;
    for (let i = 0; i < words; i++) i32[to + i] = source[i];
    i32[at + Head.Used] += words >> 1;
    if (level > 0 || offset === FIRST_ROW) this.refresh(level);
    else if (this.boxed) this.widen(row.f64);
  }

  /** Makes the boxes on the path hold that of a new leaf row. */
  private widen(row: Float64Array): void {
    const { segment, keyLength, pages } = this;
    for (let level = 1; level < this.height; level++) {
      const box = this.rows[level] + KEY + keyLength;
      if (contains(AXES, segment.f64, this.read(pages[level], level) + box, row, keyLength)) return;
      enclose(AXES, segment.f64, (segment.write(pages[level]) >> 1) + box, row, keyLength);
    }
  }

  /** Makes room for a row by moving some to a neighbour, which keeps pages over four fifths full, or else by a split. */
  private overflow(level: number, offset: number, row: WordBuffer): void {
    const { pages, rows, spill, width } = this;
    const page = pages[level];
    const gatherOwn = (): void => {
      this.gather(page, FIRST_ROW, offset);
      spill.append(row.i32, 0, 2 * row.i32[Row.Length]);
      this.gather(page, offset);
    };
    spill.length = 0;
    gatherOwn();
    let cut = level === 0 && !this.boxed ? this.cutAfterRun(offset - FIRST_ROW) : 0;
    for (let side = -width; cut === 0 && side <= width; side += 2 * width) {
      const neighbour = this.neighbour(level, side);
      if (neighbour === 0 || this.wordOf(neighbour, Head.Used) + 2 * row.i32[Row.Length] > this.capacity) continue;
      spill.length = 0;
      if (side < 0) this.gather(neighbour);
      gatherOwn();
      if (side > 0) this.gather(neighbour);
      const even = this.evenCut();
      if (even === 0) continue;
      this.deal(level, even, side < 0 ? neighbour : page, side < 0 ? page : neighbour);
      this.describe(level + 1, rows[level + 1] + side, neighbour);
      this.describe(level + 1, rows[level + 1], page);
      this.refresh(level + 1);
      return;
    }
    spill.length = 0;
    gatherOwn();
    cut ||= this.evenCut();
    const right = this.segment.allocate();
    this.deal(level, cut, page, right);
    if (level === this.height - 1) {
      this.addRoot(level + 1);
      rows[level + 1] = FIRST_ROW;
      this.place(level + 1, FIRST_ROW, this.summarise(page));
    } else {
      this.describe(level + 1, rows[level + 1], page);
    }
    this.place(level + 1, rows[level + 1] + width, this.summarise(right));
  }

  /**
   * Rows whose keys start alike are a run, which mostly grows at its end. If the spilt row at `added` ends one, a cut
   * there leaves full pages behind it. Otherwise this is 0.
   */
  private cutAfterRun(added: number): number {
    const { i32, f64, length } = this.spill;
    const next = added + i32[2 * added];
    let before = 0;
    while (before + i32[2 * before] < added) before += i32[2 * before];
    const run = f64[added + KEY];
    if (added === 0 || f64[before + KEY] !== run || (2 * next < length && f64[next + KEY] === run)) return 0;
    return this.fits(next) ? next : this.fits(added) ? added : 0;
  }

  /** The most even place to cut the spilt rows so that each part fits a page, or 0. */
  private evenCut(): number {
    const { i32, length } = this.spill;
    let best = 0;
    for (let cut = i32[Row.Length]; 2 * cut < length; cut += i32[2 * cut]) {
      if (this.fits(cut) && Math.abs(4 * cut - length) < Math.abs(4 * best - length)) best = cut;
    }
    return best;
  }

  private fits(cut: number): boolean {
    return FIRST_ROW + Math.max(cut, this.spill.length / 2 - cut) <= this.capacity;
  }

  /** The page whose index row is `side` numbers from that of the path's page, or 0. */
  private neighbour(level: number, side: number): number {
    if (level === this.height - 1) return 0;
    const parent = this.pages[level + 1];
    const row = this.rows[level + 1] + side;
    return row < FIRST_ROW || row >= this.wordOf(parent, Head.Used) ? 0 : this.wordOf(parent, 2 * row + Row.Tag);
  }

  private gather(page: number, from = FIRST_ROW, to = this.wordOf(page, Head.Used)): void {
    const at = this.segment.read(page);
    this.spill.append(this.segment.i32, at + 2 * from, at + 2 * to);
  }

  private deal(level: number, cut: number, left: number, right: number): void {
    this.fill(left, level, 0, cut);
    this.fill(right, level, cut, this.spill.length / 2);
  }

  /** Gives a page some of the spilt rows. The rest of it is zeroed, so that no copy of a row outlives the row. */
  private fill(page: number, level: number, from: number, to: number): void {
    const at = this.segment.write(page);
    const { i32 } = this.segment;
    i32[at + Head.Used] = FIRST_ROW + to - from;
    i32[at + Head.Level] = level;
    i32.set(this.spill.i32.subarray(2 * from, 2 * to), at + 2 * FIRST_ROW);
    i32.fill(0, at + 2 * i32[at + Head.Used], at + 2 * this.capacity);
  }

  /** Takes a row out of the path's page at a level, and merges the page with a neighbour if it is then thin. */
  private cut(level: number, offset: number): void {
    const { segment, pages, rows, width } = this;
    const page = pages[level];
    const at = segment.write(page);
    const { i32 } = segment;
    const words = 2 * i32[at + 2 * offset + Row.Length];
    const end = at + 2 * i32[at + Head.Used];
    i32.copyWithin(at + 2 * offset, at + 2 * offset + words, end).fill(0, end - words, end);
    const used = (end - words - at) >> 1;
    i32[at + Head.Used] = used;
    if (level === this.height - 1) {
      this.lowerRoot();
      return;
    }
    if (used === FIRST_ROW) {
      segment.free(page);
      this.cut(level + 1, rows[level + 1]);
      return;
    }
    for (let side = -width; 3 * used < this.capacity && side <= width; side += 2 * width) {
      const neighbour = this.neighbour(level, side);
      if (neighbour === 0 || this.wordOf(neighbour, Head.Used) + used - FIRST_ROW > this.capacity) continue;
      this.spill.length = 0;
      this.gather(side < 0 ? neighbour : page);
      this.gather(side < 0 ? page : neighbour);
      this.fill(neighbour, level, 0, this.spill.length / 2);
      segment.free(page);
      this.describe(level + 1, rows[level + 1] + side, neighbour);
      this.cut(level + 1, rows[level + 1]);
      return;
    }
    this.refresh(level);
  }

  /** Frees roots that are empty or have one child. */
  private lowerRoot(): void {
    const { segment } = this;
    for (let root = segment.metaWord(this.rootWord); root !== 0; root = segment.metaWord(this.rootWord)) {
      const used = this.wordOf(root, Head.Used) - FIRST_ROW;
      if (used > (this.wordOf(root, Head.Level) === 0 ? 0 : this.width)) return;
      segment.setMetaWord(this.rootWord, used === 0 ? 0 : this.wordOf(root, 2 * FIRST_ROW + Row.Tag));
      segment.free(root);
    }
  }

  /** Brings the index rows above the path's page at a level up to date. */
  private refresh(from: number): void {
    let level = from + 1;
    while (level < this.height && this.describe(level, this.rows[level], this.pages[level - 1])) level++;
  }

  /** Makes a row of the path's page at a level describe its child. Returns whether that changed it. */
  private describe(level: number, row: number, child: number): boolean {
    const { segment, width } = this;
    const { f64 } = this.summarise(child);
    const page = this.pages[level];
    if (compare(width - KEY, segment.f64, this.read(page, level) + row + KEY, f64, KEY) === 0) return false;
    const at = (segment.write(page) >> 1) + row;
    for (let i = KEY; i < width; i++) segment.f64[at + i] = f64[i];
    return true;
  }

  /** The index row for a page, until the next call. */
  private summarise(page: number): WordBuffer {
    const { segment, summary, keyLength } = this;
    const at = segment.read(page) >> 1;
    const { i32, f64 } = segment;
    summary.i32[Row.Length] = this.width;
    summary.i32[Row.Tag] = page;
    for (let i = KEY; i <= keyLength; i++) summary.f64[i] = f64[at + FIRST_ROW + i];
    if (!this.boxed) return summary;
    const box = keyLength + (i32[2 * at + Head.Level] === 0 ? 0 : KEY);
    const end = at + i32[2 * at + Head.Used];
    clearBox(AXES, summary.f64, KEY + keyLength);
    for (let row = at + FIRST_ROW; row < end; row += i32[2 * row]) {
      enclose(AXES, summary.f64, KEY + keyLength, f64, row + box);
    }
    return summary;
  }
}
