// The readers behind the `quoin` command, shared with the benchmarks. Not covered by the compatibility promise.
export { readBoxes, readRecords } from './records.js';
export { InputError, type InputRecord, type ReadOptions } from './types.js';
