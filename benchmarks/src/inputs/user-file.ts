import { basename } from 'node:path';
import { InputError, type ReadOptions, readBoxes } from '@quoin/cli/readers';
import { chooseNames, UsageError } from '../command-line.js';
import type { Settings } from '../harness/settings.js';
import { BOX } from './data.js';

const text = { type: 'string' } as const;

/** The flags of the `quoin` command that settle an ambiguous file, which the readers' messages name. */
export const FILE_OPTIONS = { lon: text, lat: text, x: text, y: text, space: text, encoding: text, decimal: text };

type FileFlags = Partial<Record<keyof typeof FILE_OPTIONS, string>>;

function oneOf<Choice extends string>(flag: string, given: string | undefined, choices: Choice[]): Choice | undefined {
  return given === undefined ? undefined : (chooseNames(flag, [given], choices)[0] as Choice);
}

function readOptionsOf({ lon, lat, x, y, space, encoding, decimal }: FileFlags): ReadOptions {
  const named = [lon ?? x, lat ?? y].filter((column) => column !== undefined);
  if (named.length === 1) throw new UsageError('One column is named; expected --lon with --lat, or --x with --y.');
  return {
    coordinates: named.length > 0 ? named : undefined,
    space: oneOf('--space', space, ['planar', 'geographic']) ?? (x === undefined ? undefined : 'planar'),
    decimal: oneOf('--decimal', decimal, ['.', ',']),
    encoding,
    note: (message) => console.error(message),
  };
}

/** The boxes of a file's records, in the plane, since that is all that the peers know. */
export async function readUserFile(path: string, flags: FileFlags): Promise<Settings['file']> {
  const { boxes } = await readBoxes(path, readOptionsOf(flags)).catch((error) => {
    throw error instanceof InputError ? new UsageError(error.message) : error;
  });
  if (boxes.length === 0) throw new UsageError(`${path} has no records with a geometry; expected at least one.`);
  // A box across the antimeridian carries on past 180°.
  for (let at = 0; at < boxes.length; at += BOX) if (boxes[at] > boxes[at + 2]) boxes[at + 2] += 360;
  return { name: basename(path), boxes };
}
