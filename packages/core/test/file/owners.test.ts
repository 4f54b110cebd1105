import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { Server } from 'node:net';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Table } from '@quoin/core';
import { openStore } from '@quoin/core/node';
import { localDisk, openFileStore } from '@quoin/core/testing';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { code } from '../setting.js';
import { contentsOf, filesIn, freshPath, open, PROGRAM } from './setting.js';

const execute = promisify(execFile);
const argumentsFor = (part, path) => [PROGRAM, JSON.stringify({ part, path })];

const FILES = ['quoin.header', 'quoin.log0', 'quoin.log1', 'quoin.pages'];
const namesIn = (path, start) => fs.readdirSync(path).filter((name) => name.startsWith(start));
const inodesIn = (path) => FILES.map((name) => fs.statSync(join(path, name)).ino);

function remove(path, ...starts) {
  for (const name of starts.flatMap((start) => namesIn(path, start))) fs.rmSync(join(path, name));
}

async function blockedOwner(path) {
  const child = spawn(process.execPath, argumentsFor('block', path));
  onTestFinished(() => void child.kill('SIGKILL'));
  await once(child.stdout, 'data');
  return child;
}

describe.each([
  ['a short path', 'store'],
  ['a path too long for a socket', 'long'.repeat(50)],
])('the owner of a store at %s', (_, name) => {
  it('keeps out a second open in the same process, by any name, until it closes', async () => {
    const path = freshPath(name);
    const { store } = await open(path);
    const alias = freshPath();
    fs.symlinkSync(path, alias);
    await expect(openStore(path)).rejects.toEqual(code('LOCKED'));
    await expect(openStore(alias)).rejects.toEqual(code('LOCKED'));
    await store.close();
    expect(await contentsOf(alias)).toEqual({});
  });

  it('is exactly one of many that race to create it', async () => {
    for (let round = 0; round < 5; round++) {
      const path = freshPath(name);
      const outcomes = await Promise.allSettled(Array.from({ length: 6 }, () => open(path)));
      const refusals = outcomes.filter(({ status }) => status === 'rejected').map(({ reason }) => reason);
      expect(refusals).toEqual(Array(5).fill(code('LOCKED')));
    }
  });

  it('keeps out other processes while it is blocked, and none once it is killed', async () => {
    const path = freshPath(name);
    const child = await blockedOwner(path);
    await expect(openStore(path)).rejects.toEqual(code('LOCKED'));
    child.kill('SIGKILL');
    await once(child, 'close');
    expect(await contentsOf(path)).toEqual({ 1: 'flushed' });
    expect(fs.readdirSync(path).sort()).toEqual(FILES);
  });
});

describe('an owner whose socket no longer answers', () => {
  const displaced = expect.objectContaining({ code: 'QUOIN_IO', message: expect.stringMatching(/taken over/) });
  const commit = ({ store, table }, id, value) => store.transaction((tx) => table.in(tx).set(id, value));

  async function first(path, disk = localDisk) {
    const store = await openFileStore(disk, path, { pageSize: 512, cacheBytes: 1 });
    onTestFinished(() => store.close().catch(() => undefined));
    const owner = { store, table: new Table({ store, name: 'table' }) };
    await commit(owner, 1, 'before');
    return owner;
  }

  it.runIf(process.platform === 'linux')('keeps the store while its process is seen to hold it', async () => {
    const path = freshPath();
    const child = await blockedOwner(path);
    remove(path, 'quoin.lock-');
    await expect(openStore(path)).rejects.toThrow(`already open, in process ${child.pid}`);
    child.kill('SIGKILL');
    await once(child, 'close');
    const inodes = inodesIn(path);
    expect(await contentsOf(path)).toEqual({ 1: 'flushed' });
    expect(inodesIn(path)).toEqual(inodes);
  });

  const WRITES = {
    commit: (owner) => commit(owner, 3, 'late'),
    checkpoint: ({ store }) => store.checkpoint(),
    evict: async ({ table }) => {
      for (let id = 3; id < 500; id++) table.set(id, 'x'.repeat(400));
    },
    close: ({ store, table }) => table.set(3, 'late') && store.close(),
  };

  describe.each([
    ['the socket is removed', ['quoin.lock-'], false],
    ['the claim is removed too', ['quoin.lock-', 'quoin.owner-'], false],
    ['the directory is moved too', ['quoin.lock-'], true],
  ])('and that has been displaced after %s', (_, removed, moved) => {
    it.each(Object.keys(WRITES))('fails to %s, and changes nothing', async (write) => {
      const old = freshPath();
      const path = moved ? `${old}.moved` : old;
      const owner = await first(old);
      remove(old, ...removed);
      fs.renameSync(old, path);
      const second = await open(path);
      await commit(second, 2, 'second');
      await second.store.close();
      const before = filesIn(path);
      await expect(WRITES[write](owner)).rejects.toEqual(displaced);
      await owner.store.close().catch(() => undefined);
      expect(filesIn(path)).toEqual(before);
      expect(await contentsOf(path)).toEqual({ 1: 'before', 2: 'second' });
      expect(fs.readdirSync(path).sort()).toEqual(FILES);
    });
  });

  it.each([false, true])(
    'cannot reach the files with a write that was under way (takeover cut short: %s)',
    async (cut) => {
      const path = freshPath();
      await first(path);
      const descriptors = FILES.map((name) => fs.openSync(join(path, name), 'r+'));
      remove(path, 'quoin.lock-');
      const claim = join(path, namesIn(path, 'quoin.owner-')[0]);
      if (cut) fs.renameSync(claim, `${claim}.revoked`);
      const second = await open(path);
      await commit(second, 2, 'second');
      await second.store.close();
      for (const descriptor of descriptors) {
        fs.writeSync(descriptor, Buffer.alloc(16_384, 1), 0, 16_384, 0);
        fs.closeSync(descriptor);
      }
      expect(await contentsOf(path)).toEqual({ 1: 'before', 2: 'second' });
    },
  );

  it('does not acknowledge a commit if it is displaced during the sync', async () => {
    const path = freshPath();
    let beforeSync = () => {};
    const watched = (name) => {
      const file = localDisk.open(name);
      const sync = file.sync.bind(file);
      return Object.assign(file, { sync: () => sync(beforeSync()) });
    };
    const owner = await first(path, { ...localDisk, open: watched });
    // While the clock stands still, writes trust the last check, so only the sync's own can notice.
    const clock = vi.spyOn(performance, 'now').mockReturnValue(0);
    onTestFinished(() => clock.mockRestore());
    beforeSync = () => remove(path, 'quoin.owner-');
    await expect(commit(owner, 2, 'late')).rejects.toEqual(displaced);
  });

  it('goes on if its directory is only moved', async () => {
    const path = freshPath();
    const owner = await first(path);
    fs.renameSync(path, `${path}.moved`);
    await commit(owner, 2, 'after');
    await owner.store.close();
    expect(await contentsOf(`${path}.moved`)).toEqual({ 1: 'before', 2: 'after' });
  });
});

