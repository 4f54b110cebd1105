import {
  corruptPage,
  defineKind,
  Meta,
  type PageVisitor,
  type Segment,
  type StructureContext,
  WordVector,
} from '@quoin/core/kit';
import { Field, Form, isBare } from '../shapes/fence.js';
import { Lists, type NumberList } from './lists.js';

/** Keeps the bitmap within 2 MB, however the handles are spread. */
const MARKED_HANDLES = 2 ** 24;

/** After the bitmap's two words, the meta page counts the fences that have each of these fields. */
const COUNTS: readonly (readonly [word: number, field: Field])[] = [
  [Meta.Structure + 2, Field.Timers],
  [Meta.Structure + 3, Field.ExitDelay],
];

const isBareBox = (fence: Float64Array): boolean => fence[Field.Form] === Form.Box && isBare(fence);

/** The numbers of each fence, and a bitmap of the bare boxes. A bare box is its reach, so a move need not read it. */
export class FenceRecords extends Lists {
  private readonly bare: WordVector;
  private readonly segment: Segment;

  constructor(context: StructureContext) {
    super(context);
    this.bare = new WordVector(context.segment, Meta.Structure, true);
    this.segment = context.segment;
  }

  /** All the numbers of `Field`, in `list`. */
  numbersOf(handle: number, list: NumberList): Float64Array {
    const { items, length } = this.read(handle, list);
    for (let field = length; field < Field.Count; field++) items[field] = 0;
    return items;
  }

  /** Whether any fence has timers, or an exit delay. */
  anyHas(wanted: Field.Timers | Field.ExitDelay): boolean {
    return COUNTS.some(([word, field]) => field === wanted && this.segment.metaWord(word) > 0);
  }

  /** True only for a box that `isBare`. */
  isBareBox(handle: number): boolean {
    return handle < MARKED_HANDLES && (this.bare.get(handle >> 5) & (1 << handle)) !== 0;
  }

  override put(handle: number, fence: Float64Array): void {
    this.recount(handle, fence);
    this.mark(handle, isBareBox(fence));
    super.put(handle, fence);
  }

  override remove(handle: number): boolean {
    this.recount(handle, undefined);
    this.mark(handle, false);
    return super.remove(handle);
  }

  override check(visit: PageVisitor): number {
    this.bare.visitPages(visit);
    const count = super.check();
    const { segment } = this;
    const counts = COUNTS.map(([word]) => segment.metaWord(word));
    this.directory.forEach((handle) => {
      const fence = this.get(handle) as Float64Array;
      for (const [i, [, field]] of COUNTS.entries()) if (fence[field] > 0) counts[i]--;
      if (!this.isBareBox(handle) || isBareBox(fence)) return;
      throw corruptPage(segment.metaPage, `takes fence ${handle} for a bare box`);
    });
    if (counts.some((left) => left !== 0)) throw corruptPage(segment.metaPage, 'miscounts its fences that wait');
    return count;
  }

  private recount(handle: number, fence: Float64Array | undefined): void {
    const { segment } = this;
    for (const [word, field] of COUNTS) {
      const count = segment.metaWord(word);
      const had = count > 0 && ((this.get(handle) as Float64Array | undefined)?.[field] ?? 0) > 0;
      const has = (fence?.[field] ?? 0) > 0;
      if (had !== has) segment.setMetaWord(word, count + (has ? 1 : -1));
    }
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
