import { describeConformance, describeCrashes, describeHardInputs, describeSerializability } from '@quoin/conformance';

const subject = (options, effort) => ({
  module: new URL('../dist/bundle/index.js', import.meta.url).href,
  className: 'Dime',
  boxes: false,
  options,
  effort,
});

const bounds = [0, 0, 100, 100];

describeConformance(subject({ bounds }, 0.3));
describeConformance(subject({ component: 'hb', phases: 2, ids: 'string' }, 0.15));
describeConformance(subject({ component: 'zr', phases: 5, space: 'geographic', ttl: 1e12 }, 0.15));
describeHardInputs(subject({ bounds }, 0.2));
describeSerializability(subject({ bounds, phaseLength: 0 }, 0.3));
describeCrashes(subject({ bounds, phaseLength: 0, ttl: 1e12 }, 0.15));
