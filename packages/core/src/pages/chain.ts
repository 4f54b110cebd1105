import type { Segment } from './segment.js';
import type { PageVisitor } from './vector.js';
import { copyWords, WordBuffer } from './words.js';

/** A chain is a run of words in linked pages, named by one word of the meta page. */
const enum Link {
  Next,
  Used,
  Body,
}

/** Appends the words of each page in turn to `content`, and then calls `visit` with the page. */
export function readChain(segment: Segment, word: number, visit?: PageVisitor, content = new WordBuffer()): WordBuffer {
  for (let page = segment.metaWord(word); page !== 0; ) {
    const at = segment.read(page);
    const next = segment.i32[at + Link.Next];
    content.append(segment.i32, at + Link.Body, at + Link.Body + segment.i32[at + Link.Used]);
    visit?.(page);
    page = next;
  }
  return content;
}

/** The last page of a chain, or 0. */
export function endOfChain(segment: Segment, word: number): number {
  let last = 0;
  for (let page = segment.metaWord(word); page !== 0; page = segment.i32[segment.read(page) + Link.Next]) last = page;
  return last;
}

/** Adds pages with `content` after the page `end`, which is 0 for an empty chain. Returns the new end. */
export function extendChain(segment: Segment, word: number, end: number, content: WordBuffer): number {
  let last = end;
  for (let from = 0; from < content.length; ) {
    const used = Math.min(content.length - from, (segment.pageSize >> 2) - Link.Body);
    const page = segment.allocate();
    const at = segment.write(page);
    segment.i32[at + Link.Used] = used;
    copyWords(content.i32, from, segment.i32, at + Link.Body, used);
    if (last === 0) segment.setMetaWord(word, page);
    else segment.i32[segment.write(last) + Link.Next] = page;
    last = page;
    from += used;
  }
  return last;
}

/** Replaces the chain. With no content it only frees it. */
export function writeChain(segment: Segment, word: number, content?: WordBuffer): void {
  segment.restructure();
  for (let page = segment.metaWord(word); page !== 0; ) {
    const next = segment.i32[segment.read(page) + Link.Next];
    segment.free(page);
    page = next;
  }
  segment.setMetaWord(word, 0);
  if (content !== undefined) extendChain(segment, word, 0, content);
}
