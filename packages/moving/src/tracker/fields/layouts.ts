import type { AnyId } from '@quoin/core/composite';
import type { FieldValue } from '../../shapes/types.js';
import { keyIn } from '../lists.js';
import type { Parts } from '../parts.js';

/** An object's fields by name: a string or a boolean, or else the place of its number in the object's numbers. */
export type Layout = ReadonlyMap<string, FieldValue>;

export const NO_FIELDS: Layout = /* @__PURE__ */ new Map();

/** How many objects' layouts a thread remembers, and how many characters of different layouts. */
const CACHED_OBJECTS = 2 ** 20;
const CACHED_CHARACTERS = 2 ** 22;

/** The items of an object's slot in the cache. */
const enum Slot {
  Key,
  Layout,
  /** The slot counts only while this is the current one. */
  Epoch,
  Count,
}

export const parseLayout = (text: string | undefined): Layout =>
  text === undefined ? NO_FIELDS : new Map(JSON.parse(text));

/**
 * The stored layouts, parsed. The cache is good for one version of them, and this thread's own changes keep it so. Every
 * method is a step of a compound action, so no other thread changes a layout meanwhile.
 */
export class Layouts {
  private readonly parts: Parts;
  private slots: (number | Layout)[] = [];
  private capacity = 0;
  private epoch = 1;
  private readonly byText = new Map<string, Layout>();
  private characters = 0;
  private version: number | undefined = undefined;

  constructor(parts: Parts) {
    this.parts = parts;
  }

  of(id: AnyId, objectKey: number): Layout {
    const { fieldLayouts } = this.parts;
    const version = fieldLayouts.watch();
    if (version !== this.version) this.clear();
    this.version = version;
    const key = keyIn(fieldLayouts, id, objectKey);
    if (key < 0) return NO_FIELDS;
    const { slots } = this;
    const at = this.slotOf(key);
    if (slots[at + Slot.Epoch] === this.epoch && slots[at + Slot.Key] === key) return slots[at + Slot.Layout] as Layout;
    return this.remember(key, fieldLayouts.contents.get(key) as string | undefined);
  }

  /** After `of`. */
  set(id: AnyId, entries: readonly [string, FieldValue][]): void {
    const { fieldLayouts } = this.parts;
    const text = entries.length === 0 ? undefined : JSON.stringify(entries);
    if (text !== undefined) fieldLayouts.put(id, text);
    const key = fieldLayouts.keyOf(id);
    if (text === undefined) fieldLayouts.remove(id);
    this.version = fieldLayouts.watch();
    if (key >= 0) this.remember(key, text);
  }

  private slotOf(key: number): number {
    return (key & (this.capacity - 1)) * Slot.Count;
  }

  private remember(key: number, text: string | undefined): Layout {
    if (this.characters >= CACHED_CHARACTERS) this.clear();
    while (this.capacity <= this.parts.objects.directory.size && this.capacity < CACHED_OBJECTS) {
      this.capacity = 4 * this.capacity || 16;
    }
    if (this.slots.length < this.capacity * Slot.Count) this.slots = new Array(this.capacity * Slot.Count).fill(0);
    let layout = text === undefined ? NO_FIELDS : this.byText.get(text);
    if (layout === undefined) {
      layout = parseLayout(text);
      this.byText.set(text as string, layout);
      this.characters += (text as string).length;
    }
    const at = this.slotOf(key);
    this.slots[at + Slot.Key] = key;
    this.slots[at + Slot.Layout] = layout;
    this.slots[at + Slot.Epoch] = this.epoch;
    return layout;
  }

  private clear(): void {
    this.epoch++;
    this.byText.clear();
    this.characters = 0;
  }
}
