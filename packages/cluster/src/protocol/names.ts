import { invalid, show } from '@quoin/core/kit';

/** The last token of the subject of an entry of the log. */
export type EntryKind = 'submit' | 'packed' | 'call' | 'mark';

/** A cluster's streams and subjects. Only its name and the numbers of partitions ever go into one. */
export class Names {
  readonly cluster: string;
  readonly settings: Route;
  readonly log: Route;
  readonly heartbeats: string;

  constructor(name: unknown) {
    if (typeof name !== 'string' || !/^[\w-]{1,64}$/.test(name)) {
      throw invalid(`The cluster's name is ${show(name)}, but must be 1 to 64 letters, digits, "-" and "_".`);
    }
    this.cluster = name;
    this.settings = this.route('settings');
    this.log = { ...this.route('log'), subject: `quoin.${name}.log.*` };
    this.heartbeats = `quoin.${name}.nodes`;
  }

  entry(kind: EntryKind): string {
    return `quoin.${this.cluster}.log.${kind}`;
  }

  events(partition: number): Route {
    return this.route('events', partition);
  }

  pieces(partition: number): Route {
    return this.route('pieces', partition);
  }

  /** A snapshot's list of files is kept in the stream that has their pieces. */
  snapshots(partition: number): Route {
    return { ...this.pieces(partition), subject: this.route('snapshots', partition).subject };
  }

  private route(...tokens: (string | number)[]): Route {
    const all = ['quoin', this.cluster, ...tokens];
    return { stream: all.join('_'), subject: all.join('.') };
  }
}

export interface Route {
  readonly stream: string;
  readonly subject: string;
}

/** Whether a node may send a reply there: not to JetStream's interface, a cluster's own subjects or a wildcard. */
export const isReplySubject = (subject: unknown): subject is string =>
  typeof subject === 'string' && subject.length <= 256 && /^(?!quoin\.)[\w-]+(\.[\w-]+)*$/.test(subject);

/** The partition of an object. It depends on the id alone, and is part of the stored format. */
export function partitionOf(id: number | string, partitions: number): number {
  let hash = 0x811c9dc5;
  if (typeof id === 'number') hash = id ^ Math.imul(id / 2 ** 32, 0x9e3779b1);
  else for (let i = 0; i < id.length; i++) hash = Math.imul(hash ^ id.charCodeAt(i), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return ((hash ^ (hash >>> 16)) >>> 0) % partitions;
}

/** 0, 1, 2 and so on. */
export const upTo = (count: number): number[] => Array.from({ length: count }, (_, i) => i);
