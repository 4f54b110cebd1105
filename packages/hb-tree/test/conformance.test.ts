import { describeConformance, describeCrashes, describeHardInputs, withOptions } from '@quoin/conformance';

const subject = { module: new URL('../dist/bundle/index.js', import.meta.url).href, className: 'HBTree', boxes: false };

describeConformance({ ...subject, effort: 0.4 });
describeConformance({ ...withOptions(subject, { space: 'geographic', ids: 'string' }), effort: 0.2 });
describeConformance({ ...withOptions(subject, { dimensions: 32 }), pageSize: 4096, effort: 0.1 });
describeHardInputs(subject);
describeCrashes({ ...subject, effort: 0.3 });
