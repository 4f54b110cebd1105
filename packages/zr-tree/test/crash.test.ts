import { describeCrashes } from '@quoin/conformance';

describeCrashes({ module: new URL('../dist/index.js', import.meta.url).href, className: 'ZRTree', boxes: true });
