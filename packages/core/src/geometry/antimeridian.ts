/** How a stored entry must lie against a query box. */
export type Relation = 'intersects' | 'inside' | 'covers';

/** Whether a geographic box can be searched as it stands: it neither crosses nor touches the antimeridian. */
export const isPlain = (box: Float64Array): boolean => box[0] <= box[2] && box[0] > -180 && box[2] < 180;

/** The disjoint planar boxes that together hold every spelling of the points in a geographic box. */
export function planarPieces(box: ArrayLike<number>): Float64Array[] {
  const west = box[0];
  const east = box[2];
  const piece = (from: number, to: number): Float64Array => Float64Array.of(from, box[1], to, box[3]);
  if (west > east) return [piece(west, 180), piece(-180, east)];
  if (west === -180 && east < 180) return [piece(west, east), piece(180, 180)];
  if (east === 180 && west > -180) return [piece(west, east), piece(-180, -180)];
  return [piece(west, east)];
}

/** Whether geographic box `outer` contains `inner`. Either may cross the antimeridian. */
export function containsOnGlobe(outer: ArrayLike<number>, inner: ArrayLike<number>): boolean {
  if (inner[1] < outer[1] || inner[3] > outer[3]) return false;
  const room = planarPieces(outer);
  return planarPieces(inner).every((piece) => room.some((box) => box[0] <= piece[0] && piece[2] <= box[2]));
}
