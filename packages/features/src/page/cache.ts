import type { AnyId } from '@quoin/core/composite';
import type { Shape } from '@quoin/geometry/internal';
import type { Properties } from '../types.js';

/** What a thread keeps of a feature that it has met in a query. */
export class Cached {
  readonly stamp: number;
  readonly key: number;
  readonly first: number;
  readonly record: number;
  /** Whether it is a single point. */
  readonly point: boolean;
  shape: Shape | undefined = undefined;
  id: AnyId | undefined = undefined;
  /** The properties if a shallow copy will do, and otherwise their JSON. */
  properties: Properties | string | null = null;
  bytes = 0;

  constructor(stamp: number, key: number, first: number, record: number, point: boolean) {
    this.stamp = stamp;
    this.key = key;
    this.first = first;
    this.record = record;
    this.point = point;
  }
}

/** Holds features by their first piece, within a number of slots and of bytes. An entry with the right stamp is current. */
export class FeatureCache {
  private slots: (Cached | undefined)[] = [];
  private readonly mask: number;
  private readonly maxBytes: number;
  private bytes = 0;
  /** The slot to empty next. */
  private hand = 0;

  constructor(slotBits: number, maxBytes: number) {
    this.mask = (1 << slotBits) - 1;
    this.maxBytes = maxBytes;
  }

  get(first: number): Cached | undefined {
    const slot = first & this.mask;
    return slot < this.slots.length ? this.slots[slot] : undefined;
  }

  add(entry: Cached): void {
    const slot = entry.first & this.mask;
    while (this.slots.length <= slot) this.slots.push(undefined);
    this.empty(slot);
    this.slots[slot] = entry;
  }

  /** Notes that an entry has grown, and drops others if need be. */
  charge(entry: Cached, bytes: number): void {
    if (this.get(entry.first) !== entry) return;
    entry.bytes += bytes;
    this.bytes += bytes;
    while (this.bytes > this.maxBytes && this.bytes > entry.bytes) {
      this.hand = (this.hand + 1) % this.slots.length;
      if (this.slots[this.hand] !== entry) this.empty(this.hand);
    }
  }

  forget(first: number): void {
    if (this.get(first)?.first === first) this.empty(first & this.mask);
  }

  clear(): void {
    this.slots = [];
    this.bytes = 0;
  }

  private empty(slot: number): void {
    this.bytes -= this.slots[slot]?.bytes ?? 0;
    this.slots[slot] = undefined;
  }
}
