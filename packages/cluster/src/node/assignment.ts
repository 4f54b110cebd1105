// Each node works out from the same heartbeats who should hold and own each partition. Nodes may disagree for a moment:
// that decides only who answers, and every copy gives the same answers.
import { createHash } from 'node:crypto';
import type { Heartbeat } from '../protocol/heartbeats.js';
import { upTo } from '../protocol/names.js';

/** A random but fixed liking of a node for a partition, which keeps most partitions in place when nodes come and go. */
const likingOf = (node: string, partition: number): number =>
  createHash('sha256').update(`${partition} ${node}`).digest().readUIntBE(0, 6);

/** For each partition, the nodes that should hold it, the owner first. Owners' shares differ by at most one. */
export function assign(nodes: readonly string[], partitions: number, standbys: number): string[][] {
  const holders = upTo(partitions).map((): string[] => []);
  const pairs = nodes
    .flatMap((node) => upTo(partitions).map((partition) => ({ node, partition, liking: likingOf(node, partition) })))
    .sort((a, b) => b.liking - a.liking);
  const share = Math.floor(partitions / nodes.length);
  for (let rank = 0; rank <= standbys; rank++) {
    const loads = new Map(nodes.map((node) => [node, 0]));
    let spare = partitions % nodes.length;
    // A partition is left over if the only nodes with room hold it already. It then goes to any other.
    for (const strict of [true, false]) {
      for (const { node, partition } of pairs) {
        const load = loads.get(node) as number;
        if (holders[partition].length !== rank || holders[partition].includes(node)) continue;
        if (strict && (load > share || (load === share && spare === 0))) continue;
        if (load === share) spare--;
        loads.set(node, load + 1);
        holders[partition].push(node);
      }
    }
  }
  return holders;
}

/** The nodes whose copy of a partition has caught up, in order of name. */
export const readyNodes = (beats: readonly Heartbeat[], partition: number): string[] =>
  beats
    .filter(({ holdings }) => holdings.some((holding) => holding.partition === partition && holding.ready))
    .map(({ node }) => node)
    .sort();

/** The first assigned node that is ready. Until one is, whoever is ready goes on answering. */
export const ownerOf = (assigned: readonly string[], ready: readonly string[]): string =>
  assigned.find((node) => ready.includes(node)) ?? ready[0] ?? assigned[0];
