// A node answers an entry of the log with one JSON object for all the partitions that it owns.
import { randomUUID } from 'node:crypto';
import { headers, type Msg } from '@nats-io/transport-node';
import { QuoinError } from '@quoin/core';
import { type Fields, fieldsIn, isFields } from './json.js';
import { cut } from './pieces.js';
import type { Cluster } from './settings.js';

/** On each message of a long reply: a name for the reply, this part's number from 0, and the count of parts. */
const PART = 'Quoin-Part';

function send({ link, settings }: Cluster, subject: string, json: string): void {
  const parts = [...cut(Buffer.from(json), settings.messageBytes)];
  const name = parts.length > 1 ? randomUUID() : undefined;
  for (const [i, part] of parts.entries()) {
    const head = name === undefined ? undefined : headers();
    head?.set(PART, `${name} ${i} ${parts.length}`);
    link.tell(subject, part, { headers: head });
  }
}

/** `results` has each partition's result as JSON. */
export function sendResults(cluster: Cluster, subject: string, results: Map<number, string>): void {
  const members = Array.from(results, ([partition, json]) => `"${partition}":${json}`);
  send(cluster, subject, `{"results":{${members.join(',')}}}`);
}

export function sendRefusal(cluster: Cluster, subject: string, { code, message }: QuoinError): void {
  send(cluster, subject, JSON.stringify({ error: { code, message } }));
}

/** Puts together the replies to one request. */
export class Replies {
  private readonly unfinished = new Map<string, Uint8Array[]>();

  /** The results by partition, a refusal, or undefined for a part of a reply and for what is no reply. */
  read(message: Msg): Fields | QuoinError | undefined {
    const data = this.complete(message);
    const { results, error } = data === undefined ? ({} as Fields) : fieldsIn(data);
    if (isFields(error)) return new QuoinError(error.code as QuoinError['code'], String(error.message));
    return isFields(results) ? results : undefined;
  }

  private complete({ headers, data }: Msg): Uint8Array | undefined {
    if (!headers?.has(PART)) return data;
    const [name, place, count] = headers.get(PART).split(' ');
    const parts = this.unfinished.get(name) ?? [];
    this.unfinished.delete(name);
    if (parts.push(data) !== Number(place) + 1) return undefined;
    if (parts.length === Number(count)) return Buffer.concat(parts);
    this.unfinished.set(name, parts);
    return undefined;
  }
}
