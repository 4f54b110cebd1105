import { invalid, show } from '@quoin/core/kit';
import type { Tracker } from '@quoin/moving';
import { checkLength } from './batches.js';
import { isFields } from './json.js';
import { partitionOf, upTo } from './names.js';
import type { Settings } from './settings.js';

/** Which partitions a call concerns: all, that of the object which it names first, or any one. */
type Reach = 'all' | 'object' | 'any';

/** The members of a tracker that a call may name. */
const METHODS = {
  setFence: { reach: 'all', writes: true },
  removeFence: { reach: 'all', writes: true },
  remove: { reach: 'object', writes: true },
  getFence: { reach: 'any' },
  members: { reach: 'all' },
  fencesOf: { reach: 'object' },
  'objects.get': { reach: 'object' },
  'objects.search': { reach: 'all' },
  'objects.count': { reach: 'all' },
  'objects.within': { reach: 'all' },
  'objects.nearest': { reach: 'all' },
  'history.track': { reach: 'object' },
  'history.positionAt': { reach: 'object' },
  'history.searchAt': { reach: 'all' },
  'history.searchDuring': { reach: 'all' },
} satisfies Record<string, { reach: Reach; writes?: true }>;

/** No member takes more. A very long list would overflow the stack of every copy that met it. */
const MOST_ARGUMENTS = 3;

export type Method = keyof typeof METHODS;

export const isMethod = (name: unknown): name is Method => typeof name === 'string' && Object.hasOwn(METHODS, name);

export const isWrite = (method: Method): boolean => 'writes' in METHODS[method];

export function partitionsOf(method: Method, [id]: unknown[], { partitions }: Settings): number[] {
  const { reach } = METHODS[method];
  if (reach === 'all') return upTo(partitions);
  // What is not an id goes to the first partition, whose tracker refuses it.
  return [typeof id === 'string' || typeof id === 'number' ? partitionOf(id, partitions) : 0];
}

/** Makes a call on one tracker. JSON has no undefined, so null stands for an argument that is left out. */
export function invoke(tracker: Tracker, method: Method, args: unknown[], settings: Settings): unknown {
  if (method === 'setFence') {
    const [id, shape] = args;
    checkLength(id, settings);
    if (settings.partitions > 1 && isFields(shape) && shape.follow !== undefined) {
      const needs = `which needs partitions: 1, but the cluster has ${settings.partitions}`;
      throw invalid(`Fence ${show(id)} follows an object, ${needs}.`);
    }
  }
  const [name, part] = method.split('.').reverse();
  const target = part === undefined ? tracker : Reflect.get(tracker, part);
  return target[name](...args.slice(0, MOST_ARGUMENTS).map((value) => value ?? undefined));
}
