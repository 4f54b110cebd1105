import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { invalid, show } from '../errors.js';
import type { Disk, File, Ownership, StoreFiles } from './disk.js';
import { damaged } from './failures.js';
import { type Checkpoint, writeHeader, writeSyncMark } from './header.js';
import { isOwnershipName } from './ownership/lock.js';

const HEADER = 'quoin.header';
const BODY = ['quoin.pages', 'quoin.log0', 'quoin.log1'];

/** The header is the first file to be made and the last to get its name. Until then it has one of these. */
export const enum PendingHeader {
  Creation = 'quoin.creating',
  Backup = 'quoin.copying',
}

/** What systems and tools leave in a directory that their users take for empty: these, and every hidden name. */
const STRAY_NAME =
  /^(\..*|lost\+found|(eh)?thumbs(_vista)?\.db(:.*)?|desktop\.ini|icon\r|@eadir|__macosx|[$#]recycle(\.bin)?|system volume information|cachedir\.tag)$/is;

export function readPath(path: unknown): string {
  const text = path instanceof URL && path.protocol === 'file:' ? fileURLToPath(path) : path;
  if (typeof text === 'string' && text !== '' && !text.includes('\0')) return resolve(text);
  throw invalid(`The path must be a non-empty string or a file URL, not ${show(path)}.`);
}

export function closeFiles({ header, pages, logs }: StoreFiles): void {
  for (const file of [header, pages, ...logs]) file.close();
}

/** Makes a draft's files durable, and gives them their header. */
export function completeDraft(files: StoreFiles, checkpoint: Checkpoint): void {
  for (const file of [files.pages, ...files.logs]) file.sync();
  writeSyncMark(files.header, checkpoint.mark);
  writeHeader(files.header, checkpoint);
}

function gather(names: string[], open: (name: string) => File): StoreFiles {
  const files: File[] = [];
  try {
    for (const name of names) files.push(open(name));
  } catch (error) {
    for (const file of files) file.close();
    throw error;
  }
  return { header: files[0], pages: files[1], logs: files.slice(2) };
}

/** The directory of a store or a backup. */
export class StoreDirectory {
  readonly disk: Disk;
  readonly path: string;

  constructor(disk: Disk, path: string) {
    this.disk = disk;
    this.path = path;
  }

  /** Whether nothing would be overwritten or mixed up by making a store here. */
  isVacant(): boolean {
    const names = this.disk.list(this.path);
    return names === 'absent' || (names !== 'file' && names.every((name) => STRAY_NAME.test(name)));
  }

  /** Whether a store is here; if not, one may be created. Throws for anything else, and changes nothing. */
  holdsStore(): boolean {
    const listed = this.disk.list(this.path);
    if (listed === 'absent') return false;
    const where = `at ${JSON.stringify(this.path)}`;
    if (listed === 'file') throw damaged(`${where} is not a directory`);
    const names = listed.filter((name) => !STRAY_NAME.test(name) && !isOwnershipName(name));
    if (names.includes(PendingHeader.Backup)) throw damaged(`${where} is a backup that was never finished`);
    const foreign = names.find((name) => name !== PendingHeader.Creation && !BODY.includes(name));
    if (!names.includes(HEADER) && foreign !== undefined) {
      throw damaged(`${where} has no ${HEADER}, and the directory holds other files, such as ${show(foreign)}`);
    }
    if (names.length === 0 || (names.includes(PendingHeader.Creation) && !names.includes(HEADER))) return false;
    const missing = [HEADER, ...BODY].find((name) => !names.includes(name));
    if (missing !== undefined) throw damaged(`${where} has lost its file ${missing}`);
    return true;
  }

  /** Makes the directory and its parents, durably. One that exists may be new too, so every level is synced. */
  make(path = this.path): void {
    const parent = dirname(path);
    if (parent === path) return;
    this.make(parent);
    this.disk.makeDirectory(path);
    this.disk.syncDirectory(parent);
  }

  lock(): Promise<Ownership> {
    return this.disk.lock(this.path, [HEADER, ...BODY]);
  }

  /** Whether an owner has the store open, or has ended without closing it. */
  hasOwner(): boolean {
    const names = this.disk.list(this.path);
    return typeof names !== 'string' && names.some(isOwnershipName);
  }

  open(readOnly = false): StoreFiles {
    return gather([HEADER, ...BODY], (name) => this.disk.open(join(this.path, name), readOnly));
  }

  /** Creates the files, empty. They are no store until `publish`. */
  draft(draft: PendingHeader): StoreFiles {
    return gather([draft, ...BODY], (name) => {
      const file = this.disk.create(join(this.path, name));
      if (name === draft) this.disk.syncDirectory(this.path);
      return file;
    });
  }

  /** Turns a draft whose header has been written into a store, in one step. */
  publish(draft: PendingHeader): void {
    this.disk.syncDirectory(this.path);
    this.disk.rename(join(this.path, draft), join(this.path, HEADER));
    this.disk.syncDirectory(this.path);
  }

  /** Removes what an unfinished draft has left, if there is one. */
  discard(draft: PendingHeader): void {
    const names = this.disk.list(this.path);
    if (typeof names === 'string' || !names.includes(draft)) return;
    for (const name of BODY) this.disk.remove(join(this.path, name));
    this.disk.syncDirectory(this.path);
    this.disk.remove(join(this.path, draft));
  }
}
