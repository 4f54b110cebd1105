import { describeCrashes } from '@quoin/conformance';

describeCrashes({ module: new URL('../dist/bundle/index.js', import.meta.url).href, className: 'ZRTree', boxes: true });