describe.runIf(process.platform === 'linux')('an owner that was killed in another container', () => {
  it.each([
    ['is known to be dead by its socket', [], true],
    ['may be alive if its socket is gone', ['quoin.lock-'], false],
  ])('%s', async (_, removed, dead) => {
    const path = freshPath();
    const child = await blockedOwner(path);
    child.kill('SIGKILL');
    await once(child, 'close');
    remove(path, ...removed);
    const [claim] = namesIn(path, 'quoin.owner-');
    fs.renameSync(join(path, claim), join(path, claim.replace(/-\w{8}-/, '-00000000-')));
    const [header] = inodesIn(path);
    expect(await contentsOf(path)).toEqual({ 1: 'flushed' });
    expect(inodesIn(path)[0] === header).toBe(dead);
  });
});

describe('a directory', () => {
  it.each([
    ['EPERM', /Unix socket.*local disk.*readOnly/],
    ['ENOTSUP', /Unix socket.*local disk.*readOnly/],
    ['EROFS', /can create nothing.*readOnly/],
  ])('where a socket fails with %s is refused with the reason and a remedy', async (failure, message) => {
    const listen = vi.spyOn(Server.prototype, 'listen').mockImplementation(function () {
      return this.emit('error', Object.assign(new Error(failure), { code: failure, syscall: 'listen' }));
    });
    onTestFinished(() => listen.mockRestore());
    await expect(openStore(freshPath())).rejects.toMatchObject({
      code: 'QUOIN_IO',
      message: expect.stringMatching(message),
    });
  });

  it('counts as empty with what systems and tools leave in it', async () => {
    const strays = ['.gitkeep', '.DS_Store', '._x', 'Thumbs.db', 'desktop.ini', 'Icon\r', '@eaDir'];
    const [path, copy] = [freshPath(), freshPath()];
    for (const folder of [path, copy]) {
      fs.mkdirSync(folder);
      for (const name of strays) fs.writeFileSync(join(folder, name), '');
    }
    const { store, table } = await open(path);
    table.set(1, 'kept');
    await store.backup(copy);
    expect(await contentsOf(copy)).toEqual({ 1: 'kept' });
    expect(fs.readdirSync(copy).sort()).toEqual([...strays, ...FILES].sort());
  });
});

describe('a program that never closes its store', () => {
  it('ends by itself, loses nothing, and is known to have ended even on another machine', async () => {
    const path = freshPath();
    await execute(process.execPath, argumentsFor('end', path));
    const [claim] = namesIn(path, 'quoin.owner-');
    fs.renameSync(join(path, claim), join(path, claim.replace(/-\w{8}-\w{8}-/, '-00000000-00000000-')));
    const inodes = inodesIn(path);
    expect(await contentsOf(path)).toEqual({ 1: 'plain', 2: 'in a later exit listener' });
    expect(inodesIn(path)).toEqual(inodes);
  });

  it('keeps its writes, but not an open transaction, when it calls process.exit', async () => {
    const path = freshPath();
    await execute(process.execPath, argumentsFor('exitInTransaction', path));
    expect(await contentsOf(path)).toEqual({ 1: 'plain' });
  });

  it.each(['fillDisk', 'fillDiskSlowly'])(
    'gets QUOIN_IO once when a file may not grow, and keeps what was acknowledged (%s)',
    async (part) => {
      const path = freshPath();
      const limited = ['-c', 'ulimit -f 600 && exec "$@"', 'sh', process.execPath, ...argumentsFor(part, path)];
      const report = JSON.parse((await execute('sh', limited)).stdout);
      expect(report).toMatchObject({ code: 'QUOIN_IO', message: expect.stringContaining('quoin.log0') });
      expect(report.acknowledged).toBeGreaterThan(0);
      expect(Object.keys(await contentsOf(path)).length - report.acknowledged).toBeOneOf([0, 1]);
    },
  );
});
