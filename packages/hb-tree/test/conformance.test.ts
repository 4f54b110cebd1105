import { describeConformance, describeHardInputs, describeSerializability } from '@quoin/conformance';

const subject = {
  module: new URL('../dist/index.js', import.meta.url).href,
  className: 'HBTree',
  boxes: false,
  options: {},
  pageSize: 512,
};

describeConformance(subject);
describeHardInputs(subject);
describeSerializability(subject);
