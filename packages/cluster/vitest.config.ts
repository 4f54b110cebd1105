import { defineConfig } from 'vitest/config';
import base from '../../vitest.config.js';

// These tests start nats-server, so they are a command of their own. They mostly wait, so their files run together.
export default defineConfig({
  test: { ...base.test, include: ['packages/cluster/test/*.live.ts'], testTimeout: 600_000, maxWorkers: 3 },
});
