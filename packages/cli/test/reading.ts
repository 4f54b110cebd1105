import { readRecords } from '@quoin/cli/readers';
import { fileOf } from './scratch.js';

export async function recordsIn(path, options = {}) {
  const all = [];
  for await (const batch of readRecords(path, options)) for (const record of batch) all.push(record);
  return all;
}

export const read = (content, options?) => recordsIn(fileOf(content), options);

export const first = async (content, options?) => (await read(content, options))[0];

/** The notes and the warnings that reading gives. */
export async function remarksOn(content, options = {}) {
  const [notes, warnings] = [[], []];
  await read(content, { ...options, note: (text) => notes.push(text), warn: (text) => warnings.push(text) });
  return { notes: notes.join('\n'), warnings: warnings.join('\n') };
}
