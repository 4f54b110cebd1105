import { fieldsIn, isCount, isFields, isListOf } from './json.js';
import type { Settings } from './settings.js';

export const HEARTBEAT_MS = 500;

/** A node's copy of a partition. */
export interface Holding {
  readonly partition: number;
  /** Whether it has caught up with the log. */
  readonly ready: boolean;
  readonly owned: boolean;
  /** The last entry of the log that it has applied. */
  readonly position: number;
  /** The last event that is known to be in the stream. */
  readonly published: number;
}

export interface Heartbeat {
  /** The `id` of the settings. */
  readonly cluster: string;
  readonly node: string;
  readonly leaving: boolean;
  readonly holdings: readonly Holding[];
}

/** Undefined for a message that is no heartbeat of this cluster. */
export function heartbeatIn(data: Uint8Array, { id, partitions }: Settings): Heartbeat | undefined {
  const beat = fieldsIn(data);
  const isHolding = (value: unknown): value is Holding =>
    isFields(value) &&
    [value.partition, value.position, value.published].every(isCount) &&
    (value.partition as number) < partitions;
  const valid = beat.cluster === id && typeof beat.node === 'string' && isListOf(beat.holdings, isHolding);
  return valid ? (beat as unknown as Heartbeat) : undefined;
}
