const PRIME_1 = 0x9e3779b1 | 0;
const PRIME_2 = 0x85ebca77 | 0;
const PRIME_3 = 0xc2b2ae3d | 0;
const PRIME_4 = 0x27d4eb2f | 0;
const PRIME_5 = 0x165667b1 | 0;

const rotate = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

const round = (lane: number, word: number): number =>
  Math.imul(rotate((lane + Math.imul(word, PRIME_2)) | 0, 13), PRIME_1);

/** Spreads every bit of a word over all the others. A bijection. */
export function avalanche(word: number): number {
  const first = Math.imul(word ^ (word >>> 15), PRIME_2);
  const second = Math.imul(first ^ (first >>> 13), PRIME_3);
  return second ^ (second >>> 16);
}

/** XXH32 of `words[from]` up to `words[to]`, as a signed word. It runs on whole words, in place, in any runtime. */
export function checksum(words: Int32Array, from: number, to: number, seed: number): number {
  let at = from;
  let hash = (seed + PRIME_5) | 0;
  if (to - from >= 4) {
    let a = (seed + PRIME_1 + PRIME_2) | 0;
    let b = (seed + PRIME_2) | 0;
    let c = seed | 0;
    let d = (seed - PRIME_1) | 0;
    for (; at + 4 <= to; at += 4) {
      a = round(a, words[at]);
      b = round(b, words[at + 1]);
      c = round(c, words[at + 2]);
      d = round(d, words[at + 3]);
    }
    hash = (rotate(a, 1) + rotate(b, 7) + rotate(c, 12) + rotate(d, 18)) | 0;
  }
  hash = (hash + 4 * (to - from)) | 0;
  for (; at < to; at++) hash = Math.imul(rotate((hash + Math.imul(words[at], PRIME_3)) | 0, 17), PRIME_4);
  return avalanche(hash);
}
