const VACANT = /* @__PURE__ */ Symbol('vacant');

/** Gives each inserted item a small whole number, to be its id in the index. */
export class Slots<T> {
  private readonly items: (T | typeof VACANT)[] = [];
  private readonly free: number[] = [];
  /** The slots of each item. It is built at the first `find`, which most trees never need. */
  private byItem: Map<T, number | number[]> | undefined = undefined;
  private lastReleased = 0;

  get size(): number {
    return this.items.length - this.free.length;
  }

  get mapped(): boolean {
    return this.byItem !== undefined;
  }

  add(item: T): number {
    const slot = this.free.length > 0 ? (this.free.pop() as number) : this.items.length;
    this.items[slot] = item;
    if (this.byItem !== undefined) remember(this.byItem, item, slot);
    return slot;
  }

  holds(slot: number): boolean {
    return this.items[slot] !== VACANT;
  }

  at(slot: number): T {
    return this.items[slot] as T;
  }

  /** The items in the first `count` of these slots. */
  pick(slots: Int32Array, count: number): T[] {
    const { items } = this;
    const picked = new Array<T>(count);
    for (let i = 0; i < count; i++) picked[i] = items[slots[i]] as T;
    return picked;
  }

  /** The item's slot if it is beside the one last released, as it is when a program goes through its items in order. */
  guess(item: T): number | undefined {
    const { items, lastReleased } = this;
    const end = Math.min(lastReleased + 2, items.length);
    for (let slot = Math.max(lastReleased - 1, 0); slot < end; slot++) if (items[slot] === item) return slot;
    return undefined;
  }

  /** One of the slots that hold this very item. */
  find(item: T): number | undefined {
    if (this.byItem === undefined) {
      this.byItem = new Map();
      for (const [slot, held] of this.items.entries()) if (held !== VACANT) remember(this.byItem, held, slot);
    }
    const slots = this.byItem.get(item);
    return typeof slots === 'object' ? slots.at(-1) : slots;
  }

  release(slot: number): void {
    const item = this.at(slot);
    const slots = this.byItem?.get(item);
    if (typeof slots === 'object' && slots.length > 1) slots.splice(slots.lastIndexOf(slot), 1);
    else this.byItem?.delete(item);
    this.items[slot] = VACANT;
    this.free.push(slot);
    this.lastReleased = slot;
  }

  all(): T[] {
    return (this.free.length === 0 ? this.items.slice() : this.items.filter((item) => item !== VACANT)) as T[];
  }
}

function remember<T>(byItem: Map<T, number | number[]>, item: T, slot: number): void {
  const slots = byItem.get(item);
  if (typeof slots === 'object') slots.push(slot);
  else byItem.set(item, slots === undefined ? slot : [slots, slot]);
}
