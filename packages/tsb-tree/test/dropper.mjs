// Drops a collection, as soon as no transaction uses it.
import { workerData } from 'node:worker_threads';
import { attachStore } from '@quoin/core';

const store = attachStore(workerData.handle);
store.drop(workerData.name);
await store.close();
