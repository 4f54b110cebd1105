// A server that hangs still accepts connections. The NATS client does not close a socket on which no server has greeted
// it, and that socket would keep the process alive.
import { AsyncLocalStorage } from 'node:async_hooks';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { Socket } from 'node:net';
import { type ConnectionOptions, connect, type NatsConnection } from '@nats-io/transport-node';

const NEW_SOCKET = 'net.client.socket';

/** A failure leaves no socket open. */
export async function openConnection(options: ConnectionOptions): Promise<NatsConnection> {
  // It tells this call's sockets from those that the rest of the program opens meanwhile.
  const caller = new AsyncLocalStorage<Socket[]>();
  const sockets: Socket[] = [];
  const note = (message: unknown): void => void caller.getStore()?.push((message as { socket: Socket }).socket);
  subscribe(NEW_SOCKET, note);
  try {
    return await caller.run(sockets, connect, options);
  } catch (error) {
    for (const socket of sockets) socket.destroy();
    throw error;
  } finally {
    unsubscribe(NEW_SOCKET, note);
    caller.disable();
  }
}

/** Also ends an attempt to reconnect. */
export async function closeConnection(nats: NatsConnection): Promise<void> {
  await nats.close();
  (nats as { protocol?: { transport?: { discard?(): void } } }).protocol?.transport?.discard?.();
}
