import { describeCrashes } from '@quoin/conformance';

const module = new URL('../dist/index.js', import.meta.url).href;

for (const [i, policy] of ['D/fp', 'A/fp', 'D/cp', 'CB/cp'].entries()) {
  describeCrashes({ module, className: 'HBTree', boxes: false, options: { policy }, effort: i === 0 ? 0.5 : 0.2 });
}
