import type { QuoinError, StoreHandle } from '@quoin/core';

/** A worker's `workerData`. */
export interface Assignment {
  readonly handle: StoreHandle;
  readonly name: string;
}

/** Valid windows, to be searched in every `shares`-th component from the one of age `share`. */
export interface Task {
  readonly windows: Float64Array;
  readonly share: number;
  readonly shares: number;
}

export interface Answer {
  /** The ids of all the windows, one after another, and where each window's end. */
  readonly ids: Float64Array | string[];
  readonly ends: number[];
  /** Equal stamps mean that the index was not written between two searches. */
  readonly stamp: number;
}

/** Cloning an error would lose its code. */
export interface Failure {
  readonly code: QuoinError['code'];
  readonly message: string;
}
