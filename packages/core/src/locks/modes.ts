/** Lock modes are sets of bits, so holding two modes is holding their union. */
export const enum Mode {
  IS = 1,
  IX = 2,
  S = 4,
  SIX = S | IX,
  X = 8,
}

/** What is locked: a whole collection, one of its ids, or a box in its lock space. */
export const enum Resource {
  Collection,
  Id,
  Region,
}

export function conflict(a: Mode, b: Mode): boolean {
  return ((a | b) & Mode.X) !== 0 || (a & Mode.S && b & Mode.IX) > 0 || (a & Mode.IX && b & Mode.S) > 0;
}

/** Whether holding `held` gives everything that `wanted` would. */
export function implies(held: Mode, wanted: Mode): boolean {
  return (held & Mode.X) !== 0 || (held > 0 && ((held | Mode.IS) & wanted) === wanted);
}

/** Thrown to abandon an action whose locks could not be granted. Whoever ran it waits, then runs it again. */
export const DENIED = Symbol('denied');

/** Lock boxes keep this many axes. Dropping the others only widens them. */
export const LOCK_AXES = 4;

/** Takes the extents of the granules that an operation needs. */
export interface Granules {
  /** A closed box: all minima, then all maxima. It may be infinite. */
  add(box: ArrayLike<number>): void;
}

/** Gathers the locks of one operation on one collection, to be granted all at once. */
export interface LockRequest {
  /** Starts a request with the lock on the collection itself. */
  start(serial: number, mode: Mode): void;
  id(hash: number, mode: Mode): void;
  /** Starts a run of granules. Many in one run are replaced by the box around them. */
  regions(mode: Mode): Granules;
  /** Grants every lock, or none and throws `DENIED`. */
  acquire(): void;
}
