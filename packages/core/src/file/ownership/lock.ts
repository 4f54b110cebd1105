import { QuoinError } from '../../errors.js';
import type { Ownership } from '../disk.js';
import { diskError, locked, systemCode } from '../failures.js';
import { OWNER_PREFIX, stakeClaim } from './claim.js';
import { isLockName, listenAsOwner, type OwnerSocket } from './socket.js';

export const isOwnershipName = (name: string): boolean => isLockName(name) || name.startsWith(OWNER_PREFIX);

const READ_ONLY = 'open it with readOnly: true, which takes no lock';
/** What systems say when a file system cannot hold a socket, or a sandbox forbids one. */
const NO_SOCKETS = ['EPERM', 'ENOTSUP', 'EOPNOTSUPP', 'EINVAL', 'ENOSYS', 'EAFNOSUPPORT', 'EADDRNOTAVAIL', 'EIO'];

function explain(directory: string, cause: unknown): QuoinError {
  if (cause instanceof QuoinError) return cause;
  const { code = '', syscall } = cause as NodeJS.ErrnoException;
  const refusal = (why: string): QuoinError =>
    new QuoinError('QUOIN_IO', `Could not lock ${JSON.stringify(directory)} (${code}): ${why}.`, { cause });
  if (code === 'EADDRINUSE') return locked(directory);
  if (['EACCES', 'EROFS', 'ENOSPC', 'EDQUOT'].includes(code)) {
    return refusal(
      `the lock is a socket in that directory, where this process can create nothing. To read the store, ${READ_ONLY}`,
    );
  }
  if (syscall !== 'listen' || !NO_SOCKETS.includes(systemCode(cause) ?? '')) return diskError('lock', directory, cause);
  return refusal(
    'the lock is a Unix socket in that directory, and none can be made there, as on FAT, on network drives, in the ' +
      `shared folders of virtual machines and in some sandboxes. Move the store to a local disk or a Docker volume, or ${READ_ONLY}`,
  );
}

/** Ownership is a socket, which keeps rivals out, and a claim, which keeps the store safe if the socket fails to. */
export async function lockDirectory(directory: string, files: readonly string[]): Promise<Ownership> {
  let socket: OwnerSocket | undefined;
  try {
    const refused = new Set<string>();
    socket = await listenAsOwner(directory, refused);
    const { claim, release } = stakeClaim(directory, socket.id, files, refused);
    const { close } = socket;
    return {
      claim,
      release() {
        try {
          release();
        } finally {
          close();
        }
      },
    };
  } catch (error) {
    socket?.close();
    throw explain(directory, error);
  }
}
