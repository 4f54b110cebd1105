import { execFile, execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { QUOIN } from '@quoin/conformance/loopback';

/** Runs the command. One that does not end is killed, and then has no `code`. */
export const quoin = (args, env = {}) =>
  promisify(execFile)(process.execPath, [QUOIN, ...args], {
    env: { ...process.env, ...env },
    timeout: 60_000,
    killSignal: 'SIGKILL',
  }).catch((error) => error);

export const rowsOf = ({ stdout }) =>
  stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

/** Makes a self-signed certificate for a subject such as `IP:127.0.0.1`, in a folder that lasts as long as the test. */
export function certify({ onTestFinished }, subject) {
  const folder = mkdtempSync(join(tmpdir(), 'quoin-tls-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [cert, key] = ['cert.pem', 'key.pem'].map((name) => join(folder, name));
  const names = ['-subj', '/CN=test', '-addext', `subjectAltName=${subject}`];
  execFileSync('openssl', ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', key, '-out', cert, ...names], {
    stdio: 'ignore',
  });
  return { folder, cert, key };
}
