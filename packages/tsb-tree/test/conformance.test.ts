import {
  describeConformance,
  describeCrashes,
  describeHardInputs,
  describeSerializability,
  withOptions,
} from '@quoin/conformance';

const module = new URL('../dist/bundle/index.js', import.meta.url).href;
const subject = { module, className: 'VersionedIndex', boxes: true, effort: 0.15 };

describeConformance(subject);
describeConformance(withOptions({ ...subject, effort: 0.08 }, { ids: 'string', space: 'geographic', retain: 2 }));
describeHardInputs(subject);
describeSerializability(subject);
describeCrashes({ ...subject, effort: 0.25 });
