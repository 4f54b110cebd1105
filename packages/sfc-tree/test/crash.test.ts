import { describeCrashes } from '@quoin/conformance';

const module = new URL('../dist/index.js', import.meta.url).href;

for (const [i, curve] of ['hilbert', 'z', 'gray', 'scan', 'sweep'].entries()) {
  const options = { curve, bounds: [0, 0, 100, 100], bitmap: i % 2 === 1 };
  describeCrashes({ module, className: 'SFCTree', boxes: false, options, effort: i === 0 ? 0.5 : 0.2 });
}
