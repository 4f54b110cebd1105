// Vitest's global setup, so that a run after `tsc -b` alone does not test the bundles of older code.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export function setup() {
  const script = fileURLToPath(new URL('bundle.mjs', import.meta.url));
  execFileSync(process.execPath, [script, '--quick'], { stdio: 'inherit' });
}
