// The suites share one process. Most of a quick run is loading and compiling the same code, which is then done once.
import { setFlagsFromString } from 'node:v8';
import { isLongRun } from '@quoin/conformance';
import './conformance.suite.js';
import './durability.suite.js';
import './history.suite.js';
import './revert.suite.js';
import './structure.suite.js';
import './times.suite.js';

// A quick run ends before inlining has paid for itself.
if (!isLongRun()) setFlagsFromString('--no-turbo-inlining');
