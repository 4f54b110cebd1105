import { Fix } from '../../fixes/fix.js';
import type { Entries } from './entries.js';

/** The numbers of a box in time and space. */
export const enum Side {
  From,
  MinX,
  MinY,
  To,
  MaxX,
  MaxY,
  Count,
}

/** Which objects a search wants. */
export interface Question {
  /** What a chunk must reach into to have an answer. */
  readonly box: Float64Array;
  /** The earliest time of a fix that counts. */
  readonly oldest: number;
  /** Whether only an object's last entry up to the box's time counts, or else any. */
  readonly lastOnly: boolean;
}

/** Whether the entries of one chunk have a fix that the question wants. */
export function answers(entries: Entries, { box, oldest, lastOnly }: Question): boolean {
  const { items } = entries;
  for (let at = entries.after(box[Side.To]) - Fix.Width; at >= 0 && items[at + Fix.Time] >= oldest; at -= Fix.Width) {
    const x = items[at + Fix.X];
    const y = items[at + Fix.Y];
    if (x >= box[Side.MinX] && x <= box[Side.MaxX] && y >= box[Side.MinY] && y <= box[Side.MaxY]) return true;
    if (lastOnly) break;
  }
  return false;
}

/** Grows the sides in space of the box at `box[at]` to hold some entries. A removal adds nothing. */
export function encloseEntries(box: Float64Array, at: number, items: Float64Array, from: number, to: number): void {
  for (let entry = from; entry < to; entry += Fix.Width) {
    const x = items[entry + Fix.X];
    const y = items[entry + Fix.Y];
    if (x < box[at + Side.MinX]) box[at + Side.MinX] = x;
    if (x > box[at + Side.MaxX]) box[at + Side.MaxX] = x;
    if (y < box[at + Side.MinY]) box[at + Side.MinY] = y;
    if (y > box[at + Side.MaxY]) box[at + Side.MaxY] = y;
  }
}
