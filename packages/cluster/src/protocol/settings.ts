import { randomBytes } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { DiscardPolicy } from '@nats-io/jetstream';
import { QuoinError } from '@quoin/core';
import { integerOption, invalid, show } from '@quoin/core/kit';
import { Tracker } from '@quoin/moving';
import { Replay } from '@quoin/moving/internal';
import type { Link } from '../nats/link.js';
import type { Scope } from '../nats/waiting.js';
import { type Fields, fieldsIn, isFields, toJson } from './json.js';
import { type Names, upTo } from './names.js';

const VERSION = 1;
const MESSAGE_BYTES = 1 << 20;
/** Room in a message for NATS's headers and our own. */
const HEADER_BYTES = 512;

/** Each count's least, greatest and default value. */
const COUNTS = { partitions: [1, 256, 8], replicas: [1, 5, 1], standbys: [0, 8, 1] } as const;

type Counts = Record<keyof typeof COUNTS, number>;

/** What the first node fixes for good. */
export interface Settings extends Counts {
  readonly version: number;
  /** Tells a cluster from an earlier one of the same name. */
  readonly id: string;
  /** The most that a message carries. */
  readonly messageBytes: number;
  readonly tracker: Fields;
}

/** The settings that a node was started with. */
export type Wishes = Partial<Counts> & { tracker: Fields };

/** An empty tracker in memory, which checks arguments as a partition's would. */
export const modelOf = (options: Fields): Tracker => new Tracker(options);

/** A tracker's options with their defaults. */
export const filledIn = (options: Fields): Fields => ({ ...new Replay(modelOf(options)).options });

export function readWishes(given: Fields): Wishes {
  const { tracker = {} } = given;
  if (!isFields(tracker)) throw invalid(`Option tracker is ${show(tracker)}, but must be an object.`);
  for (const key of ['store', 'name']) {
    if (tracker[key] !== undefined) throw invalid(`Option tracker has a ${key}, but a node makes its own stores.`);
  }
  const wishes: Wishes = { tracker: JSON.parse(toJson({ ...tracker, onIgnored: undefined })) };
  for (const [key, [least, most]] of Object.entries(COUNTS)) {
    if (given[key] !== undefined) wishes[key as keyof Counts] = integerOption(key, given[key], least, most, 0);
  }
  return wishes;
}

/** Undefined if no node has ever served the cluster. */
export async function readSettings(link: Link, names: Names): Promise<Settings | undefined> {
  const { stream } = names.settings;
  if ((await link.stateIfAny(stream)) === undefined) return undefined;
  const message = await link.get(stream, { seq: 1 });
  if (message === undefined) return undefined;
  const settings = fieldsIn(message.data);
  if (settings.version === VERSION) return settings as unknown as Settings;
  const found = `The cluster ${show(names.cluster)} has version ${show(settings.version)}`;
  throw new QuoinError('QUOIN_VERSION', `${found}, but this program reads version ${VERSION}.`);
}

/** Of nodes that start together, the one whose message comes first decides. */
async function propose(link: Link, names: Names, wishes: Wishes): Promise<void> {
  modelOf(wishes.tracker);
  const settings: Settings = {
    version: VERSION,
    id: randomBytes(6).toString('hex'),
    messageBytes: Math.min(link.nats.info?.max_payload ?? MESSAGE_BYTES, MESSAGE_BYTES) - HEADER_BYTES,
    partitions: COUNTS.partitions[2],
    replicas: COUNTS.replicas[2],
    standbys: COUNTS.standbys[2],
    ...wishes,
  };
  const { stream: name, subject } = names.settings;
  await link.ensure({
    name,
    subjects: [subject],
    num_replicas: settings.replicas,
    max_msgs: 1,
    discard: DiscardPolicy.New,
  });
  await link.streams.publish(subject, toJson(settings));
}

function checkAgreement(names: Names, wishes: Wishes, settings: Settings): void {
  const { tracker, ...counts } = wishes;
  const ours: Fields = { ...filledIn({ ...settings.tracker, ...tracker }), ...counts };
  const theirs: Fields = { ...settings, ...filledIn(settings.tracker) };
  for (const key of Object.keys(ours)) {
    if (isDeepStrictEqual(ours[key], theirs[key])) continue;
    const [mine, kept] = [show(ours[key]), show(theirs[key])];
    throw invalid(`Option ${key} is ${mine}, but the cluster ${show(names.cluster)} was created with ${kept}.`);
  }
}

/** Creates the cluster if need be, and refuses wishes that disagree with it. */
export async function joinCluster(link: Link, names: Names, wishes: Wishes, scope: Scope): Promise<Settings> {
  const settings = await scope.retry(async () => {
    for (;;) {
      const stored = await readSettings(link, names);
      if (stored !== undefined) return stored;
      await propose(link, names, wishes);
    }
  });
  checkAgreement(names, wishes, settings);
  const groups = upTo(settings.partitions).flatMap((p) => [[names.events(p)], [names.pieces(p), names.snapshots(p)]]);
  // The log comes last, so a client that can write finds all the rest.
  for (const routes of [...groups, [names.log]]) {
    const config = { name: routes[0].stream, subjects: routes.map(({ subject }) => subject) };
    await scope.retry(() => link.ensure({ ...config, num_replicas: settings.replicas, allow_direct: true }));
  }
  return settings;
}

/** A connection to one cluster. */
export interface Cluster {
  readonly link: Link;
  readonly names: Names;
  readonly settings: Settings;
}
