import {
  describeConformance,
  describeCrashes,
  describeHardInputs,
  describeSerializability,
  isLongRun,
  withOptions,
} from '@quoin/conformance';

const module = new URL('../dist/bundle/index.js', import.meta.url).href;
const subject = { module, className: 'VersionedIndex', boxes: true, effort: isLongRun() ? 0.08 : 0.03, bulk: 0.07 };

describeConformance(subject);
if (isLongRun()) describeConformance(withOptions(subject, { ids: 'string', space: 'geographic', retain: 2 }));
describeHardInputs(subject);
describeSerializability(subject);
describeCrashes(subject);
