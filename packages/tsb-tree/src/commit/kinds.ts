import { amountOption, type Contents, type Kind, type KindExtensions } from '@quoin/core/composite';
import { defineKind, type Granules, Records } from '@quoin/core/kit';
import { type ZRSettings, ZRStructure, zrKind } from '@quoin/zr-tree/internal';
import { Versioned } from './versioned.js';

/** The boxes of the present. The core asks for the granules of each window that a transaction reads. */
export class PresentBoxes extends ZRStructure {
  onWindow: ((window: Float64Array) => void) | undefined = undefined;
  onLoad: ((keys: Float64Array, boxes: Float64Array) => void) | undefined = undefined;

  override load(keys: Float64Array, boxes: Float64Array): void {
    this.onLoad?.(keys, boxes);
    super.load(keys, boxes);
  }

  override granules(box: Float64Array, writing: boolean, granules: Granules): void {
    if (!writing) this.onWindow?.(box);
    super.granules(box, writing, granules);
  }
}

export type VersionedKind<C extends Contents = Contents> = Kind<C> & KindExtensions;

const retainOf = (given: Record<string, unknown>): number => amountOption('retain', given.retain, Infinity);

export const tableKind: VersionedKind = /* @__PURE__ */ defineKind({
  type: 'VersionedTable',
  options: ['retain'],
  rebuildable: true,
  Collection: Versioned,
  settings: (given) => ({ retain: retainOf(given) }),
  open: (context) => new Records<string>(context),
});

export const indexKind: VersionedKind<PresentBoxes> = /* @__PURE__ */ defineKind<
  PresentBoxes,
  ReturnType<Kind['settings']>,
  KindExtensions
>({
  type: 'VersionedIndex',
  options: ['space', 'retain'],
  rebuildable: true,
  Collection: Versioned,
  settings: (given, pageSize) => ({ space: zrKind.settings(given, pageSize).space, retain: retainOf(given) }),
  open: (context, { space }) => new PresentBoxes(context, { dimensions: 2, space } as ZRSettings),
});
