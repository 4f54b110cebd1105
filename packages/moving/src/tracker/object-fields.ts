import type { AnyId } from '@quoin/core/composite';
import type { Fields, FieldValue } from '../shapes/types.js';
import type { Condition, FieldList } from '../shapes/where.js';
import { NumberList, readList, writeList } from './lists.js';
import type { Parts } from './parts.js';

/** An object's fields by name: a string or a boolean, or else the place of its number in the object's numbers. */
type Layout = ReadonlyMap<string, FieldValue>;

const NO_FIELDS: Layout = /* @__PURE__ */ new Map();

/** How many objects' layouts a thread remembers, and how many characters of different layouts. */
const CACHED_OBJECTS = 2 ** 20;
const CACHED_CHARACTERS = 2 ** 22;

const parse = (text: string | undefined): Layout => (text === undefined ? NO_FIELDS : new Map(JSON.parse(text)));

/**
 * The fields of the objects. Names and strings seldom change and are the same for many objects, while a speed or a fuel
 * level changes with every fix. So the numbers are stored apart from the rest, and a move that changes only those writes
 * no text. Every method is a step of an action.
 */
export class ObjectFields {
  private readonly parts: Parts;
  private readonly numbers = new NumberList();
  /** These two are good for one version of the layouts. This thread's own changes keep them so. */
  private readonly byObject = new Map<AnyId, Layout>();
  private readonly byText = new Map<string, Layout>();
  private characters = 0;
  private version: number | undefined = undefined;

  constructor(parts: Parts) {
    this.parts = parts;
  }

  /** A copy, or `undefined` if the object is absent. */
  of(id: AnyId): Fields | undefined {
    const { objects, fieldLayouts } = this.parts;
    if (!objects.has(id)) return undefined;
    return Object.fromEntries(this.valuesOf(id, parse(fieldLayouts.get(id) as string | undefined)));
  }

  /** The object must be locked, and written by the same action. */
  merge(id: AnyId, given: FieldList): void {
    const { numbers } = this;
    const { fieldNumbers } = this.parts;
    const layout = this.layoutOf(id);
    let fetched = false;
    let changed = false;
    for (let i = 0; i < given.length; i += 2) {
      const value = given[i + 1];
      const held = layout.get(given[i] as string);
      if (typeof value === 'number' && typeof held === 'number') {
        if (!fetched) readList(fieldNumbers, id, numbers);
        fetched = true;
        changed ||= !Object.is(numbers.items[held], value);
        numbers.items[held] = value;
      } else if (value !== (held ?? null)) {
        this.rewrite(id, layout, given);
        return;
      }
    }
    if (changed) writeList(fieldNumbers, id, numbers);
  }

  /** It takes no lock: whoever changes an object's fields also writes its position. */
  match(id: AnyId, condition: Condition): boolean {
    const layout = this.layoutOf(id);
    for (const [name, wanted] of condition) {
      let value = layout.get(name);
      if (value === undefined) return false;
      if (typeof value === 'number') value = readList(this.parts.fieldNumbers, id, this.numbers).items[value];
      if (Array.isArray(wanted) ? !wanted.includes(value) : wanted !== value) return false;
    }
    return true;
  }

  forget(id: AnyId): void {
    if (this.parts.fieldLayouts.directory.size > 0 && this.layoutOf(id) !== NO_FIELDS) this.store(id, new Map());
    this.byObject.delete(id);
  }

  private rewrite(id: AnyId, layout: Layout, given: FieldList): void {
    const values = this.valuesOf(id, layout);
    for (let i = 0; i < given.length; i += 2) {
      const value = given[i + 1];
      if (value === null) values.delete(given[i] as string);
      else values.set(given[i] as string, value);
    }
    this.store(id, values);
  }

  /** After `layoutOf`. */
  private store(id: AnyId, values: ReadonlyMap<string, FieldValue>): void {
    const { numbers } = this;
    const { fieldLayouts, fieldNumbers } = this.parts;
    const entries: [string, FieldValue][] = [];
    numbers.length = 0;
    for (const [name, value] of values) {
      entries.push([name, typeof value === 'number' ? numbers.length : value]);
      if (typeof value === 'number') numbers.push(value);
    }
    writeList(fieldNumbers, id, numbers);
    const text = values.size === 0 ? undefined : JSON.stringify(entries);
    if (text === undefined) fieldLayouts.remove(id);
    else fieldLayouts.put(id, text);
    this.version = fieldLayouts.watch();
    this.remember(id, text);
  }

  private valuesOf(id: AnyId, layout: Layout): Map<string, FieldValue> {
    const { items } = readList(this.parts.fieldNumbers, id, this.numbers);
    const values = new Map<string, FieldValue>();
    for (const [name, held] of layout) values.set(name, typeof held === 'number' ? items[held] : held);
    return values;
  }

  /** For a compound action only: no other thread changes a layout meanwhile. */
  private layoutOf(id: AnyId): Layout {
    const { fieldLayouts } = this.parts;
    const version = fieldLayouts.watch();
    if (version !== this.version) this.clear();
    this.version = version;
    const known = this.byObject.get(id);
    if (known !== undefined) return known;
    const key = fieldLayouts.keyOf(id);
    return this.remember(id, key < 0 ? undefined : (fieldLayouts.contents.get(key) as string | undefined));
  }

  private remember(id: AnyId, text: string | undefined): Layout {
    if (this.byObject.size >= CACHED_OBJECTS || this.characters >= CACHED_CHARACTERS) this.clear();
    let layout = text === undefined ? NO_FIELDS : this.byText.get(text);
    if (layout === undefined) {
      layout = parse(text);
      this.byText.set(text as string, layout);
      this.characters += (text as string).length;
    }
    this.byObject.set(id, layout);
    return layout;
  }

  private clear(): void {
    this.byObject.clear();
    this.byText.clear();
    this.characters = 0;
  }
}
