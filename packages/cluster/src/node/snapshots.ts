// A snapshot is the files of a backup of a partition's store, as pieces, and then a message that lists them.
import { createReadStream } from 'node:fs';
import { mkdir, open, readdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { type Found, isOutOfTurn } from '../nats/link.js';
import type { Scope } from '../nats/waiting.js';
import { fieldsIn, isCount, isFields, isListOf } from '../protocol/json.js';
import { isStored, loadPieces, pieceBytes, type Stored, storePieces } from '../protocol/pieces.js';
import type { Cluster } from '../protocol/settings.js';

type StoredFile = Stored & { readonly name: string };

export interface Snapshot {
  /** It has the entries of the log up to this one, and perhaps some more. */
  readonly position: number;
  readonly files: readonly StoredFile[];
}

const isFile = (file: unknown): file is StoredFile =>
  isFields(file) && typeof file.name === 'string' && /^\w[\w.-]*$/.test(file.name) && isStored(file);

export const removeFolder = (path: string): Promise<void> => rm(path, { recursive: true, force: true });

export function latestSnapshot(cluster: Cluster, partition: number, scope: Scope): Promise<Found<Snapshot>> {
  const { stream, subject } = cluster.names.snapshots(partition);
  return scope.retry(() =>
    cluster.link.lastValid(stream, subject, ({ data }) => {
      const { cluster: id, position, files } = fieldsIn(data);
      return id === cluster.settings.id && isCount(position) && isListOf(files, isFile)
        ? { position, files }
        : undefined;
    }),
  );
}

export async function uploadFiles(
  cluster: Cluster,
  partition: number,
  folder: string,
  scope: Scope,
): Promise<StoredFile[]> {
  const files: StoredFile[] = [];
  for (const name of await readdir(folder)) {
    const pieces = createReadStream(join(folder, name), { highWaterMark: pieceBytes(cluster) });
    files.push({ name, ...(await storePieces(cluster, partition, pieces, scope)) });
  }
  return files;
}

/** Does nothing if a snapshot has come since the message `after`, so a former owner cannot hide a newer one. */
export async function announce(
  { link, names, settings }: Cluster,
  partition: number,
  snapshot: Snapshot,
  after: number,
  scope: Scope,
): Promise<void> {
  const message = JSON.stringify({ cluster: settings.id, ...snapshot });
  await scope.retry(() =>
    link.streams
      .publish(names.snapshots(partition).subject, message, { expect: { lastSubjectSequence: after } })
      .catch((error) => (isOutOfTurn(error) ? undefined : Promise.reject(error))),
  );
}

/** Makes a store at `path`, which is whole or absent after a crash. */
export async function download(
  cluster: Cluster,
  partition: number,
  { files }: Snapshot,
  path: string,
  scope: Scope,
): Promise<void> {
  const draft = `${path}.download`;
  await removeFolder(draft);
  await mkdir(draft);
  for (const stored of files) {
    const file = await open(join(draft, stored.name), 'w');
    try {
      for await (const [piece, offset] of loadPieces(cluster, partition, stored, scope)) {
        for (let at = 0; at < piece.length; ) {
          at += (await file.write(piece, at, piece.length - at, offset + at)).bytesWritten;
        }
      }
      await file.sync();
    } finally {
      await file.close();
    }
  }
  await rename(draft, path);
}
