/** Node has had this since version 16, but TypeScript lists it under a later edition than the one we target. */
interface AsyncAtomics {
  waitAsync(words: Int32Array, at: number, value: number, timeout?: number): { value: Promise<string> | string };
}

/** `Atomics.waitAsync`, as something to await. */
export const waitAsync = (words: Int32Array, at: number, value: number, timeout?: number): Promise<string> | string =>
  (Atomics as unknown as AsyncAtomics).waitAsync(words, at, value, timeout).value;
