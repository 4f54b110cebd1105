export { connect } from './client/client.js';
export { serve } from './node/serve.js';
export type { ClusterClient, ClusterEvent, ClusterNode, ConnectOptions, ServeOptions } from './types.js';
