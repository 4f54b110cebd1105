import type { AnyId } from '@quoin/core/composite';
import type { Fields, FieldValue } from '../../shapes/types.js';
import type { Condition, FieldList } from '../../shapes/where.js';
import { keyIn, NumberList, readList, writeList } from '../lists.js';
import type { Parts } from '../parts.js';
import { type Layout, Layouts } from './layouts.js';

/** The first of an object's numbers is the stamp of its layout. */
const STAMP = 0;

/**
 * The fields of the objects. Names and strings seldom change and are the same for many objects, while a speed or a fuel
 * level changes with every fix. So the numbers are stored apart from the rest, and a move that changes only those reads
 * and writes no text. Every method is a step of an action.
 */
export class ObjectFields {
  private readonly parts: Parts;
  private readonly layouts = new Layouts();
  private readonly numbers = new NumberList();

  constructor(parts: Parts) {
    this.parts = parts;
  }

  /** A copy, or `undefined` if the object is absent. */
  of(id: AnyId): Fields | undefined {
    return this.parts.objects.has(id) ? Object.fromEntries(this.valuesOf(id)) : undefined;
  }

  /** The object must be locked, and written by the same action. */
  merge(id: AnyId, objectKey: number, fields: FieldList): void {
    const { fieldNumbers } = this.parts;
    const key = keyIn(fieldNumbers, id, objectKey);
    // With no action there is no lock to take and nothing to log, so the numbers are changed where they are.
    const at = fieldNumbers.direct ? fieldNumbers.contents.edit(key) : -1;
    const numbers = at >= 0 ? fieldNumbers.segment.f64 : fieldNumbers.contents.read(key, this.numbers).items;
    const start = Math.max(at, 0);
    const layout = at >= 0 || this.numbers.length > 0 ? this.layoutOf(id, numbers[start + STAMP]) : undefined;
    let changed = false;
    for (let i = 0; i < fields.length; i += 2) {
      const value = fields[i + 1];
      const held = layout?.get(fields[i] as string, i);
      if (typeof value === 'number' && typeof held === 'number') {
        changed ||= !Object.is(numbers[start + held], value);
        numbers[start + held] = value;
      } else if (value !== (held ?? null)) {
        this.rewrite(id, fields);
        return;
      }
    }
    if (changed && at < 0) writeList(fieldNumbers, id, this.numbers);
  }

  /** It takes no lock: whoever changes an object's fields also writes its position. */
  match(id: AnyId, condition: Condition): boolean {
    const layout = this.read(id);
    for (const [name, wanted] of condition) {
      const held = layout?.byName.get(name);
      if (held === undefined) return false;
      const value = typeof held === 'number' ? this.numbers.items[held] : held;
      if (Array.isArray(wanted) ? !wanted.includes(value) : wanted !== value) return false;
    }
    return true;
  }

  forget(id: AnyId): void {
    const { fieldLayouts, fieldNumbers } = this.parts;
    if (fieldNumbers.directory.size > 0 && fieldNumbers.remove(id)) fieldLayouts.remove(id);
  }

  private rewrite(id: AnyId, fields: FieldList): void {
    const { numbers } = this;
    const values = this.valuesOf(id);
    for (let i = 0; i < fields.length; i += 2) {
      const value = fields[i + 1];
      if (value === null) values.delete(fields[i] as string);
      else values.set(fields[i] as string, value);
    }
    if (values.size === 0) {
      this.forget(id);
      return;
    }
    const entries: [string, FieldValue][] = [];
    numbers.length = STAMP + 1;
    for (const [name, value] of values) {
      entries.push([name, typeof value === 'number' ? numbers.length : value]);
      if (typeof value === 'number') numbers.push(value);
    }
    const text = JSON.stringify(entries);
    numbers.items[STAMP] = this.layouts.of(text).stamp;
    writeList(this.parts.fieldNumbers, id, numbers);
    this.parts.fieldLayouts.put(id, text);
  }

  private valuesOf(id: AnyId): Map<string, FieldValue> {
    const values = new Map<string, FieldValue>();
    for (const [name, held] of this.read(id)?.byName ?? [])
      values.set(name, typeof held === 'number' ? this.numbers.items[held] : held);
    return values;
  }

  /** Leaves the object's numbers in `numbers`. An object with no fields has no layout. */
  private read(id: AnyId): Layout | undefined {
    const { items, length } = readList(this.parts.fieldNumbers, id, this.numbers);
    return length === 0 ? undefined : this.layoutOf(id, items[STAMP]);
  }

  private layoutOf(id: AnyId, stamp: number): Layout {
    const { layouts } = this;
    const { fieldLayouts } = this.parts;
    return layouts.find(stamp) ?? layouts.remember(stamp, fieldLayouts.contents.get(fieldLayouts.keyOf(id)) as string);
  }
}
