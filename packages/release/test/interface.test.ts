import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { publicInterface } from '../public-interface.mjs';

const folder = new URL('./interfaces/', import.meta.url);

it.each(readdirSync(folder))('keeps every export, class member and command flag of %s', async (file) => {
  const released = readFileSync(new URL(file, folder), 'utf8').trim().split('\n');
  const present = new Set(await publicInterface());
  expect(released.filter((line) => !present.has(line))).toEqual([]);
});
