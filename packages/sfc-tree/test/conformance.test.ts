import { describeConformance, describeCrashes, describeHardInputs, describeSerializability } from '@quoin/conformance';

const bounds = [0, 0, 100, 100];

const subject = (options: Record<string, unknown>, effort: number) => ({
  module: new URL('../dist/bundle/index.js', import.meta.url).href,
  className: 'SFCTree',
  boxes: false,
  options,
  effort,
});

const everyCurve = [
  subject({ bounds }, 0.5),
  subject({ bounds: [10, 20, 90, 70], curve: 'z', order: 4, composition: false }, 0.2),
  subject({ space: 'geographic', curve: 'gray', ids: 'string', bitmap: true }, 0.2),
  subject({ bounds, curve: 'scan', order: 6, bitmap: true, extraCurves: ['hilbert', 'sweep'] }, 0.2),
  subject({ space: 'geographic', curve: 'sweep' }, 0.2),
];

for (const [i, one] of everyCurve.entries()) {
  describeConformance(one);
  describeSerializability(one);
  // Recovery replays operations, whatever the curve. The quick run takes the plain tree, and one with every further part.
  if (i === 0 || one.options.extraCurves || process.env.QUOIN_LONG) describeCrashes(one);
}
describeConformance(subject({ space: 'geographic' }, 0.2));
// Nearly all points lie outside these bounds, so the grid is refitted under the suites.
describeCrashes(subject({ bounds: [0, 0, 1, 1] }, 0.2));
describeHardInputs(subject({ bounds }, 1));
