import type { Target } from './suite.js';

type Named = { name: string } | string;

const nameOf = (named: Named) => (typeof named === 'string' ? named : named.name);

/** Makes the targets of one contender on one data set. Work and peers are given by name, or as things with names. */
export function targetsOf(data: Named, contender: Named) {
  const figure = (work: Named) => ({ data: nameOf(data), contender: nameOf(contender), work: nameOf(work) });
  const beside = (work: Named, peer: Named) => ({ ...figure(work), against: { contender: nameOf(peer) } });
  return {
    faster: (work: Named, faster: number, peer: Named): Target => ({ ...beside(work, peer), faster }),
    within: (work: Named, within: number, peer: Named): Target => ({ ...beside(work, peer), within }),
    atLeast: (work: Named, atLeast: number): Target => ({ ...figure(work), atLeast }),
    atMost: (work: Named, atMost: number): Target => ({ ...figure(work), atMost }),
  };
}
