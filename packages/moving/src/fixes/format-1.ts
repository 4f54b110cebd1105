import { Meta, type Segment, WordVector } from '@quoin/core/kit';

// In format 1 each record had its object's point, and the trees led to the records. So the records are all there is to read.

/** Words of the meta page. */
const STATE_PAGE = 48;
const IN_PLACE_TREE = 49;
const RECORD_PAGES = 50;
/** Vectors follow the one of record pages: five of deadlines, and a list of pages for each component. */
const VECTORS = 1 + 5 + 17;
/** The words of the state page that name the components' meta pages. A retired one's is negative. */
const COMPONENTS = { from: 10, to: 27 };
/** A record page is a float64 of header, then records of x, y, time, key and one float64 more. A free one has key -1. */
const RECORD_DOUBLES = 5;

export interface SavedFixes {
  readonly keys: Float64Array;
  readonly values: Float64Array;
  readonly clock: number;
}

/** Reads an index of timed points in format 1, and frees its pages. The id directory is left as it is. */
export function takeFormat1(segment: Segment): SavedFixes {
  const keys: number[] = [];
  const values: number[] = [];
  const pages = [segment.metaWord(STATE_PAGE)];
  const state = segment.read(pages[0]);
  const clock = segment.f64[state >> 1];
  const trees = [...segment.i32.subarray(state + COMPONENTS.from, state + COMPONENTS.to)].map(Math.abs);
  trees.push(segment.metaWord(IN_PLACE_TREE));

  new WordVector(segment, RECORD_PAGES).forEach((_, page) => {
    const start = segment.read(page) >> 1;
    const { f64 } = segment;
    for (let at = start + 1; at + RECORD_DOUBLES <= start + (segment.pageSize >> 3); at += RECORD_DOUBLES) {
      if (f64[at + 3] < 0) continue;
      values.push(f64[at], f64[at + 1], f64[at + 2]);
      keys.push(f64[at + 3]);
    }
    pages.push(page);
  });
  for (let i = 0; i < VECTORS; i++)
    new WordVector(segment, RECORD_PAGES + 2 * i).visitPages((page) => pages.push(page));
  for (const metaPage of trees.filter((page) => page !== 0)) {
    segment.nested(metaPage).empty();
    pages.push(metaPage);
  }
  for (const page of pages) segment.free(page);
  for (let word: number = Meta.Structure; word < Meta.End; word++) segment.setMetaWord(word, 0);
  return { keys: Float64Array.from(keys), values: Float64Array.from(values), clock };
}
