import { area, type Box, intersection, meets, overlaps, subtract, union } from './box.js';
import { type Entry, entryOf } from './nodes.js';

// A leaf has a row for each object and box. The rows that share a box are one entry with a list of objects.

export const distinctBoxes = (rows: readonly Entry[]): Box[] => [
  ...new Map(rows.map(({ box }) => [box.join(), box])).values(),
];

const alignedOn = (axis: number, a: Box, b: Box): boolean => a[axis] === b[axis] && a[axis + 2] === b[axis + 2];

/** Joins the pieces that share a whole side. */
function coalesce(pieces: readonly Box[]): Box[] {
  const joined: Box[] = [];
  for (const piece of pieces) {
    const at = joined.findIndex((box) => meets(box, piece) && (alignedOn(0, box, piece) || alignedOn(1, box, piece)));
    if (at < 0) joined.push(piece);
    else joined[at] = union(joined[at], piece);
  }
  return joined.length < pieces.length ? coalesce(joined) : joined;
}

/** Adds a row, clipping it and the rows that it overlaps against each other (Dai, Figure 10b). */
export function clipInto(rows: readonly Entry[], added: Entry): Entry[] {
  const clips = ({ box }: Entry): boolean => overlaps(box, added.box) && area(intersection(box, added.box)) > 0;
  const clipped = rows.filter(clips);
  const result = rows.filter((row) => !clips(row));
  for (const { box, ref } of clipped) {
    for (const piece of [intersection(box, added.box), ...subtract(box, added.box)]) result.push(entryOf(piece, ref));
  }
  let rest = [added.box];
  for (const box of distinctBoxes(clipped)) {
    result.push(entryOf(intersection(box, added.box), added.ref));
    rest = rest.flatMap((piece) => subtract(piece, box));
  }
  return result.concat(coalesce(rest).map((piece) => entryOf(piece, added.ref)));
}
