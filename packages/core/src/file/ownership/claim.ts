import * as fs from 'node:fs';
import { join } from 'node:path';
import { QuoinError } from '../../errors.js';
import { atExit } from '../../threads/exit.js';
import type { Claim, Ownership } from '../disk.js';
import { isLackOfRoom, locked, systemCode } from '../failures.js';
import { claimName, identityAt, isClaimName, judgeClaimant, markExited } from './claimant.js';

/** Starts the names of claims, of revoked claims, and of the copies that a takeover makes. */
export const OWNER_PREFIX = 'quoin.owner-';
const REVOKED = '.revoked';

const ownerFiles = (directory: string): string[] =>
  fs.readdirSync(directory).filter((name) => name.startsWith(OWNER_PREFIX));

/** The types that Linux gives ext4, XFS, Btrfs, F2FS, ZFS, tmpfs and overlayfs, whose cached names are never stale. */
const LOCAL_TYPES = [0xef53, 0x58465342, 0x9123683e, 0xf2f52010, 0x2fc12fc1, 0x01021994, 0x794c7630];

function isLocal(directory: string): boolean {
  try {
    return process.platform === 'linux' && LOCAL_TYPES.includes(fs.statfsSync(directory).type);
  } catch {
    return false;
  }
}

/** Finds out whether a claim stands. One that does is an empty file under its first name. */
export class ClaimWatch {
  private readonly claim: Claim;
  private readonly path: string;
  private readonly local: boolean;
  private readonly descriptor: number;
  private readonly byte = new Uint8Array(1);

  constructor(claim: Claim) {
    this.claim = claim;
    this.path = join(claim.directory, claim.name);
    this.local = isLocal(claim.directory);
    try {
      this.descriptor = fs.openSync(this.path, 'r');
    } catch (cause) {
      throw this.lost(cause);
    }
  }

  /** Unless the disk is local, the file is opened anew, which makes a shared folder ask its host instead of its cache. */
  assertHeld(): void {
    if (this.local && fs.existsSync(this.path)) return;
    const { directory, identity } = this.claim;
    let descriptor = this.descriptor;
    try {
      descriptor = fs.openSync(this.path, 'r');
    } catch (cause) {
      // If the directory itself has been moved or removed, only the open descriptor can tell.
      if (systemCode(cause) === 'ENOENT' && identityAt(directory) === identity) throw this.lost(cause);
    }
    try {
      if (fs.readSync(descriptor, this.byte, 0, 1, 0) > 0) throw this.lost();
    } finally {
      if (descriptor !== this.descriptor) fs.closeSync(descriptor);
    }
  }

  close(): void {
    fs.closeSync(this.descriptor);
  }

  private lost(cause?: unknown): QuoinError {
    const { directory, name } = this.claim;
    const what = `Another owner has taken over the store at ${JSON.stringify(directory)}, or its file ${name} was removed`;
    return new QuoinError('QUOIN_IO', `${what}. This handle can write no more: close it.`, { cause });
  }
}

/** Ignores that the file is gone: its owner has left, or has been revoked by another. */
function unlessGone(change: () => void): void {
  try {
    change();
  } catch (error) {
    if (systemCode(error) !== 'ENOENT') throw error;
  }
}

/** The file stays until the store's files are replaced, so that a takeover that is cut short is finished by the next. */
function revoke(path: string): void {
  fs.renameSync(path, path + REVOKED);
  try {
    fs.truncateSync(path + REVOKED, 1);
  } catch {
    // The length only tells an owner whose directory has been moved.
  }
}

/** Puts a copy in a file's place, so that whoever has the file open writes to one that nobody will read. */
function replace({ directory, name: claim }: Claim, name: string, watch: ClaimWatch): void {
  const [path, copy] = [join(directory, name), join(directory, `${claim}.${name}`)];
  try {
    const { uid, gid } = fs.statSync(path);
    fs.copyFileSync(path, copy, fs.constants.COPYFILE_FICLONE);
    const descriptor = fs.openSync(copy, 'r+');
    try {
      if (process.getuid?.() === 0 && fs.fstatSync(descriptor).uid !== uid) fs.fchownSync(descriptor, uid, gid);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    // An opener that revokes this claim after the check also removes the copy, so no late rename can reach its files.
    watch.assertHeld();
    fs.renameSync(copy, path);
  } catch (error) {
    fs.rmSync(copy, { force: true });
    // With no room for a copy, the former owner is held back only by the check that it makes before it writes.
    if (!isLackOfRoom(error)) throw error;
  }
}

function takeOver(claim: Claim, watch: ClaimWatch, files: readonly string[], refused: ReadonlySet<string>): void {
  const { directory } = claim;
  for (const name of ownerFiles(directory)) {
    if (name === claim.name || !isClaimName(name)) continue;
    const verdict = judgeClaimant(directory, name, refused);
    if (verdict === 'alive') throw locked(directory, `, in process ${name.split('-').pop()}`);
    unlessGone(() => (verdict === 'dead' ? fs.unlinkSync : revoke)(join(directory, name)));
  }
  const left = ownerFiles(directory).filter((name) => !isClaimName(name));
  const revoked = left.filter((name) => name.endsWith(REVOKED));
  for (const name of left) if (!revoked.includes(name)) fs.rmSync(join(directory, name), { force: true });
  if (revoked.length === 0) return;
  for (const name of files) unlessGone(() => replace(claim, name, watch));
  watch.assertHeld();
  for (const name of revoked) fs.rmSync(join(directory, name), { force: true });
}

/**
 * Backs up the lock, which a living owner can lose. The new owner leaves a claim in the directory and deals with any
 * that it finds: it gives way to an owner that is surely alive, and cuts off from `files` one that may be.
 */
export function stakeClaim(
  directory: string,
  id: string,
  files: readonly string[],
  refused: ReadonlySet<string>,
): Ownership {
  const claim = { directory, name: claimName(directory, id), identity: identityAt(directory) };
  const path = join(directory, claim.name);
  fs.closeSync(fs.openSync(path, 'wx'));
  const watch = new ClaimWatch(claim);
  const cancelExit = atExit(() => markExited(path));
  const release = (): void => {
    cancelExit();
    watch.close();
    fs.rmSync(path, { force: true });
  };
  try {
    takeOver(claim, watch, files, refused);
  } catch (error) {
    release();
    throw error;
  }
  return { claim, release };
}
