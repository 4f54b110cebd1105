/** An open file. Offsets and sizes are in bytes. A failure is a `QUOIN_IO`. */
export interface File {
  size(): number;
  /** What tells it from every other open file, on a disk where a path can come to name another. */
  identity?(): string;
  /** Fills `words`, and returns false if the file ends first. */
  read(words: Int32Array, offset: number): boolean;
  write(words: Int32Array, offset: number): void;
  truncate(size: number): void;
  /** Returns once all earlier writes and the size would survive a power failure. */
  sync(): void;
  close(): void;
}

export interface StoreFiles {
  readonly header: File;
  readonly pages: File;
  readonly logs: readonly File[];
}

/** The file by which an owner's threads can tell that the store is still theirs. */
export interface Claim {
  readonly directory: string;
  readonly name: string;
  /** Of the directory. */
  readonly identity: string | undefined;
}

export interface Ownership {
  /** Absent on a disk whose lock cannot be lost. */
  readonly claim?: Claim;
  release(): void;
}

/** All that a store asks of a file system, so that tests can supply one that fails. Paths are absolute. */
export interface Disk {
  /** The names in a directory; `'absent'` if nothing has that path, and `'file'` if something else has. */
  list(directory: string): string[] | 'absent' | 'file';
  /** Makes a directory whose parent exists, unless it is there already. */
  makeDirectory(directory: string): void;
  /** Makes the names in a directory durable. */
  syncDirectory(directory: string): void;
  open(path: string, readOnly?: boolean): File;
  /** Makes an empty file. The name must be unused. */
  create(path: string): File;
  rename(from: string, to: string): void;
  remove(path: string): void;
  /** Makes the caller a directory's only owner, or throws `QUOIN_LOCKED`. No earlier owner can then change `files`. */
  lock(directory: string, files: readonly string[]): Promise<Ownership>;
}
