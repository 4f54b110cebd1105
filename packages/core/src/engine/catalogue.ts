import { Builder, ByteBuffer } from 'flatbuffers';
import { asFull, invalid, QuoinError, show } from '../errors.js';
import { buildEntry, type Entry, encodeEntry, readEntry, type Settings } from '../format/entry.js';
import { Catalogue as CatalogueTable } from '../format/generated/catalogue.js';
import type { Entry as EntryTable } from '../format/generated/entry.js';
import { Mode } from '../locks/modes.js';
import { Operation } from '../log/operations.js';
import { Header } from '../pages/allocator.js';
import { readChain, writeChain } from '../pages/chain.js';
import { Meta, Segment } from '../pages/segment.js';
import { WordBuffer } from '../pages/words.js';
import { Backlog } from './backlog.js';
import { Collection, type KindExtensions } from './collection.js';
import { compactCollection } from './compaction.js';
import { Access, type Engine } from './engine.js';
import { type Contents, type Kind, knownKind } from './kind.js';

/** The word of the catalogue's meta page that names its chain. */
const CHAIN = 0;

interface Listing {
  entries: Entry[];
  lastSerial: number;
}

/** What a program asks for when it names a collection. */
export interface CollectionRequest<C extends Contents> {
  readonly kind: Kind<C>;
  readonly name: string;
  readonly parent: number;
  /** The options that were given, which an existing collection must agree with. */
  readonly given: Record<string, unknown>;
  /** The settings of a new collection. */
  settings(pageSize: number): Settings;
}

const sameSetting = (stored: unknown, given: unknown): boolean =>
  Array.isArray(stored) && typeof given === 'object' && given !== null
    ? stored.length === (given as ArrayLike<unknown>).length &&
      stored.every((value, i) => value === (given as ArrayLike<unknown>)[i])
    : stored === given;

function checkAgreement(entry: Entry, { kind, given }: CollectionRequest<Contents>): void {
  const name = show(entry.name);
  if (entry.type !== kind.type) throw invalid(`The name ${name} belongs to a ${entry.type}, not to a ${kind.type}.`);
  for (const option of ['ids', ...kind.options]) {
    if (given[option] === undefined || sameSetting(entry.settings[option], given[option])) continue;
    const stored = show(entry.settings[option]);
    throw invalid(`Option ${option} is ${show(given[option])}, but ${name} was created with ${stored}.`);
  }
}

/** The named collections of a store. */
export class Catalogue {
  readonly engine: Engine;

  constructor(engine: Engine) {
    this.engine = engine;
    engine.onDrop = () => this.forgetDropped();
  }

  /** Opens a collection, creating it if need be. */
  open<C extends Contents>(wanted: CollectionRequest<C>): Collection<C> {
    const { engine } = this;
    // Opening may write: it creates, or it finishes a recovery. So it takes the token before it looks.
    engine.refusal?.();
    return engine.run(Access.Upkeep, () => {
      const listing = this.read();
      let entry = listing.entries.find(({ name, parent }) => name === wanted.name && parent === wanted.parent);
      if (entry !== undefined) {
        checkAgreement(entry, wanted);
      } else {
        const settings = wanted.settings(engine.pager.pageSize);
        const { name, parent, kind } = wanted;
        const refusal = engine.refusal?.();
        // An empty part that an older collection lacks is made in memory, and saved by the checkpoint that ends a stall.
        if (refusal !== undefined && parent === 0) {
          throw new QuoinError(
            refusal.code,
            `The ${kind.type} ${show(name)} does not exist and cannot be created. ${refusal.message}`,
          );
        }
        engine.allocator.checkRoom();
        entry = this.add({ serial: listing.lastSerial + 1, name, type: kind.type, settings, parent, metaPage: 0 });
        if (refusal === undefined) engine.redo?.addCreate(entry.serial, encodeEntry(entry));
      }
      return this.attach(entry, wanted.kind);
    });
  }

  /** Drops a collection and its parts. Returns their serials. If it is not `logged`, the caller makes it durable. */
  drop(name: string, logged = true): number[] {
    const { engine } = this;
    return engine.run(logged ? Access.Compound : Access.Upkeep, () => {
      const { entries } = this.read();
      const whole = entries.find((entry) => entry.name === name && entry.parent === 0);
      const doomed = entries.filter((entry) => entry === whole || entry.parent === whole?.serial);
      for (const { serial } of doomed) {
        engine.locking?.start(serial, Mode.X);
        engine.locking?.acquire();
      }
      for (const { serial } of doomed) {
        engine.latches?.isolate();
        this.remove(serial);
        if (logged) engine.redo?.addWhole(serial, Operation.Drop);
      }
      return doomed.map(({ serial }) => serial);
    });
  }

