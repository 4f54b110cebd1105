import {
  Dice,
  describeConformance,
  describeCrashes,
  describeSerializability,
  isLongRun,
  layoutOf,
  openIndex,
} from '@quoin/conformance';
import { expect, it } from 'vitest';

export const POLICIES = ['D/fp', 'A/fp', 'D/cp', 'CB/cp'] as const;
const DIMENSIONS = [1, 2, 3, 12];

/**
 * Runs the shared suites on every policy and number of dimensions. A quick run takes a diagonal of the 16 pairs for each
 * suite. The costlier suites take the even or the odd half of theirs, as `shift` is 0 or 1.
 */
export function describeMatrix(file: string, shift: number): void {
  const module = new URL(file, import.meta.url).href;
  for (const [row, policy] of POLICIES.entries()) {
    for (const [column, dimensions] of DIMENSIONS.entries()) {
      const subject = { module, className: 'HBTree', boxes: false, options: { policy, dimensions }, effort: 0.2 };
      for (const [position, suite] of [describeConformance, describeCrashes, describeSerializability].entries()) {
        const chosen =
          position === 0 ? (row + column + shift) % 4 === 0 : (row + column) % 4 === position && row % 2 === shift;
        if (isLongRun() || chosen) suite(subject);
      }
      it(`${policy} in ${dimensions} dimensions is at least four levels deep at the size of the suites`, async () => {
        const index = await openIndex(subject);
        const dice = new Dice(row, layoutOf(subject));
        for (let id = 0; id < 250; id++) index.set(id, dice.point());
        for (const point of index.values()) index.nearest(point);
        expect(index.stats().height).toBeGreaterThanOrEqual(4);
      });
    }
  }
}
