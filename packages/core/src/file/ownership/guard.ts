import { QuoinError } from '../../errors.js';
import { threadLiveness } from '../../threads/liveness.js';
import type { Claim, File, StoreFiles } from '../disk.js';
import { ClaimWatch } from './claim.js';

/** Writes in a burst share one check. Taking a store over lasts longer than this. */
const TRUSTED_MS = 0.25;

/**
 * Files that stop working once the store has another owner. A write or a truncation looks first. A sync looks
 * afterwards, so that whatever it lets be acknowledged was in the files before any other owner read them.
 * `thread` is the liveness mark of the thread that holds the lock, if that can end before this one.
 */
export function whileOwned(files: StoreFiles, claim: Claim | undefined, thread?: [number, number]): StoreFiles {
  if (claim === undefined) return files;
  let watch: ClaimWatch | undefined = new ClaimWatch(claim);
  let trustedUntil = 0;
  const check = (): void => {
    const began = performance.now();
    if (thread !== undefined && !threadLiveness.isAlive(...thread)) {
      throw new QuoinError('QUOIN_IO', 'The thread that opened the store has ended, so the store must be reopened.');
    }
    watch?.assertHeld();
    trustedUntil = began + TRUSTED_MS;
  };
  const guard = (file: File): File => ({
    size: () => file.size(),
    identity: file.identity?.bind(file),
    read: (words, offset) => file.read(words, offset),
    write(words, offset) {
      if (performance.now() >= trustedUntil) check();
      file.write(words, offset);
    },
    truncate(size) {
      check();
      file.truncate(size);
    },
    sync() {
      file.sync();
      check();
    },
    close() {
      file.close();
      watch?.close();
      watch = undefined;
    },
  });
  return { header: guard(files.header), pages: guard(files.pages), logs: files.logs.map(guard) };
}