  /** Verifies who owns each page, and every collection whose code is loaded. */
  check(): void {
    const { engine } = this;
    engine.run(Access.Upkeep, () => {
      engine.latches?.isolate();
      const { entries } = this.read();
      const own = engine.allocator.header(Header.Catalogue);
      engine.allocator.check(new Set([own, ...entries.map((entry) => entry.metaPage)]));
      for (const entry of entries) {
        const kind = knownKind(entry.type);
        if (kind !== undefined) this.attach(entry, kind).check();
      }
    });
  }

  /** Rebuilds, one at each step, the collections whose code is loaded and that take over `slack` times the room they need. */
  *compact(slack: number): Generator<void> {
    const { engine } = this;
    for (const { serial } of engine.run(Access.Read, () => this.read()).entries) {
      engine.run(Access.Upkeep, () => {
        const entry = this.read().entries.find((listed) => listed.serial === serial);
        const kind = entry && knownKind(entry.type);
        if (entry === undefined || !kind?.rebuildable) return;
        engine.latches?.isolate();
        compactCollection(this.attach(entry, kind), kind, slack);
      });
      yield;
    }
  }

  /** A step: the entries as they stand. */
  read(): Listing {
    const meta = this.engine.allocator.header(Header.Catalogue);
    if (meta === 0) return { entries: [], lastSerial: 0 };
    const bytes = readChain(this.segment(meta), CHAIN).bytesAt(0);
    const table = CatalogueTable.getRootAsCatalogue(new ByteBuffer(bytes));
    const entries = Array.from({ length: table.entriesLength() }, (_, i) => readEntry(table.entries(i) as EntryTable));
    return { entries, lastSerial: table.lastSerial() };
  }

  /** A step: lists a collection and gives it a meta page. Its structure is laid out when it is first opened. */
  add(described: Entry): Entry {
    const { entries } = this.read();
    this.engine.changing = true;
    const entry = { ...described, metaPage: this.engine.allocator.allocate(0) };
    this.write({ entries: [...entries, entry], lastSerial: entry.serial });
    this.engine.changing = false;
    return entry;
  }

  /** A step: frees a collection's pages and unlists it. */
  remove(serial: number): void {
    const { entries, lastSerial } = this.read();
    this.engine.changing = true;
    for (const entry of entries) if (entry.serial === serial) this.segment(entry.metaPage).drop();
    this.write({ entries: entries.filter((entry) => entry.serial !== serial), lastSerial });
    this.engine.changing = false;
    this.forgetDropped();
  }

  private segment(metaPage: number): Segment {
    return new Segment(this.engine.allocator, metaPage);
  }

  private write({ entries, lastSerial }: Listing): void {
    const { allocator } = this.engine;
    const builder = new Builder(256);
    const built = entries.map((entry) => buildEntry(builder, entry));
    builder.finish(
      CatalogueTable.createCatalogue(builder, CatalogueTable.createEntriesVector(builder, built), lastSerial),
    );
    const content = new WordBuffer();
    content.addBytes(builder.asUint8Array());
    if (allocator.header(Header.Catalogue) === 0) allocator.setHeader(Header.Catalogue, allocator.allocate(0));
    writeChain(this.segment(allocator.header(Header.Catalogue)), CHAIN, content);
  }

  private attach<C extends Contents>(entry: Entry, kind: Kind<C> & KindExtensions): Collection<C> {
    const { engine } = this;
    const open = engine.collections.get(entry.serial);
    if (open !== undefined) return open as Collection<C>;
    const segment = this.segment(entry.metaPage);
    const recovered = segment.metaWord(Meta.Backlog) !== 0;
    const collection = new (kind.Collection ?? Collection)(engine, entry, kind) as Collection<C>;
    if (!recovered && collection.ready) return collection;

    // Nothing here is logged: until a checkpoint holds the result, the last one and the log still hold the cause.
    engine.latches?.isolate();
    const upgrading = !collection.ready && segment.metaWord(Meta.Format) !== 0;
    try {
      engine.unrecorded(() => {
        engine.changing = true;
        const backlog = new Backlog(collection, kind);
        collection.makeReady();
        backlog.apply();
      });
    } catch (error) {
      engine.fail(asFull(error));
      throw error;
    }
    if (recovered || upgrading) engine.journal?.noteReplay();
    engine.changing = false;
    return collection;
  }

  private forgetDropped(): void {
    const listed = new Set(this.read().entries.map((entry) => entry.serial));
    for (const [serial, collection] of this.engine.collections) {
      if (listed.has(serial)) continue;
      (collection as Collection).dropped = true;
      this.engine.collections.delete(serial);
      this.engine.wake();
    }
  }
}
