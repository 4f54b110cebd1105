import { describeConformance, describeHardInputs, describeSerializability, withOptions } from '../dist/index.js';

const subject = {
  module: new URL('../dist/list-index.js', import.meta.url).href,
  className: 'ListIndex',
  boxes: true,
  effort: 0.2,
};

describeConformance(subject);
describeConformance(withOptions(subject, { space: 'geographic', ids: 'string' }));
describeHardInputs(subject);
describeSerializability(withOptions(subject, { ids: 'string' }));
