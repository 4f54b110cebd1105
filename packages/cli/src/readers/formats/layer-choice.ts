import { show } from '@quoin/core/kit';
import { findNamed, listNames } from '../fields/columns.js';
import { FileError, type ReadOptions } from '../types.js';

/** Which of the layers of a TopoJSON file or an archive is read: the one asked for, or the first, with a warning. */
export function chooseLayerName(names: string[], { layer, warn }: ReadOptions): string {
  if (layer !== undefined) {
    const name = findNamed(names, layer);
    if (name !== undefined) return name;
    throw new FileError(`There is no layer ${show(layer)}, only ${listNames(names)}.`);
  }
  const [first, ...others] = names;
  if (others.length > 0) warn?.(`Read the layer ${show(first)}, but not ${listNames(others)}; --layer chooses.`);
  return first;
}
