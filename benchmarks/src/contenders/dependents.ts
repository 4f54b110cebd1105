import { register } from 'node:module';
import DropIn from '@quoin/zr-tree/rbush';
import RBush from 'rbush';
import { OVERRIDE } from './override-hook.js';

export type Concaveman = (points: number[][]) => number[][];

/** OpenLayers' wrapper of rbush, under its vector sources. */
export interface OpenLayersIndex {
  insert(extent: number[], value: object): void;
  update(extent: number[], value: object): void;
  getInExtent(extent: number[]): object[];
  getExtent(): number[];
}

/** An implementation of rbush, and real libraries that run on it. */
export interface Host {
  name: string;
  Tree: typeof RBush;
  /** The default export of a library's module, with its import of rbush leading here. */
  load<Export>(specifier: string): Promise<Export>;
}

export const ON_RBUSH: Host = {
  name: 'rbush',
  Tree: RBush,
  load: async (specifier) => (await import(specifier)).default,
};

export const ON_DROP_IN: Host = {
  name: 'drop-in',
  Tree: DropIn as unknown as typeof RBush,
  async load(specifier) {
    register('./override-hook.js', import.meta.url);
    return (await import(import.meta.resolve(specifier) + OVERRIDE)).default;
  },
};
