/**
 * One step of a curve that visits the four quadrants of a square in turn, and each quadrant in the same way. Given the
 * state of the square and the quadrant's bit of x and of y, it returns the quadrant's turn and its state.
 */
type Rule = (state: number, x: number, y: number) => [digit: number, state: number];

export type QuadrantCurveName = 'hilbert' | 'z' | 'gray';

const STATES = 4;
const SWAPPED = 1;
const MIRRORED = 2;

const RULES: Record<QuadrantCurveName, Rule> = {
  hilbert(state, x, y) {
    const mirror = state & MIRRORED ? 1 : 0;
    const across = (state & SWAPPED ? y : x) ^ mirror;
    const up = (state & SWAPPED ? x : y) ^ mirror;
    return [(3 * across) ^ up, up === 1 ? state : state ^ SWAPPED ^ (across * MIRRORED)];
  },
  z: (_, x, y) => [2 * y + x, 0],
  // The rank in Gray code order of the interleaved Gray codes of x and y. The state is their previous bits.
  gray: (state, x, y) => [2 * (x ^ (state >> 1)) + (x ^ y), x + 2 * y],
};

/** Which halves of a square a box meets. */
export const enum Half {
  West = 1,
  East = 2,
  South = 4,
  North = 8,
}

export interface QuadrantTables {
  /** `state << 8 | four bits of x << 4 | four bits of y` gives `state << 8 | eight bits of key`. */
  readonly encode: Uint16Array;
  /** `state << 2 | digit` gives `state << 2 | bit of y << 1 | bit of x`. */
  readonly decode: Uint8Array;
  /** `state << 2 | bit of y << 1 | bit of x` gives `state << 2 | digit`. */
  readonly enter: Uint8Array;
  /** `state << 4 | halves` gives a bit for the digit of each quadrant in those halves. */
  readonly meeting: Uint8Array;
}

function encodeFourLevels(rule: Rule, index: number): number {
  let state = index >> 8;
  let digits = 0;
  for (let bit = 3; bit >= 0; bit--) {
    const [digit, next] = rule(state, (index >> (4 + bit)) & 1, (index >> bit) & 1);
    digits = (digits << 2) | digit;
    state = next;
  }
  return (state << 8) | digits;
}

export function quadrantTables(name: QuadrantCurveName): QuadrantTables {
  const rule = RULES[name];
  const encode = new Uint16Array(STATES << 8).map((_, index) => encodeFourLevels(rule, index));
  const decode = new Uint8Array(STATES << 2);
  const enter = new Uint8Array(STATES << 2);
  const meeting = new Uint8Array(STATES << 4);
  for (let state = 0; state < STATES; state++) {
    for (let quadrant = 0; quadrant < 4; quadrant++) {
      const [digit, next] = rule(state, quadrant & 1, quadrant >> 1);
      decode[(state << 2) | digit] = (next << 2) | quadrant;
      enter[(state << 2) | quadrant] = (next << 2) | digit;
      const needed = (quadrant & 1 ? Half.East : Half.West) | (quadrant & 2 ? Half.North : Half.South);
      for (let halves = 0; halves < 16; halves++) {
        if ((halves & needed) === needed) meeting[(state << 4) | halves] |= 1 << digit;
      }
    }
  }
  return { encode, decode, enter, meeting };
}
