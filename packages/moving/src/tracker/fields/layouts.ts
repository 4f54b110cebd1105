import { newStamp } from '../../shapes/fence.js';
import type { FieldValue } from '../../shapes/types.js';

/** How many characters of layouts a thread remembers. */
const CACHED_CHARACTERS = 2 ** 23;

/** An object's fields by name: a string or a boolean, or else the place of its number in the object's numbers. */
export class Layout {
  /** A random number that stands for this text and no other. One text may have several, from different threads. */
  readonly stamp: number;
  readonly byName: ReadonlyMap<string, FieldValue>;
  private readonly inOrder: FieldValue[];

  constructor(stamp: number, text: string) {
    const entries: [string, FieldValue][] = JSON.parse(text);
    this.stamp = stamp;
    this.byName = new Map(entries);
    this.inOrder = entries.flat();
  }

  /** A device mostly sends its fields in one order, so the name's place in its list is tried first. */
  get(name: string, at: number): FieldValue | undefined {
    const { inOrder } = this;
    return at < inOrder.length && inOrder[at] === name ? inOrder[at + 1] : this.byName.get(name);
  }
}

/** The layouts that this thread has parsed. What a stamp stands for never changes, so none of them can be stale. */
export class Layouts {
  private readonly byStamp = new Map<number, Layout>();
  private readonly byText = new Map<string, Layout>();
  private last: Layout | undefined = undefined;
  private characters = 0;

  find(stamp: number): Layout | undefined {
    if (this.last?.stamp !== stamp) this.last = this.byStamp.get(stamp);
    return this.last;
  }

  /** The layout for a text that is about to be stored. */
  of(text: string): Layout {
    return this.byText.get(text) ?? this.remember(newStamp(), text);
  }

  remember(stamp: number, text: string): Layout {
    if (this.characters >= CACHED_CHARACTERS) {
      this.byStamp.clear();
      this.byText.clear();
      this.characters = 0;
    }
    const layout = new Layout(stamp, text);
    this.byStamp.set(stamp, layout);
    this.byText.set(text, layout);
    this.characters += text.length;
    return layout;
  }
}
