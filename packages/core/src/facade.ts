const SELF = Symbol('self');
const INSPECT: unique symbol = Symbol.for('nodejs.util.inspect.custom') as never;

/** What `toJSON` returns. The size is left out if it cannot be read, as when the store is closed. */
export interface Summary {
  type: string;
  name?: string;
  options: Record<string, unknown>;
  size?: number;
}

type Method = (this: unknown, ...args: unknown[]) => unknown;

let isItself: (value: object) => boolean;

/**
 * The base of every class that a program holds. A framework may wrap such an object in a deep Proxy, which wraps
 * whatever is read through it too. The insides cannot work like that, so the members run on the object itself.
 */
export abstract class Facade {
  /** A proxy does not pass on a private field. */
  readonly #itself = true;

  constructor() {
    (this as Record<symbol, unknown>)[SELF] = this;
  }

  static {
    isItself = (value) => #itself in value;
  }

  /** A short description, where the fields would give megabytes of pages. */
  abstract toJSON(): Summary;

  [INSPECT](_depth: number, options: object, inspect: (value: unknown, options: object) => string): string {
    const { type, ...rest } = this.toJSON();
    return `${type} ${inspect(rest, { ...options, depth: 2 })}`;
  }
}

/** The object behind any proxies of a `Facade`. Anything else comes back as it is. */
export function unproxied<T>(value: T): T {
  if (typeof value !== 'object' || value === null) return value;
  // Reactive proxies wrap what is read, but not what is described.
  return Object.getOwnPropertyDescriptor(value, SELF)?.value ?? value;
}

function callBehind(proxy: unknown, method: Method, args: unknown[]): unknown {
  const self = unproxied(proxy);
  const result = method.apply(self, args);
  return result === self ? proxy : result;
}

function onItself(method: Method): Method {
  // Fixed arguments keep the call cheap before it is optimised. No member takes more.
  function member(this: unknown, a: unknown, b: unknown, c: unknown, d: unknown): unknown {
    return isItself(this as object) ? method.call(this, a, b, c, d) : callBehind(this, method, [a, b, c, d]);
  }
  return Object.defineProperties(member, { name: { value: method.name }, length: { value: method.length } });
}

/** Makes the members that a subclass of `Facade` declares work behind a proxy. `internal` ones are spared the cost. */
export function seeThroughProxies({ prototype }: { prototype: Facade }, internal: readonly string[] = []): void {
  for (const key of Reflect.ownKeys(prototype)) {
    if (key === 'constructor' || internal.includes(key as string)) continue;
    const { value, get } = Object.getOwnPropertyDescriptor(prototype, key) as PropertyDescriptor;
    Object.defineProperty(prototype, key, get === undefined ? { value: onItself(value) } : { get: onItself(get) });
  }
}

/** For a summary, which must not throw. */
export function sizeIfKnown(read: () => number): { size?: number } {
  try {
    return { size: read() };
  } catch {
    return {};
  }
}
