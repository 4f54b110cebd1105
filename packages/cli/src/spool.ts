import { randomUUID } from 'node:crypto';
import { type FileHandle, open, unlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Keeps batches of JSON values on disk, in a file with no name that goes when the process does. */
export class Spool<T> {
  private readonly file: FileHandle;
  private readonly lengths: number[] = [];

  private constructor(file: FileHandle) {
    this.file = file;
  }

  static async create<T>(): Promise<Spool<T>> {
    const path = join(tmpdir(), `quoin-${randomUUID()}`);
    const file = await open(path, 'ax+', 0o600);
    await unlink(path);
    return new Spool(file);
  }

  async add(batch: T[]): Promise<void> {
    const bytes = Buffer.from(JSON.stringify(batch));
    await this.file.appendFile(bytes);
    this.lengths.push(bytes.length);
  }

  async *batches(): AsyncGenerator<T[]> {
    let position = 0;
    for (const length of this.lengths) {
      const { buffer } = await this.file.read(Buffer.alloc(length), 0, length, position);
      position += length;
      yield JSON.parse(buffer.toString());
    }
  }

  close(): Promise<void> {
    return this.file.close();
  }
}
