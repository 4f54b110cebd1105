import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { Dice } from '../random.js';
import { layoutOf, type Subject } from '../subject.js';
import { inspect } from './player.js';
import { assertPrefix, effectsOf, type Holdings, writeScript } from './script.js';
import { localDisk, openSmallStore } from './small-store.js';
import type { Orders } from './victim.js';

const VICTIM = fileURLToPath(new URL('./victim.js', import.meta.url));
const SCRIPT_LENGTH = 900;
/** Fewer than a script acknowledges, so that the victim is still at work when it is killed. */
const MOST_AWAITED = 600;

/** Kills a victim `delay` ms after each writer has had `enough` effects acknowledged. Returns how many each has had. */
async function runAndKill(orders: Orders, enough: number, delay: number): Promise<number[]> {
  const child = spawn(process.execPath, [VICTIM, JSON.stringify(orders)]);
  const acknowledged = new Array<number>(orders.writers).fill(0);
  let complaints = '';
  let timer: NodeJS.Timeout | undefined;
  child.stderr.on('data', (text) => {
    complaints += text;
  });
  createInterface({ input: child.stdout }).on('line', (line) => {
    const [writer, count] = line.split(' ').map(Number);
    acknowledged[writer] = count;
    if (Math.min(...acknowledged) >= enough) timer ??= setTimeout(() => child.kill('SIGKILL'), delay);
  });
  const [, signal] = await once(child, 'close');
  clearTimeout(timer);
  assert.equal(signal, 'SIGKILL', `The victim ended by itself: ${complaints}`);
  return acknowledged;
}

/**
 * Kills one process after another on the same store, in which `writers` threads write. A copy is examined each time,
 * so that the next victim has to recover the store, and is sometimes killed in the middle of that.
 */
export async function killRepeatedly(subject: Subject, writers: number, rounds: number): Promise<void> {
  const dice = new Dice(writers, layoutOf(subject));
  const folder = mkdtempSync(join(tmpdir(), 'quoin-'));
  const path = join(folder, 'store');
  let before: Holdings[] = [];
  try {
    for (let round = 0; round < rounds; round++) {
      const seed = 1000 * round;
      const early = round % 4 === 2;
      const orders = { subject, path, seed, length: SCRIPT_LENGTH, writers };
      const enough = early ? 0 : 1 + dice.below(MOST_AWAITED * Math.min(subject.effort ?? 1, 1));
      const acknowledged = await runAndKill(orders, enough, dice.below(early ? 60 : 10));

      const copy = join(folder, 'copy');
      if (existsSync(path))
        cpSync(path, copy, { recursive: true, filter: (name) => !/quoin\.(lock|owner)/.test(name) });
      const store = await openSmallStore(localDisk, copy, subject.pageSize);
      const found = await inspect(store, subject, writers).finally(() => store.close());
      rmSync(copy, { recursive: true });
      for (const [writer, holdings] of found.entries()) {
        const effects = effectsOf(writeScript(subject, seed + writer, SCRIPT_LENGTH, { writer, writers }));
        assertPrefix(holdings, before[writer] ?? new Map(), effects, acknowledged[writer], effects.length);
      }
      before = found;
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
