// What the quoin command builds on. Nothing here is covered by the compatibility promise.

export { credsAuthenticator, nkeyAuthenticator } from '@nats-io/transport-node';
export { status } from './client/status.js';
