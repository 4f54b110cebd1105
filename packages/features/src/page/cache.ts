import type { AnyId } from '@quoin/core/composite';
import type { Shape } from '@quoin/geometry/internal';
import type { Properties } from '../types.js';
import type { Form } from './pieces.js';

/** What a thread keeps of a feature that it has met in a query. */
export class Cached {
  readonly stamp: number;
  readonly key: number;
  readonly first: number;
  readonly record: number;
  readonly form: Form;
  shape: Shape | undefined = undefined;
  id: AnyId | undefined = undefined;
  /** The properties if a shallow copy will do, and otherwise their JSON. */
  properties: Properties | string | null = null;
  bytes = 0;
  /** Whether the cache has let go of it, and so no longer counts what it holds. */
  evicted = false;

  constructor(stamp: number, key: number, first: number, record: number, form: Form) {
    this.stamp = stamp;
    this.key = key;
    this.first = first;
    this.record = record;
    this.form = form;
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
    if (entry.evicted) return;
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
    for (let slot = 0; slot < this.slots.length; slot++) this.empty(slot);
    this.slots = [];
  }

  private empty(slot: number): void {
    const entry = this.slots[slot];
    if (entry === undefined) return;
    this.bytes -= entry.bytes;
    entry.evicted = true;
    entry.shape = entry.id = undefined;
    entry.properties = null;
    this.slots[slot] = undefined;
  }
}
