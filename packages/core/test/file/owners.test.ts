import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, symlinkSync } from 'node:fs';
import { promisify } from 'node:util';
import { openStore } from '@quoin/core/node';
import { describe, expect, it, onTestFinished } from 'vitest';
import { code } from '../setting.js';
import { contentsOf, freshPath, open, PROGRAM } from './setting.js';

const execute = promisify(execFile);
const argumentsFor = (part, path) => [PROGRAM, JSON.stringify({ part, path })];

describe.each([
  ['a short path', 'store'],
  ['a path too long for a socket', 'long'.repeat(50)],
])('the owner of a store at %s', (_, name) => {
  it('keeps out a second open in the same process, by any name, until it closes', async () => {
    const path = freshPath(name);
    const { store } = await open(path);
    const alias = freshPath();
    symlinkSync(path, alias);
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
    const child = spawn(process.execPath, argumentsFor('block', path));
    onTestFinished(() => void child.kill('SIGKILL'));
    await once(child.stdout, 'data');
    await expect(openStore(path)).rejects.toEqual(code('LOCKED'));
    child.kill('SIGKILL');
    await once(child, 'close');
    expect(await contentsOf(path)).toEqual({ 1: 'flushed' });
    expect(readdirSync(path).sort()).toEqual(['quoin.header', 'quoin.log0', 'quoin.log1', 'quoin.pages']);
  });
});

describe('a program that never closes its store', () => {
  it('ends by itself and loses nothing', async () => {
    const path = freshPath();
    await execute(process.execPath, argumentsFor('end', path));
    expect(await contentsOf(path)).toEqual({ 1: 'plain', 2: 'in a later exit listener' });
  });

  it('keeps its writes, but not an open transaction, when it calls process.exit', async () => {
    const path = freshPath();
    await execute(process.execPath, argumentsFor('exitInTransaction', path));
    expect(await contentsOf(path)).toEqual({ 1: 'plain' });
  });

  it('gets QUOIN_IO when a file may not grow, and keeps what was acknowledged', async () => {
    const path = freshPath();
    const limited = ['-c', 'ulimit -f 600 && exec "$@"', 'sh', process.execPath, ...argumentsFor('fillDisk', path)];
    const report = JSON.parse((await execute('sh', limited)).stdout);
    expect(report).toMatchObject({ code: 'QUOIN_IO', message: expect.stringContaining('quoin.log0') });
    expect(report.acknowledged).toBeGreaterThan(10);
    expect(Object.keys(await contentsOf(path)).length - report.acknowledged).toBeOneOf([0, 1]);
  });
});
