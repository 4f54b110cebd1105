/** The numbers of a fix: a value of an index of timed points. */
export const enum Fix {
  X,
  Y,
  Time,
  Width,
}
