import assert from 'node:assert/strict';
import { describe, it } from 'vitest';
import { isLongRun, labelOf, type Subject, scaled } from '../subject.js';
import { killRepeatedly } from './kills.js';
import { sweepCrashes } from './power-failures.js';
import { writeScript } from './script.js';

const SCRIPT_LENGTH = 90;
/** The share of I/O steps at which a quick run at full effort crashes. */
const QUICK_SHARE = 0.04;

/** After a crash, `check()` passes and the contents are a prefix of the history that holds all that was acknowledged. */
export function describeCrashes(subject: Subject): void {
  describe(`${labelOf(subject)} keeps every acknowledged write`, () => {
    for (let seed = 1; seed <= (isLongRun() ? 4 : 1); seed++) {
      it(`when the power fails, with seed ${seed}`, async () => {
        const script = writeScript(subject, seed, SCRIPT_LENGTH);
        const share = isLongRun() ? 1 : QUICK_SHARE * (subject.effort ?? 1);
        assert.ok((await sweepCrashes({ subject, seed, script, share, shared: seed % 2 === 0 })) > 5);
      });
    }
    it('when its process is killed', () => killRepeatedly(subject, 1, scaled(subject, 4)));
    if (scaled(subject, 4) === 1) return;
    it('when a process with three writing threads is killed', () => killRepeatedly(subject, 3, scaled(subject, 2)));
  });
}
