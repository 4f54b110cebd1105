import { corruptPage, defineKind, Meta, type PageVisitor, type StructureContext, WordVector } from '@quoin/core/kit';
import { Field, Form } from '../shapes/fence.js';
import { Lists } from './lists.js';

/** Keeps the bitmap within 2 MB, however the handles are spread. */
const MARKED_HANDLES = 2 ** 24;

const isBare = (fence: Float64Array): boolean =>
  fence[Field.Form] === Form.Box && fence[Field.Dwell] === 0 && fence[Field.Margin] === 0;

/** The numbers of each fence, and a bitmap of the bare boxes. A bare box is its reach, so a move need not read it. */
export class FenceRecords extends Lists {
  private readonly bare: WordVector;
  private readonly metaPage: number;

  constructor(context: StructureContext) {
    super(context);
    this.bare = new WordVector(context.segment, Meta.Structure, true);
    this.metaPage = context.segment.metaPage;
  }

  /** True only for a box with no dwell and no margin. */
  isBareBox(handle: number): boolean {
    return handle < MARKED_HANDLES && (this.bare.get(handle >> 5) & (1 << handle)) !== 0;
  }

  override put(handle: number, fence: Float64Array): void {
    this.mark(handle, isBare(fence));
    super.put(handle, fence);
  }

  override remove(handle: number): boolean {
    this.mark(handle, false);
    return super.remove(handle);
  }

  override check(visit: PageVisitor): number {
    this.bare.visitPages(visit);
    const count = super.check();
    this.directory.forEach((handle) => {
      if (!this.isBareBox(handle) || isBare(this.get(handle) as Float64Array)) return;
      throw corruptPage(this.metaPage, `takes fence ${handle} for a bare box`);
    });
    return count;
  }

  private mark(handle: number, bare: boolean): void {
    if (handle >= MARKED_HANDLES || bare === this.isBareBox(handle)) return;
    this.bare.set(handle >> 5, this.bare.get(handle >> 5) ^ (1 << handle));
  }
}

export const fenceRecordsKind = /* @__PURE__ */ defineKind({
  type: 'TrackerFences',
  rebuildable: true,
  options: [],
  settings: () => ({}),
  open: (context) => new FenceRecords(context),
});
