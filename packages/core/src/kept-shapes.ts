const specimens = /* @__PURE__ */ new Map<unknown, object>();

/**
 * Keeps one object of a class alive. V8 forgets the shape of a class that has no instance left at a full collection,
 * and throws away all code that it has compiled for that shape. Without a specimen, whatever uses short-lived objects,
 * such as a split, would start in the interpreter again after each collection. `make` runs once for each `name`.
 */
export function keepShape(name: unknown, make: () => object): void {
  if (!specimens.has(name)) specimens.set(name, make());
}
