import { invalid, show } from '@quoin/core/kit';
import type { Settings } from '../protocol/settings.js';

/** How far a subscriber has come in one partition. */
export interface Progress {
  /** The last event that it has had. */
  event: number;
  /** No later event lies before this message of the stream. */
  message: number;
}

const RADIX = 36;

const write = ({ message, event }: Progress): string => `.${message.toString(RADIX)}-${event.toString(RADIX)}`;

/** Gives the cursors of one partition's progress, while that of the others stands still. */
export function cursorsFor({ id }: Settings, all: Progress[], partition: number): (own: Progress) => string {
  const before = id + all.slice(0, partition).map(write).join('');
  const after = all
    .slice(partition + 1)
    .map(write)
    .join('');
  return (own) => before + write(own) + after;
}

export function readCursor(cursor: unknown, { id, partitions }: Settings): Progress[] {
  const [cluster, ...parts] = typeof cursor === 'string' ? cursor.split('.') : [];
  if (
    cluster !== id ||
    parts.length !== partitions ||
    !parts.every((part) => /^[\da-z]{1,10}-[\da-z]{1,10}$/.test(part))
  ) {
    throw invalid(`Option after is ${show(cursor)}, but must be the cursor of an event of this cluster.`);
  }
  return parts.map((part) => {
    const [message, event] = part.split('-').map((digits) => Number.parseInt(digits, RADIX));
    return { message: Math.max(message, 1), event };
  });
}
