import { describeConformance, describeHardInputs, describeSerializability } from '@quoin/conformance';

const subject = (options: Record<string, unknown>, effort: number, pageSize = 512) => ({
  module: new URL('../dist/bundle/index.js', import.meta.url).href,
  className: 'ZRTree',
  boxes: true,
  options,
  effort,
  pageSize,
});

const plane = subject({}, 0.7);
const globe = subject({ space: 'geographic', ids: 'string' }, 0.3);

describeConformance(plane);
describeConformance(globe);
describeConformance(subject({ dimensions: 1 }, 0.2));
describeConformance(subject({ dimensions: 3 }, 0.2));
describeConformance(subject({ dimensions: 8 }, 0.2, 1024));
describeHardInputs(plane);
describeSerializability(plane);
describeSerializability(globe);
