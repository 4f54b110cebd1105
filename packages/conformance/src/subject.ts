import type { SpatialIndex, Store } from '@quoin/core';

export type Id = number | string;
export type Index = SpatialIndex<Id>;

export interface IndexClass {
  new (options: object): Index;
  from(buffer: Uint8Array): Index;
}

/** An index under test. It is plain data, so that workers and child processes can be given it. */
export interface Subject {
  /** The URL of the built module that exports the class. */
  readonly module: string;
  readonly className: string;
  readonly boxes: boolean;
  /** `dimensions`, `space` and `ids` among them decide the data. Planar coordinates are mostly from 0 to 100. */
  readonly options?: Readonly<Record<string, unknown>>;
  /** The smallest page size that its entries fit. Default: 512. */
  readonly pageSize?: number;
  /** Scales the amount of random work. Default: 1. */
  readonly effort?: number;
  /** Scales the largest of the hard inputs in a quick run. Default: 1. */
  readonly bulk?: number;
}

/** What the data of a subject looks like. */
export interface Layout {
  readonly dimensions: number;
  readonly boxes: boolean;
  readonly geographic: boolean;
  readonly strings: boolean;
}

export function layoutOf({ boxes, options }: Subject): Layout {
  const dimensions = (options?.dimensions as number | undefined) ?? 2;
  return { dimensions, boxes, geographic: options?.space === 'geographic', strings: options?.ids === 'string' };
}

export const labelOf = (subject: Subject): string => `${subject.className} ${JSON.stringify(subject.options ?? {})}`;

export const withOptions = (subject: Subject, options: object): Subject => ({
  ...subject,
  options: { ...subject.options, ...options },
});

export const isLongRun = (): boolean => process.env.QUOIN_LONG === '1';

/** How many times to do something that a quick run at full effort does `count` times. */
export const scaled = (subject: Subject, count: number): number =>
  Math.ceil(count * (subject.effort ?? 1) * (isLongRun() ? 25 : 1));

export const classOf = async (subject: Subject): Promise<IndexClass> =>
  (await import(/* @vite-ignore */ subject.module))[subject.className];

/** Opens the subject's index in a store, or privately. */
export async function openIndex(subject: Subject, store?: Store, name = 'subject'): Promise<Index> {
  return new (await classOf(subject))({ ...subject.options, ...(store && { store, name }) });
}
