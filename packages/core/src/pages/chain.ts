import type { Segment } from './segment.js';
import type { PageVisitor } from './vector.js';
import { copyWords, WordBuffer } from './words.js';

/** A chain is a run of words in linked pages, named by one word of the meta page and always rewritten whole. */
const enum Link {
  Next,
  Used,
  Body,
}

export function readChain(segment: Segment, word: number, visit?: PageVisitor): WordBuffer {
  const content = new WordBuffer();
  for (let page = segment.metaWord(word); page !== 0; ) {
    visit?.(page);
    const at = segment.read(page);
    content.append(segment.i32, at + Link.Body, at + Link.Body + segment.i32[at + Link.Used]);
    page = segment.i32[at + Link.Next];
  }
  return content;
}

/** Replaces the chain. With no content it only frees it. */
export function writeChain(segment: Segment, word: number, content?: WordBuffer): void {
  segment.restructure();
  for (let page = segment.metaWord(word); page !== 0; ) {
    const at = segment.read(page);
    const next = segment.i32[at + Link.Next];
    segment.free(page);
    page = next;
  }
  let first = 0;
  for (let end = content?.length ?? 0; content !== undefined && end > 0; ) {
    const used = Math.min(end, (segment.pageSize >> 2) - Link.Body);
    const page = segment.allocate();
    const at = segment.write(page);
    end -= used;
    segment.i32[at + Link.Next] = first;
    segment.i32[at + Link.Used] = used;
    copyWords(content.i32, end, segment.i32, at + Link.Body, used);
    first = page;
  }
  segment.setMetaWord(word, first);
}
