import type { AnyId } from '@quoin/core/composite';
import type { Fields, FieldValue } from '../../shapes/types.js';
import type { Condition, FieldList } from '../../shapes/where.js';
import { keyIn, NumberList, readList, writeList } from '../lists.js';
import type { Parts } from '../parts.js';
import { type Layout, Layouts, NO_FIELDS, parseLayout } from './layouts.js';

const NO_GUESS = -1;

/**
 * The fields of the objects. Names and strings seldom change and are the same for many objects, while a speed or a fuel
 * level changes with every fix. So the numbers are stored apart from the rest, and a move that changes only those writes
 * no text. Every method is a step of an action.
 */
export class ObjectFields {
  private readonly parts: Parts;
  private readonly layouts: Layouts;
  private readonly numbers = new NumberList();
  /** The numbers of a fix: pairs of a place and a value. */
  private readonly given = new NumberList();

  constructor(parts: Parts) {
    this.parts = parts;
    this.layouts = new Layouts(parts);
  }

  /** A copy, or `undefined` if the object is absent. */
  of(id: AnyId): Fields | undefined {
    const { objects, fieldLayouts } = this.parts;
    if (!objects.has(id)) return undefined;
    return Object.fromEntries(this.valuesOf(id, parseLayout(fieldLayouts.get(id) as string | undefined)));
  }

  /** The object must be locked, and written by the same action. */
  merge(id: AnyId, objectKey: number, fields: FieldList): void {
    const { given } = this;
    const layout = this.layouts.of(id, objectKey);
    given.length = 0;
    for (let i = 0; i < fields.length; i += 2) {
      const value = fields[i + 1];
      const held = layout.get(fields[i] as string);
      if (typeof value === 'number' && typeof held === 'number') {
        given.push(held);
        given.push(value);
      } else if (value !== (held ?? null)) {
        this.rewrite(id, layout, fields);
        return;
      }
    }
    if (given.length > 0) this.changeNumbers(id, objectKey);
  }

  /** It takes no lock: whoever changes an object's fields also writes its position. */
  match(id: AnyId, condition: Condition): boolean {
    const layout = this.layouts.of(id, NO_GUESS);
    for (const [name, wanted] of condition) {
      let value = layout.get(name);
      if (value === undefined) return false;
      if (typeof value === 'number') value = readList(this.parts.fieldNumbers, id, this.numbers).items[value];
      if (Array.isArray(wanted) ? !wanted.includes(value) : wanted !== value) return false;
    }
    return true;
  }

  forget(id: AnyId): void {
    if (this.parts.fieldLayouts.directory.size === 0) return;
    if (this.layouts.of(id, NO_GUESS) !== NO_FIELDS) this.store(id, NO_FIELDS);
  }

  private changeNumbers(id: AnyId, objectKey: number): void {
    const { fieldNumbers } = this.parts;
    const { items, length } = this.given;
    const key = keyIn(fieldNumbers, id, objectKey);
    // With no action there is no lock to take and nothing to log.
    const at = fieldNumbers.direct ? fieldNumbers.contents.edit(key) : -1;
    if (at >= 0) {
      for (let i = 0, { f64 } = fieldNumbers.segment; i < length; i += 2) f64[at + (items[i] | 0)] = items[i + 1];
      return;
    }
    const numbers = fieldNumbers.contents.read(key, this.numbers);
    let changed = false;
    for (let i = 0; i < length; i += 2) {
      changed ||= !Object.is(numbers.items[items[i]], items[i + 1]);
      numbers.items[items[i]] = items[i + 1];
    }
    if (changed) writeList(fieldNumbers, id, numbers);
  }

  private rewrite(id: AnyId, layout: Layout, fields: FieldList): void {
    const values = this.valuesOf(id, layout);
    for (let i = 0; i < fields.length; i += 2) {
      const value = fields[i + 1];
      if (value === null) values.delete(fields[i] as string);
      else values.set(fields[i] as string, value);
    }
    this.store(id, values);
  }

  private store(id: AnyId, values: ReadonlyMap<string, FieldValue>): void {
    const { numbers } = this;
    const entries: [string, FieldValue][] = [];
    numbers.length = 0;
    for (const [name, value] of values) {
      entries.push([name, typeof value === 'number' ? numbers.length : value]);
      if (typeof value === 'number') numbers.push(value);
    }
    writeList(this.parts.fieldNumbers, id, numbers);
    this.layouts.set(id, entries);
  }

  private valuesOf(id: AnyId, layout: Layout): Map<string, FieldValue> {
    const { items } = readList(this.parts.fieldNumbers, id, this.numbers);
    const values = new Map<string, FieldValue>();
    for (const [name, held] of layout) values.set(name, typeof held === 'number' ? items[held] : held);
    return values;
  }
}
