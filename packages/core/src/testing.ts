// What only tests and benchmarks need. Nothing here is covered by the compatibility promise.

export { backUpFiles } from './file/backup.js';
export { StoreDirectory } from './file/directory.js';
export type { Disk, File } from './file/disk.js';
export { localDisk } from './file/local-disk.js';
export { openFileStore } from './file/open.js';
export { PageFile } from './file/page-file/page-file.js';
export { type PageCache, Pager, RESIDENT_ACCESSES } from './pages/pager.js';
export { RESTART } from './pages/restart.js';
