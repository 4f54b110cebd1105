import { Access, type AnyId, Collection, type Contents, Mode, type Value } from '@quoin/core/composite';
import type { Structure } from '@quoin/core/kit';
import { DELETED, type History } from '../structure.js';
import type { Clock } from './clock.js';
import { beginCommit, bytesFor, checkRoom, commitVersion, Draft, Drafts, tick } from './draft.js';
import type { ReadSet } from './read-set.js';

/** About what a packed box takes, in the present and in the history together. */
const PACKED_BYTES = 160;

/**
 * The present state of a versioned table or index. It is written, locked, undone and recovered as any collection is,
 * and notes what each call does. The commit then adds the versions to the history, which so holds nothing uncommitted.
 */
export class Versioned extends Collection<Contents> {
  /** These are set when a program opens it. `check` and `compact` also open it, and use neither. */
  history!: Collection<History>;
  clock!: Collection<Clock>;
  /** The draft of the running call, if that is part of a transaction or may write many entries. */
  private draft: Draft | undefined = undefined;

  /** What the transaction whose call is running has read here. */
  get reads(): ReadSet | undefined {
    return this.engine.transaction === undefined ? undefined : this.transactionDraft().reads;
  }

  override run<T>(access: Access, work: () => T): T {
    if (access === Access.Read || access === Access.Upkeep) return super.run(access, work);
    if (access === Access.Write && this.engine.transaction === undefined) return this.runAlone(work);
    return super.run(access, () => this.drafting(work));
  }

  override set(id: AnyId, value: Value): void {
    if (this.direct) {
      checkRoom(this.history, 2 * bytesFor(id, value));
      super.set(id, value);
      this.commitAlone(id, value);
    } else {
      this.setInAction(id, value);
    }
  }

  override put(id: AnyId, value: Value): void {
    const bytes = bytesFor(id, value);
    checkRoom(this.history, 2 * bytes);
    super.put(id, value);
    this.note(id, value);
    if (this.draft !== undefined) this.draft.bytes += bytes;
  }

  override remove(id: AnyId): boolean {
    const removed = super.remove(id);
    if (removed) this.note(id, DELETED);
    else this.reads?.ids.add(id);
    return removed;
  }

  /** It would have removed any id, so it counts as reading them all. */
  override clear(): void {
    const draft = this.draft as Draft;
    this.lock(Mode.X);
    for (const id of this.ids()) draft.add(id);
    draft.reads.whole = true;
    super.clear();
  }

  override fill(ids: ArrayLike<AnyId>, pack: (keys: Float64Array) => void, limited?: boolean): void {
    const { draft } = this;
    // Recovery and compaction fill it too, with entries that have their versions already.
    if (draft !== undefined) {
      if (this.strings === undefined) draft.bytes += ids.length * bytesFor(0);
      else for (let i = 0; i < ids.length; i++) draft.bytes += bytesFor(ids[i]);
      checkRoom(this.history, draft.bytes);
      if (!this.keepsBatch) draft.addAll(ids);
    }
    super.fill(ids, pack, limited);
  }

  /** During `fill`: these entries are about to be packed. */
  noteLoad(keys: Float64Array, boxes: Float64Array): void {
    if (this.draft === undefined || !this.keepsBatch) return;
    this.draft.batch = { ids: keys, boxes };
    // Memory that grows once for both is not copied, and may still be refused here.
    this.segment.expect((keys.length * PACKED_BYTES) / this.segment.pageSize);
  }

  /** Whether the arrays that `fill` packs are still good at the commit, and the history can be packed from them too. */
  private get keepsBatch(): boolean {
    const { engine, strings, contents, history } = this;
    const spared = (contents as Contents & Pick<Structure, 'sparesValues'>).sparesValues === true;
    return spared && engine.transaction === undefined && strings === undefined && history.contents.packable;
  }

  override lock(mode: Mode): void {
    super.lock(mode);
    const { reads } = this;
    if (mode === Mode.S && reads !== undefined) reads.whole = true;
  }

  override lockId(id: AnyId, mode: Mode.S | Mode.X): void {
    super.lockId(id, mode);
    const { reads } = this;
    if (reads?.whole === false) reads.ids.add(id);
  }

  /** Apart from `set`, so that the closure costs its direct path no allocation. */
  private setInAction(id: AnyId, value: Value): void {
    this.run(Access.Write, () => this.put(id, value));
  }

  /** A plain call that makes one write commits it at once, with no draft. */
  private runAlone<T>(work: () => T): T {
    if (this.direct) return super.run(Access.Write, work);
    return super.run(Access.Write, () => {
      this.segment.restructure();
      return work();
    });
  }

  private note(id: AnyId, value: Value): void {
    if (this.draft === undefined) this.commitAlone(id, value);
    else this.draft.add(id, typeof value === 'string' && value !== DELETED ? value : undefined);
  }

  private commitAlone(id: AnyId, value: Value): void {
    this.engine.changing = true;
    tick(this.clock);
    beginCommit(this.history);
    commitVersion(this.history, id, value);
  }

  private transactionDraft(): Draft {
    const transaction = this.engine.transaction as NonNullable<typeof this.engine.transaction>;
    transaction.conclusion ??= new Drafts(this.clock);
    const drafts = transaction.conclusion as Drafts;
    return drafts.get(this) ?? (drafts.set(this, new Draft(this, this.history)).get(this) as Draft);
  }

  /** Commits take turns under the restructuring token, so their times are in the order of their log records. */
  private drafting<T>(work: () => T): T {
    const plain = this.engine.transaction === undefined;
    const draft = plain ? new Draft(this, this.history) : this.transactionDraft();
    const { bytes } = draft;
    const { length } = draft.ids;
    if (plain) this.segment.restructure();
    this.draft = draft;
    try {
      const result = work();
      if (plain && (draft.ids.length > 0 || draft.batch !== undefined)) this.commitPlain(draft);
      return result;
    } catch (error) {
      draft.truncate(length, bytes);
      throw error;
    } finally {
      this.draft = undefined;
    }
  }

  private commitPlain(draft: Draft): void {
    if (draft.bytes > 0) checkRoom(this.history, draft.bytes);
    try {
      tick(this.clock);
      draft.commit();
    } catch (error) {
      // Undo cannot take back half a commit.
      this.engine.fail(error);
      throw error;
    }
  }
}
